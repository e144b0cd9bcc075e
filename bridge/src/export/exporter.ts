import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import { ifWritable } from '../errors';
import type { Health } from '../scrape/health';
import type { Store } from '../store/store';
import type { Tasks } from '../tasks';
import type { SealedBatch } from './batches';
import { Cursor, type Signal, type Stored } from './cursor';
import { holdBack, isEarly, releaseDue } from './future';
import { settleIdentity } from './identity';
import { LogQueue } from './log-queue';
import type { LogRequest } from './log-request';
import { type Delivery, OtlpClient } from './otlp';
import { OutageLog } from './outage-log';
import { batchOfProbe, logLineOfProbe, sendProbe } from './probe';
import { Sealer } from './sealer';

interface ExporterParts {
  store: Store;
  health: Health;
  log: Logger;
  endpoint: string;
  intervalMs: number;
}

/** Sends what is stored until the Collector has taken it. Metrics and logs go their own ways, so either may be down. */
export class Exporter {
  private readonly cursors: Record<Signal, Cursor>;
  private readonly sealer: Sealer;
  private readonly logQueue: LogQueue;
  private readonly outages: OutageLog;
  private client: OtlpClient | undefined;
  private logsFail = false;

  constructor(private readonly parts: ExporterParts) {
    const { store, health, intervalMs } = parts;
    // On a full disk the bridge starts, and each run of the export tries again.
    ifWritable(() => this.ready());
    const cursorOf = (signal: Signal): Cursor =>
      new Cursor<Stored>(store.state, signal, [store.reports, store.events], (skipped) =>
        health.exportSkippedReports.inc({ signal }, skipped),
      );
    this.cursors = { metrics: cursorOf('metrics'), logs: cursorOf('logs') };
    this.outages = new OutageLog(parts.log, {
      refused: 'The Collector refused a batch for good; its reports stay in the store',
      failed: 'The export is failing; reports are kept and will be sent later',
      sent: 'The export works again',
    });
    this.sealer = new Sealer(store, this.cursors.metrics, intervalMs, health);
    this.logQueue = new LogQueue(store.state, this.cursors.logs, {
      newRequest: () => this.ready().newLogRequest(),
      send: (request) => this.sendLogs(request),
    });
  }

  schedule(tasks: Tasks): void {
    const { store, intervalMs } = this.parts;
    tasks.repeat('export', intervalMs, () => this.exportMetrics(), { alsoAtStop: true });
    tasks.repeat('export', intervalMs, () => this.exportLogs(), { alsoAtStop: true });
    store.follow({
      wake: tasks.repeat('export', intervalMs, async () => this.client && this.sealer.gather()),
      lastRead: () => this.sealer.cursor.position(store.reports),
    });
    store.follow({
      wake: tasks.repeat('export', intervalMs, async () => {
        if (this.client && !this.logsFail) await this.logQueue.send('full');
      }),
      lastRead: () => this.logQueue.cursor.position(store.reports),
    });
  }

  /** An interval is sealed only once those before it are taken, so an outage does not make the outbox grow. */
  async exportMetrics(): Promise<void> {
    const client = this.ready();
    const { store } = this.parts;
    const { database, outbox } = store;
    releaseDue(store, Date.now());
    for (const hasMore = this.cursors.metrics.backlog(); ; await nextTurn()) {
      const entry = outbox.oldest();
      if (entry && isEarly(entry.time, Date.now())) {
        holdBack(store, entry);
      } else if (entry) {
        const delivery = this.note('metrics', await client.sendMetrics(database.parse<SealedBatch>(entry.batch)));
        if (delivery.outcome === 'failed') return;
        if (delivery.outcome === 'refused') outbox.setAside(entry.id, delivery.reason);
        else outbox.remove(entry.id);
      } else if (hasMore()) {
        await this.sealer.sealNext();
      } else {
        break;
      }
    }
    await sendProbe(store, 'metrics', async (probe) => {
      return this.note('metrics', await client.sendMetrics(batchOfProbe(probe))).outcome !== 'failed';
    });
  }

  async exportLogs(): Promise<void> {
    const client = this.ready();
    if (!(await this.logQueue.send('all'))) return;
    await sendProbe(this.parts.store, 'logs', (probe) =>
      this.sendLogs(client.newLogRequest().add(logLineOfProbe(probe))),
    );
  }

  /** When the oldest thing that the Collector has not taken arrived, in epoch ms. */
  oldestUnsent(signal: Signal): number | undefined {
    const sealed = signal === 'metrics' ? this.parts.store.outbox.oldest() : undefined;
    return sealed?.time ?? this.cursors[signal].oldest();
  }

  /** Retention must leave what arrived since this time, in epoch ms. */
  stillNeedsFrom(): number {
    return Math.min(...Object.values(this.cursors).map((cursor) => cursor.stillNeedsFrom()));
  }

  /** Nothing is sealed or sent before the store holds the identity that it goes under. */
  private ready(): OtlpClient {
    return (this.client ??= new OtlpClient(this.parts.endpoint, settleIdentity(this.parts.store)));
  }

  /** False when it is to be sent again. */
  private async sendLogs(request: LogRequest): Promise<boolean> {
    this.logsFail = this.note('logs', await this.ready().sendLogs(request)).outcome === 'failed';
    return !this.logsFail;
  }

  private note(signal: Signal, delivery: Delivery): Delivery {
    this.parts.health.exportBatches.inc({ signal, outcome: delivery.outcome });
    return this.outages.note(signal, delivery);
  }
}

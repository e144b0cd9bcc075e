// One size of store: a start, reads, ingest at full load, and a steady load beside reads and beside retention.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCollectorStandIn } from '../support/collector';
import { bytesIn } from '../support/disk';
import { forSeconds, overHttp, pace, saturate } from '../support/load';
import { startMeasuredBridge } from '../support/server';
import { CACHE, filledStore, mixedPlayers } from './fill';
import { COMPARISON, FINDINGS, READS, TOTALS } from './reads';

export const RETENTION_DAYS = 20;
const ONLINE = 12_000;
const INGEST = { warmUp: { reports: ONLINE, seconds: 10 }, measured: { reports: 100_000, seconds: 15 } };
/** No wait and no steady load goes on for longer. */
const LONGEST_S = 120;
const SCRAPE_MS = 15_000;

export interface Timing {
  ms: number;
  cpuMs: number;
}

async function startBridge(data: string, otlpEndpoint: string, ...flags: string[]) {
  const server = await startMeasuredBridge(data, otlpEndpoint, ...flags);
  const channel = overHttp(server.url);
  async function get(path: string) {
    const response = await fetch(server.adminUrl + path);
    const body = await response.text();
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${body}`);
    return body;
  }
  return {
    get,
    send: channel.send,
    usage: server.usage,
    async timed(path: string): Promise<Timing> {
      const [before, start] = [await server.usage(), performance.now()];
      await get(path);
      return { ms: performance.now() - start, cpuMs: (await server.usage()).cpuMs - before.cpuMs };
    },
    /** Waits until background work is over. */
    async settled() {
      const isInTime = forSeconds(LONGEST_S);
      for (let before = -Infinity; isInTime(); await sleep(500)) {
        const { cpuMs } = await server.usage();
        if (cpuMs - before < 15) return;
        before = cpuMs;
      }
    },
    async stop() {
      const { peakMb } = await server.usage();
      channel.close();
      await server.stop();
      return peakMb;
    },
  };
}
type Bridge = Awaited<ReturnType<typeof startBridge>>;

async function requireReports(bridge: Bridge, expected: number) {
  const found = JSON.parse(await bridge.get(TOTALS)).rows[0]?.reports ?? 0;
  if (found !== expected) throw new Error(`A read saw ${found} reports of ${expected}`);
}

async function timeReads(bridge: Bridge) {
  const start = performance.now();
  const sinceStart = async (path: string) => {
    await bridge.get(path);
    return { ms: performance.now() - start, cpuMs: NaN };
  };
  const [comparison, findings] = [await sinceStart(COMPARISON), await sinceStart(FINDINGS)];
  await bridge.settled();
  const timings = new Map<string, Timing>();
  for (const [kind, paths] of Object.entries(READS)) {
    const each: Timing[] = [];
    for (const path of paths) each.push(await bridge.timed(path));
    timings.set(kind, {
      ms: Math.max(...each.map(({ ms }) => ms)),
      cpuMs: Math.max(...each.map(({ cpuMs }) => cpuMs)),
    });
  }
  return timings
    .set('Release comparison, first after a start', comparison)
    .set('Findings, first after a start', findings);
}

async function ingestCost(bridge: Bridge, next: () => string) {
  const scraping = setInterval(() => bridge.get('/metrics'), SCRAPE_MS);
  const run = async (most: { reports: number; seconds: number }) => {
    const isEarly = forSeconds(most.seconds);
    const reports = await saturate(
      bridge.send,
      () => [next()],
      64,
      (sent) => sent < most.reports && isEarly(),
    );
    return { reports, ...(await bridge.usage()) };
  };
  const warm = await run(INGEST.warmUp);
  const { reports, cpuMs } = await run(INGEST.measured);
  clearInterval(scraping);
  return { cpuMs: (cpuMs - warm.cpuMs) / reports, reports: warm.reports + reports };
}

/** The latencies of a steady load for as long as `work` takes. */
async function beside(bridge: Bridge, next: () => string, perSecond: number, work: () => Promise<unknown>) {
  let isWorking = true;
  const [isEarly, isInTime] = [forSeconds(3), forSeconds(LONGEST_S)];
  const [latencies] = await Promise.all([
    pace(
      bridge.send,
      () => [next()],
      perSecond,
      () => (isWorking || isEarly()) && isInTime(),
    ),
    work().finally(() => (isWorking = false)),
  ]);
  return latencies;
}

/** Waits until nothing is left that arrived before the limit, and gives how long that took. */
async function retentionEnded(bridge: Bridge, limit: number) {
  const start = performance.now();
  const lastMinutes = `/v1/hitches?clock=arrival&from=${limit - 3_600_000}&to=${limit}`;
  const isInTime = forSeconds(5 * LONGEST_S);
  while (JSON.parse(await bridge.get(lastMinutes)).rows.length > 0) {
    if (!isInTime()) throw new Error('Retention did not end');
    await sleep(250);
  }
  const seconds = (performance.now() - start) / 1000;
  // Events and sessions come after the reports.
  await sleep(3000);
  return seconds;
}

export async function measure(stored: number, perSecond: number) {
  const source = await filledStore(stored);
  const data = mkdtempSync(join(CACHE, 'run-'));
  const collector = await startCollectorStandIn({ keep: false });
  try {
    cpSync(source, data, { recursive: true });
    const diskMb = bytesIn(data) / 2 ** 20;
    const next = mixedPlayers(ONLINE, 'new');

    let bridge = await startBridge(data, collector.origin);
    const reads = await timeReads(bridge);
    await requireReports(bridge, stored);
    const readingPeakMb = (await bridge.usage()).peakMb;
    const ingest = await ingestCost(bridge, next);
    const scrapeAfterLoad = await bridge.timed('/metrics');
    await bridge.settled();
    const alone = await beside(bridge, next, perSecond, () => sleep(5000));
    const freshComparison = await bridge.timed(COMPARISON);
    // All at once, as when the viewer opens.
    const reading = await beside(bridge, next, perSecond, () =>
      Promise.all(Object.values(READS).map((paths) => bridge.get(paths[0]))),
    );
    const total = stored + ingest.reports + alone.requests + reading.requests;
    await requireReports(bridge, total);
    const peakMb = await bridge.stop();

    const limit = Date.now() - RETENTION_DAYS * 86_400_000;
    bridge = await startBridge(data, collector.origin, '--retention-days', String(RETENTION_DAYS));
    let retentionSeconds = 0;
    const deleting = await beside(
      bridge,
      next,
      perSecond,
      async () => (retentionSeconds = await retentionEnded(bridge, limit)),
    );
    const deleted = total + deleting.requests - JSON.parse(await bridge.get(TOTALS)).rows[0].reports;
    if (deleted < 0.3 * stored) throw new Error(`Retention deleted only ${deleted} reports`);
    return {
      diskMb,
      reads: reads
        .set('Release comparison, after new reports', freshComparison)
        .set('/metrics, after full load', scrapeAfterLoad),
      ingestCpuMs: ingest.cpuMs,
      readingPeakMb,
      peakMb: Math.max(peakMb, await bridge.stop()),
      latencies: { alone, reading, deleting },
      deleted,
      retentionSeconds,
    };
  } finally {
    await collector.close();
    rmSync(data, { recursive: true, force: true });
  }
}

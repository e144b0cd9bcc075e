// Puts the stages together: ingest → store → export and watch → notify.
import type { Logger } from 'pino';
import { adminApp } from './admin/app';
import { Diagnostics } from './diagnostics/diagnostics';
import { createEventIntake } from './events/intake';
import { SourceMaps } from './events/source-maps';
import { Exporter } from './export/exporter';
import { Fleet } from './fleet/fleet';
import { listen, type Listener } from './http/listen';
import { createIntake, type Intake } from './ingest/intake';
import { listenForIngest } from './ingest/server';
import { MESSAGE_GAP_MS, Notifier } from './notify/notifier';
import { Predictor } from './predict/predictor';
import { Health } from './scrape/health';
import { SentryForwarder } from './sentry/forwarder';
import type { Settings } from './settings/table';
import { Store } from './store/store';
import { scheduleUpkeep } from './store/upkeep';
import { Tasks } from './tasks';
import { Tracing } from './tracing';
import { Gatherer } from './watch/gatherer';
import { Watch } from './watch/watch';

const STOP_GRACE_MS = 2000;
const PREDICT_PAUSE_MS = 2000;

export interface Bridge {
  ingestUrl: string;
  adminUrl: string;
  intake: Intake;
  eventIntake: Intake;
  store: Store;
  stop(): Promise<void>;
}

export async function startBridge(settings: Settings & { data: string }, log: Logger): Promise<Bridge> {
  const store = Store.open(settings.data);
  const health = new Health();
  const tracing = new Tracing(settings);
  const tasks = new Tasks(tracing, (task, error) => {
    health.taskFailures.inc({ task });
    log.error({ err: error, task }, 'A background task failed and will be tried again');
  });
  const listeners: Listener[] = [];
  const stop = async (): Promise<void> => {
    await Promise.all(listeners.splice(0).map((listener) => listener.close()));
    await tasks.stop(STOP_GRACE_MS);
    store.close();
    await tracing.stop(STOP_GRACE_MS);
  };

  try {
    const intake = createIntake(store, health, settings.gpuTiers);
    const sourceMaps = new SourceMaps(store);
    const eventIntake = createEventIntake(store, health, settings, sourceMaps);
    const diagnostics = new Diagnostics(store);
    const sentry = settings.sentryDsn ? new SentryForwarder(store, settings.sentryDsn, health, log) : null;
    const gatherer = new Gatherer(store.reports, settings.retentionDays);
    const fleet = Fleet.of(settings, store, gatherer);
    const watch = new Watch(store, settings.smallestEffectPercent / 100, gatherer, fleet?.pool);
    const predictor = new Predictor(store, settings);
    const { otlpEndpoint: endpoint, slackWebhookUrl } = settings;
    const intervalMs = settings.exportSeconds * 1000;
    const exporter = endpoint === undefined ? null : new Exporter({ store, health, log, endpoint, intervalMs });

    const eventParts = { eventIntake, sourceMaps, diagnostics, sentry, tracing };
    const parts = {
      ...eventParts,
      settings,
      store,
      health,
      log,
      intake,
      watch,
      fleet,
      predictor,
      exporter,
      isReady: () => store.isWritable(),
    };
    const ingest = await listenForIngest(parts);
    listeners.push(ingest);
    const admin = await listen(
      adminApp({ ...parts, ingestPort: ingest.port }),
      settings.adminHost,
      settings.adminPort,
      '--admin-port',
    );
    listeners.push(admin);

    let look = Promise.resolve();
    if (fleet) fleet.schedule(tasks, watch);
    else tasks.repeat('watch', settings.watchSeconds * 1000, () => (look = watch.lookAtAll()));
    tasks.repeat('watch', settings.watchSeconds * 1000, () => diagnostics.lookAtAll());
    tasks.repeat('predict', PREDICT_PAUSE_MS, async () => {
      // Alerts come first, which matters after a start.
      await Promise.allSettled([look]);
      await predictor.refreshAll();
    });
    scheduleUpkeep(tasks, store, settings.retentionDays, log, () =>
      Math.min(exporter?.stillNeedsFrom() ?? Infinity, sentry?.cursor.stillNeedsFrom() ?? Infinity),
    );
    exporter?.schedule(tasks);
    if (sentry) tasks.repeat('sentry', intervalMs, () => sentry.forward(), { alsoAtStop: true });
    if (slackWebhookUrl !== undefined && settings.fleetJudge === undefined) {
      const notifier = new Notifier(watch, store.state, slackWebhookUrl, settings.viewerUrl ?? admin.url);
      tasks.repeat('slack', MESSAGE_GAP_MS, () => notifier.postNext());
    }
    return { ingestUrl: ingest.url, adminUrl: admin.url, intake, eventIntake, store, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

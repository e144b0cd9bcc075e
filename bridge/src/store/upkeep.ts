import type { Logger } from 'pino';
import type { Tasks } from '../tasks';
import { HOUR_MS, MINUTE_MS } from '../time';
import { applyRetention } from './retention';
import type { Store } from './store';

/** A forgotten game can have a part in every block, and remaking them all must not crowd ingest. */
const TIDY_PAUSE_MS = 2000;

/** The store's own background work. `stillNeededFrom` gives the arrival, in epoch ms, from which nothing may go. */
export function scheduleUpkeep(
  tasks: Tasks,
  store: Store,
  retentionDays: number,
  log: Logger,
  stillNeededFrom: () => number,
): void {
  const { blocks } = store.reports;
  store.follow({ wake: tasks.repeat('blocks', MINUTE_MS, () => blocks.pack()), lastRead: () => blocks.packedTo() });
  tasks.repeat('blocks', TIDY_PAUSE_MS, () => blocks.tidy());
  tasks.repeat('retention', HOUR_MS, async () => {
    const deleted = await applyRetention(store, retentionDays, Date.now(), stillNeededFrom());
    if (deleted > 0) log.info({ deleted }, 'Deleted reports and events past their retention');
  });
}

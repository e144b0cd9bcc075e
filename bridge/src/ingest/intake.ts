import type { TierOverrides } from '@framewatch/core/hardware';
import { finish, type Steps } from '@framewatch/core/regression';
import { type Report, THREADS } from '@framewatch/core/report';
import type { Counter } from 'prom-client';
import { isProbe, probeKeeper } from '../export/probe';
import type { Health } from '../scrape/health';
import type { Store } from '../store/store';
import type { Arrival } from './arrival';
import { MAX_BUCKETS_IN_REPORT } from './limits';
import { readReport } from './normalise';

export interface IngestAnswer {
  accepted: number;
  duplicates: number;
  rejected: Array<{ index: number; error: string }>;
}

type Request = Pick<Arrival, 'keyGame' | 'game' | 'version'> & {
  /** Hears of each item's histogram buckets as it is read, and throws to refuse all the items. */
  onBuckets?: (count: number) => void;
};

/** Stores what has been read. It settles only once that is on disk. */
export type Keep = () => Promise<IngestAnswer>;

/** Reads items, and can be put down after each. Nothing is stored until what it gives is called. */
export type Reader = (items: unknown[], request?: Request) => Steps<Keep>;

/** The one way into the store, whatever carried the items. Calling it reads and keeps them in one go. */
export type Intake = ((items: unknown[], request?: Request) => Promise<IngestAnswer>) & { read: Reader };

interface Stages<Item> {
  /** The item, or why it is rejected. */
  read(sent: unknown, arrival: Arrival): Item | string;
  bucketsOf?(item: Item): number;
  /** What is neither stored nor ignored was a duplicate. */
  keep(items: Item[]): Promise<{ stored: number; ignored?: number }>;
}

export function intakeOf<Item extends object>(outcomes: Counter, stages: Stages<Item>): Intake {
  const count = (outcome: string, amount: number): void => {
    if (amount > 0) outcomes.inc({ outcome }, amount);
  };
  const keep = async (items: Item[], rejected: IngestAnswer['rejected']): Promise<IngestAnswer> => {
    const { stored, ignored = 0 } = await stages.keep(items);
    const duplicates = items.length - stored - ignored;
    count('accepted', stored);
    count('duplicate', duplicates);
    count('rejected', rejected.length);
    count('ignored', ignored);
    return { accepted: stored + ignored, duplicates, rejected };
  };
  const read: Reader = function* (sent, { keyGame, game, version, onBuckets } = {}) {
    const arrival: Arrival = { keyGame, game, version, receivedAt: Date.now() };
    const items: Item[] = [];
    const rejected: IngestAnswer['rejected'] = [];
    for (let index = 0; index < sent.length; index++) {
      if (index > 0) yield;
      const item = stages.read(sent[index], arrival);
      if (typeof item === 'string') {
        rejected.push({ index, error: item });
        continue;
      }
      const buckets = stages.bucketsOf?.(item) ?? 0;
      onBuckets?.(buckets);
      if (buckets <= MAX_BUCKETS_IN_REPORT) items.push(item);
      else
        rejected.push({
          index,
          error: `passes: expected up to ${MAX_BUCKETS_IN_REPORT} buckets in all, got ${buckets}`,
        });
    }
    return () => keep(items, rejected);
  };
  return Object.assign(async (...parts: Parameters<Reader>) => finish(read(...parts))(), { read });
}

function bucketsOf({ frames, passes, threads }: Report): number {
  let count = frames?.counts.length ?? 0;
  for (const { histogram } of passes) count += histogram?.counts.length ?? 0;
  for (const thread of THREADS) count += threads[thread]?.histogram?.counts.length ?? 0;
  return count;
}

export function createIntake(store: Store, health: Health, tierOverrides?: TierOverrides): Intake {
  const keepProbe = probeKeeper(store);
  return intakeOf(health.reports, {
    bucketsOf,
    read(item, arrival) {
      const { report, error } = readReport(item, tierOverrides ? { tierOverrides, ...arrival } : arrival);
      return report ?? error;
    },
    async keep(items) {
      const probe = items.findLast(isProbe);
      const reports = probe ? items.filter((item) => !isProbe(item)) : items;
      const adding = store.add(reports);
      const fresh = probe ? (await Promise.all([adding, keepProbe(probe)]))[0] : await adding;
      const dropped = fresh.reduce((total, report) => total + report.client.dropped_reports, 0);
      if (dropped > 0) health.clientDroppedReports.inc(dropped);
      return { stored: fresh.length, ignored: items.length - reports.length };
    },
  });
}

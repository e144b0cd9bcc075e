import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Health } from '../scrape/health';
import { DraftState } from '../store/state';
import type { Store } from '../store/store';
import { MINUTE_MS } from '../time';
import { batchesOf } from './batches';
import { Counted } from './counted';
import { type Cursor, isEvent, type Stored } from './cursor';
import { measurementsOfEvent } from './event-measurements';
import { RESTORED_INSTANCE_KEY } from './identity';
import { LabelBudget, type SavedBudget } from './label-budget';
import { Labeller, type Measured } from './labeller';
import { measurementsOf } from './measurements';
import { SeriesBudget } from './series-budget';
import { Totals } from './totals';

const BUDGET_KEY = 'export/labels';
const LAST_END_KEY = 'export/last-end';
const MAX_AHEAD_MS = MINUTE_MS;
/** An interval with more series is sealed early, which bounds its memory. */
const MAX_SERIES = 50_000;

interface Interval {
  firstArrival: number;
  lastArrival: number;
  labeller: Labeller;
  totals: Totals;
}

/**
 * Turns stored reports and events into finished metric points in the outbox, each exactly once. The open interval is
 * added up in memory as they arrive. Its points and its cursor reach the store in one commit, so that after a crash
 * it is added up anew.
 */
export class Sealer {
  /** Past what is in the open interval. */
  readonly cursor: Cursor;
  private readonly budget: LabelBudget;
  private readonly series = new SeriesBudget();
  private readonly counted: Counted;
  private readonly draft: DraftState;
  private open: Interval | null = null;
  private isClosed = false;
  private isSealing = false;

  constructor(
    private readonly store: Store,
    private readonly sealed: Cursor,
    private readonly intervalMs: number,
    private readonly health: Health,
  ) {
    this.budget = new LabelBudget(store.state.get<SavedBudget>(BUDGET_KEY));
    this.counted = new Counted(store.outbox);
    this.draft = new DraftState(store.state);
    this.cursor = sealed.keptIn(this.draft);
  }

  /** Adds what has arrived to the open interval, as far as that has room. */
  async gather(): Promise<void> {
    // Its reports have been forgotten, and nothing would seal it until others came.
    if (this.open && !this.isSealing && this.sealed.oldest() === undefined) this.startOver();
    for (const hasMore = this.cursor.backlog(); !this.isClosed && hasMore(); await nextTurn()) {
      try {
        this.gatherStep(Date.now());
      } catch (error) {
        this.startOver();
        throw error;
      }
    }
  }

  /** Seals the oldest interval of arrivals. Its points bear the time of the last, however much later this runs. */
  async sealNext(): Promise<void> {
    await this.gather();
    this.isClosed = this.isSealing = true;
    try {
      if (this.open) await this.seal(this.open);
      else this.store.database.transaction(() => this.draft.save());
    } catch (error) {
      this.startOver();
      throw error;
    } finally {
      this.isSealing = false;
    }
    this.open = null;
    this.isClosed = false;
  }

  private gatherStep(now: number): void {
    const items = this.cursor.take(now);
    if (items.length === 0) return;
    const open = (this.open ??= this.newInterval(items[0]!.received_at));
    // Twice the interval, so that only a backlog is cut here: an export that is on time comes first.
    const beyond = items.findIndex((item) => item.received_at > open.firstArrival + 2 * this.intervalMs);
    if (beyond >= 0) items.length = beyond;

    for (const item of items) open.lastArrival = Math.max(open.lastArrival, item.received_at);
    const time = Math.min(open.lastArrival, now);
    const measure = (item: Stored): Measured => this.measure(item);
    open.labeller.label(items, measure, time, (labelled) => open.totals.add(labelled, time));
    this.cursor.movePast(items);
    this.isClosed = beyond >= 0 || open.totals.size >= MAX_SERIES;
  }

  private measure(item: Stored): Measured {
    if (isEvent(item)) return { item, measurements: measurementsOfEvent(item) };
    const countOnce = (key: string): boolean => this.counted.isFirst(`${item.game}\0${item.version}\0${key}`);
    return { item, measurements: measurementsOf(item, countOnce) };
  }

  private async seal({ firstArrival, lastArrival, totals }: Interval): Promise<void> {
    const { database, outbox, state } = this.store;
    const lastEnd = state.get<number>(LAST_END_KEY) ?? 0;
    const end = this.unusedEnd(lastArrival, lastEnd, Date.now());
    const start = Math.min(end - 1, Math.max(lastEnd, firstArrival - 1));
    const instance = state.get<string>(RESTORED_INSTANCE_KEY);
    const batches: string[] = [];
    for (const batch of batchesOf(totals, start, end)) {
      batches.push(JSON.stringify({ ...batch, instance }));
      await nextTurn();
    }
    database.transaction(() => {
      for (const batch of batches) outbox.add(end, batch);
      this.counted.save(end);
      this.draft.save();
      state.set(LAST_END_KEY, end);
      state.set(BUDGET_KEY, this.budget.save(end));
    });
  }

  private newInterval(firstArrival: number): Interval {
    const onFold = (label: string): void => this.health.labelsFolded.inc({ label });
    const totals = new Totals(this.series, () => onFold('series'));
    return { firstArrival, lastArrival: firstArrival, labeller: new Labeller(this.budget, onFold), totals };
  }

  private startOver(): void {
    this.draft.discard();
    this.counted.discard();
    this.open = null;
    this.isClosed = false;
  }

  /**
   * Prometheus refuses a second value at a series' timestamp, so ends rise strictly. It also refuses one far in its
   * future, so after the clock is set well back, ends follow it there and step round those already used.
   */
  private unusedEnd(lastArrival: number, lastEnd: number, now: number): number {
    const arrival = Math.min(lastArrival, now);
    let end = lastEnd < now + MAX_AHEAD_MS ? Math.max(arrival, lastEnd + 1) : arrival;
    while (!this.counted.isFirst(`end\0${end}`)) end++;
    return end;
  }
}

import type { Arrivals } from '../store/arrivals';
import { isSettled, type StoredEvent } from '../store/events';
import type { StoredReport } from '../store/report-rows';
import type { Values } from '../store/state';
import { DAY_MS } from '../time';

export type Signal = 'metrics' | 'logs';
export type Stored = StoredReport | StoredEvent;

export const isEvent = (item: Stored): item is StoredEvent => 'event_type' in item;
const isReady = (item: Stored, now: number): boolean => !isEvent(item) || isSettled(item, now);
const tableOf = (item: Stored): string => (isEvent(item) ? 'events' : 'reports');

/** A day inside what Prometheus's out-of-order window and Loki accept. Older items stay in the store alone. */
export const MAX_EXPORT_AGE_MS = 6 * DAY_MS;

/** Where in the store's state a reader keeps the last id that it has done. */
export const cursorKey = (name: string, table: string): string =>
  `export/cursor/${name}${table === 'reports' ? '' : `/${table}`}`;

/** How far one reader has come through some of the store's tables, which it sees as one sequence. */
export class Cursor<Item extends Stored = Stored> {
  constructor(
    private readonly state: Values,
    private readonly name: string,
    private readonly tables: ReadonlyArray<Arrivals<Item>>,
    private readonly onSkip: (count: number) => void,
  ) {}

  /** The same reader, with its place kept elsewhere. */
  keptIn(state: Values): Cursor<Item> {
    return new Cursor(state, this.name, this.tables, this.onSkip);
  }

  /** The next items in order of arrival. Empty when there are none, or when all that it read were too old. */
  take(now: number): Item[] {
    const pages = this.tables.map((table) => {
      const items = table.after(this.position(table));
      const unsettled = items.findIndex((item) => !isReady(item, now));
      if (unsettled >= 0) items.length = unsettled;
      return { hasMore: unsettled < 0 && items.length > 0 && items.at(-1)!.id < table.lastId(), left: items.reverse() };
    });
    const items: Item[] = [];
    // No table runs ahead of another's unread rows: Loki refuses lines far behind its newest.
    while (!pages.some(({ hasMore, left }) => hasMore && left.length === 0)) {
      const arrival = ({ left }: (typeof pages)[number]): number => left.at(-1)?.received_at ?? Infinity;
      const item = pages.reduce((first, page) => (arrival(page) < arrival(first) ? page : first)).left.pop();
      if (!item) break;
      items.push(item);
    }

    const firstFresh = items.findIndex((item) => item.received_at >= now - MAX_EXPORT_AGE_MS);
    const stale = items.splice(0, firstFresh < 0 ? items.length : firstFresh);
    this.movePast(stale);
    this.onSkip(stale.length);
    return items;
  }

  /** Takes the first items of those that `take` gave. */
  movePast(items: Item[]): void {
    for (const { table } of this.tables) {
      const last = items.findLast((item) => tableOf(item) === table);
      if (last) this.state.set(this.keyOf(table), last.id);
    }
  }

  /** A reader that is new leaves out what is already stored. */
  startAtEnd(): void {
    for (const table of this.tables) {
      const key = this.keyOf(table.table);
      if (this.state.get(key) === undefined) this.state.set(key, table.lastId());
    }
  }

  /** Gives a test of whether anything that is stored by now is still ready to go, so that a run has an end. */
  backlog(): () => boolean {
    const lastIds = this.tables.map((table) => table.lastId());
    return () =>
      this.tables.some((table, position) => {
        const next = this.nextOf(table);
        return next !== undefined && next.id <= lastIds[position]! && isReady(next, Date.now());
      });
  }

  /** When the oldest item that is still to go arrived, in epoch ms. */
  oldest(): number | undefined {
    const arrivals = this.tables.flatMap((table) => this.nextOf(table)?.received_at ?? []);
    return arrivals.length === 0 ? undefined : Math.min(...arrivals);
  }

  /** Retention must leave what arrived since this time, in epoch ms. */
  stillNeedsFrom(): number {
    return Math.max(this.oldest() ?? Infinity, Date.now() - MAX_EXPORT_AGE_MS);
  }

  /** The last id of a table that it has done. */
  position({ table }: Pick<Arrivals<Item>, 'table'>): number {
    return this.state.get<number>(this.keyOf(table)) ?? 0;
  }

  private nextOf(table: Arrivals<Item>): Item | undefined {
    return table.after(this.position(table), 1)[0];
  }

  private keyOf(table: string): string {
    return cursorKey(this.name, table);
  }
}

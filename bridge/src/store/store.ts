import type { GameEvent } from '@framewatch/core/events';
import type { Report } from '@framewatch/core/report';
import { ifWritable } from '../errors';
import type { BLOCK_LIMITS } from './blocks/blocks';
import { Database } from './database';
import { Events } from './events';
import { MapFiles } from './map-files';
import { Outbox } from './outbox';
import { writeReports } from './report-writer';
import { Reports } from './reports';
import { SessionNotes } from './session-notes';
import { State } from './state';
import { Tallies } from './tallies';

/** How long a failed commit keeps the bridge unready. A load balancer sends no write that could end it sooner. */
const UNREADY_AFTER_FAILURE_MS = 10_000;

/** A commit costs as much as several reports, so under a steady load each waits this long after the last for company. */
const COMMIT_GAP_MS = 5;

/** So few that readers are done with a report before the garbage collector has had to move it. */
const ARRIVALS_A_WAKING = 64;

/** One who reads all reports, in order. */
interface Follower {
  wake(): void;
  lastRead(): number;
}

interface Waiting<Item> {
  items: Item[];
  /** Takes those that were not duplicates. */
  resolve: (fresh: Item[]) => void;
  reject: (error: unknown) => void;
}

const itemsOf = <Item>(group: Array<Waiting<Item>>): Item[] =>
  ([] as Item[]).concat(...group.map(({ items }) => items));

/** `outcomes` has an entry for each item of the group, which is truthy when the item was new. */
function answer<Item>(group: Array<Waiting<Item>>, outcomes: unknown[]): void {
  let position = 0;
  for (const { items, resolve } of group) resolve(items.filter(() => outcomes[position++]));
}

export class Store {
  readonly reports: Reports;
  readonly events: Events;
  readonly tallies: Tallies;
  readonly mapFiles: MapFiles;
  readonly outbox: Outbox;
  readonly state: State;
  private readonly waitingReports: Array<Waiting<Report>> = [];
  private readonly waitingEvents: Array<Waiting<GameEvent>> = [];
  private readonly sessionNotes: SessionNotes;
  private readonly followers: Follower[] = [];
  private arrivals = 0;
  private committedAt = -Infinity;
  private failedAt = -Infinity;

  constructor(
    readonly database: Database,
    blockLimits?: typeof BLOCK_LIMITS,
  ) {
    this.reports = new Reports(database, blockLimits);
    this.events = new Events(database);
    this.state = new State(database);
    this.sessionNotes = new SessionNotes(database, this.state, this.reports);
    this.tallies = new Tallies(database, this.sessionNotes);
    this.mapFiles = new MapFiles(database);
    this.outbox = new Outbox(database);
  }

  static open(folder: string): Store {
    return new Store(Database.open(folder));
  }

  /**
   * Settles once the reports are on disk, with those that were not duplicates. Requests that arrive close
   * together share a commit, so the busier the bridge, the more each sync carries.
   */
  add(reports: Report[]): Promise<Report[]> {
    return this.enqueue(this.waitingReports, reports);
  }

  /** As `add`, and in the same commits. */
  addEvents(events: GameEvent[]): Promise<GameEvent[]> {
    return this.enqueue(this.waitingEvents, events);
  }

  /** Followers are woken after every few dozen arrivals. Reports stay in memory until all have read them, room allowing. */
  follow(follower: Follower): void {
    this.followers.push(follower);
  }

  isWritable(): boolean {
    return !this.database.damage && performance.now() - this.failedAt > UNREADY_AFTER_FAILURE_MS;
  }

  sizeBytes(): number {
    const sql = 'SELECT page_count * page_size FROM pragma_page_count, pragma_page_size';
    return this.database.value<number>(sql)! + this.reports.blocks.fileBytes();
  }

  close(): void {
    this.commit();
    this.database.checkpoint();
    this.database.close();
  }

  private enqueue<Item>(queue: Array<Waiting<Item>>, items: Item[]): Promise<Item[]> {
    if (items.length === 0) return Promise.resolve([]);
    if (this.waitingReports.length + this.waitingEvents.length === 0) this.commitSoon();
    return new Promise((resolve, reject) => queue.push({ items, resolve, reject }));
  }

  private commitSoon(): void {
    const waitMs = this.committedAt + COMMIT_GAP_MS - performance.now();
    if (waitMs > 0) setTimeout(() => setImmediate(() => this.commit()), waitMs);
    else setImmediate(() => this.commit());
  }

  private commit(): void {
    const [reports, events] = [this.waitingReports.splice(0), this.waitingEvents.splice(0)];
    if (reports.length + events.length === 0) return;
    try {
      const [written, inserted] = this.database.transaction(() => {
        const rows = writeReports(this.database, itemsOf(reports));
        this.sessionNotes.noteIfDue();
        return [rows, itemsOf(events).map((event) => this.events.insert(event))] as const;
      });
      this.failedAt = -Infinity;
      this.reports.tail.add(written.filter((row) => row !== null));
      answer(reports, written);
      answer(events, inserted);
      this.arrivals += written.length + inserted.length;
    } catch (error) {
      this.failedAt = performance.now();
      for (const { reject } of [...reports, ...events]) reject(error);
    }
    this.committedAt = performance.now();
    if (this.arrivals >= ARRIVALS_A_WAKING && this.followers.length > 0) this.wakeFollowers();
  }

  private wakeFollowers(): void {
    this.arrivals = 0;
    for (const follower of this.followers) follower.wake();
    const lastReadByAll = (): number => Math.min(...this.followers.map((follower) => follower.lastRead()));
    // By then they have had their turn, and the store may have been closed.
    setImmediate(() => ifWritable(() => this.reports.tail.dropUpTo(lastReadByAll())));
  }
}

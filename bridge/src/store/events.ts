import { type GameEvent, type Operation, RUNTIMES } from '@framewatch/core/events';
import { UNKNOWN } from '@framewatch/core/metrics';
import type { Steps } from '@framewatch/core/predict';
import { failureOf } from '../events/fingerprint';
import { MAX_CLOCK_AHEAD_MS } from '../ingest/limits';
import { inSlices } from '../slices';
import { Arrivals, IDS_PER_STEP } from './arrivals';
import { CLOCK_COLUMNS } from './blocks/select';
import { checked, type Database, type SqlValue } from './database';
import type { ReportFilter } from './reports';

/** Copies of one failure lie this close in their own times. */
const SAME_FAILURE_MS = 10_000;
/** How long an error of a page waits for the copy from the worker or frame in which it may have begun. */
export const INNER_COPY_WAIT_MS = 5000;

export interface StoredEvent extends GameEvent {
  /** Rises in the order of arrival. */
  id: number;
}

const COPIED = [
  'game',
  'event_id',
  'session_id',
  'received_at',
  'time',
  'event_type',
  'level',
  'runtime',
  'issue',
] as const;
const COLUMNS = [...COPIED, 'version', 'failure', 'operation', 'event'];
const PLACES = COLUMNS.map(() => '?').join();

function toRow({ id: _id, ...event }: GameEvent & { id?: number }): SqlValue[] {
  return [
    ...COPIED.map((column) => event[column]),
    event.version ?? UNKNOWN,
    failureOf(event),
    event.operation && JSON.stringify(event.operation),
    JSON.stringify(event),
  ];
}

const depthOf = ({ runtime }: GameEvent): number => RUNTIMES.indexOf(runtime!);

/** False while an inner copy may still take the event's place, so that it must not be sent on. */
export function isSettled(event: GameEvent, now: number): boolean {
  const mayBeCopy = (event.runtime === 'main' || event.runtime === 'frame') && failureOf(event) !== null;
  return !mayBeCopy || Math.abs(now - event.received_at) >= INNER_COPY_WAIT_MS;
}

export class Events extends Arrivals<StoredEvent> {
  constructor(database: Database) {
    super(database, 'events');
  }

  /** False for a duplicate, and for another context's copy of a stored failure. Call it in a transaction. */
  insert(event: GameEvent): boolean {
    const known = 'SELECT 1 FROM events WHERE game = ? AND event_id = ?';
    if (event.event_id !== null && this.database.value(known, event.game, event.event_id)) return false;

    const copyId = this.mergeWithCopy(event);
    if (copyId === null)
      this.database.run(`INSERT INTO events (${COLUMNS.join()}) VALUES (${PLACES})`, ...toRow(event));
    if (event.digest !== null) {
      const sql = 'INSERT INTO digests VALUES (?, ?) ON CONFLICT DO NOTHING';
      this.database.run(sql, event.digest.toLowerCase(), copyId ?? this.lastId());
    }
    return copyId === null;
  }

  after(id: number, most = IDS_PER_STEP): StoredEvent[] {
    return this.select('id > ? ORDER BY id LIMIT ?', id, most);
  }

  byId(id: number): StoredEvent | undefined {
    return this.select('id = ?', id)[0];
  }

  /** The newest first. A null game is any. */
  withDigest(digest: string, game: string | null, most: number): StoredEvent[] {
    const where = 'id IN (SELECT event FROM digests WHERE digest = ?) AND game = coalesce(?, game)';
    return this.select(`${where} ORDER BY id DESC LIMIT ?`, digest.toLowerCase(), game, most);
  }

  ofIssue(issue: string, game: string | null, most: number): StoredEvent[] {
    return this.select('issue = ? AND game = coalesce(?, game) ORDER BY id DESC LIMIT ?', issue, game, most);
  }

  async scanOperations(
    game: string,
    { from, to, clock }: Pick<ReportFilter, 'from' | 'to' | 'clock'>,
    visit: (version: string, operation: Operation) => void,
  ): Promise<void> {
    // One text for a step, since a row costs far more to fetch than to parse.
    const sql = `SELECT ${checked(`'[' || group_concat('[' || json_quote(version) || ',' || operation || ']') || ']'`)} FROM events
      WHERE id > ? AND id <= ? AND operation IS NOT NULL AND +game = ? AND +${CLOCK_COLUMNS[clock]} BETWEEN ? AND ?`;
    const last = this.lastId();
    await this.inSteps(await inSlices(this.firstIdSince(from - MAX_CLOCK_AHEAD_MS)), last, (low, high) => {
      const list = this.database.value<string>(sql, low, high, game, from, to ?? Number.MAX_SAFE_INTEGER) ?? '[]';
      for (const [version, operation] of this.database.parse<Array<[string, Operation]>>(list))
        visit(version, operation);
    });
  }

  /** Offers `change` each of a release's issues' events that mentions `script`, and counts those that it changes. */
  async rewriteStacks(
    game: string,
    version: string,
    script: string,
    change: (event: StoredEvent) => StoredEvent | null,
  ): Promise<number> {
    const span = 'SELECT min(id), max(id) FROM events WHERE game = ? AND version = ? AND issue IS NOT NULL';
    const [first, last] = this.database.rows<[number | null, number | null]>(span, game, version)[0]!;
    const where = 'id > ? AND id <= ? AND +game = ? AND +version = ? AND +issue IS NOT NULL AND instr(event, ?) > 0';
    let total = 0;
    await this.inSteps(first ?? Infinity, last ?? 0, (low, high) => {
      const changed = this.select(where, low, high, game, version, script).flatMap((event) => change(event) ?? []);
      if (changed.length > 0) this.database.transaction(() => changed.forEach((event) => this.replace(event)));
      total += changed.length;
    });
    return total;
  }

  /** All later arrivals are looked at, since the clock may have been set back. */
  private *firstIdSince(arrival: number): Steps<number> {
    const sql = `SELECT min(id), max(received_at)
      FROM (SELECT id, received_at FROM events WHERE received_at > ? ORDER BY received_at, id LIMIT 10000)`;
    for (let first = Infinity, after = arrival - 1; ; yield) {
      const [id, latest] = this.database.rows<[number | null, number]>(sql, after)[0]!;
      if (id === null) return first;
      [first, after] = [Math.min(first, id), latest];
    }
  }

  /** The id of the stored copy of this failure, if there is one. It becomes this event if this began further in. */
  private mergeWithCopy(event: GameEvent): number | null {
    const failure = failureOf(event);
    if (failure === null) return null;
    const others = RUNTIMES.filter((runtime) => runtime !== event.runtime);
    const copies = this.select(
      `failure = ? AND runtime IN (${others.map(() => '?').join()}) AND time BETWEEN ? AND ? LIMIT 8`,
      failure,
      ...others,
      event.time - SAME_FAILURE_MS,
      event.time + SAME_FAILURE_MS,
    ).sort((left, right) => Math.abs(left.time - event.time) - Math.abs(right.time - event.time));

    const outer = copies.find((copy) => depthOf(copy) < depthOf(event) && !isSettled(copy, Date.now()));
    if (!outer) return copies[0]?.id ?? null;
    // What only the page knows stays.
    this.replace({
      ...event,
      id: outer.id,
      received_at: outer.received_at,
      version: outer.version ?? event.version,
      digest: event.digest ?? outer.digest,
      player: event.player ?? outer.player,
      breadcrumbs: event.breadcrumbs.length > 0 ? event.breadcrumbs : outer.breadcrumbs,
    });
    return outer.id;
  }

  private replace(event: StoredEvent): void {
    this.database.run(`UPDATE events SET (${COLUMNS.join()}) = (${PLACES}) WHERE id = ?`, ...toRow(event), event.id);
  }

  private select(where: string, ...values: SqlValue[]): StoredEvent[] {
    return this.database
      .rows<[number, string]>(`SELECT id, ${checked('event')} FROM events WHERE ${where}`, ...values)
      .map(([id, json]) => ({ ...this.database.parse<GameEvent>(json), id }));
  }
}

// Counts of sessions and issues. session-notes.ts and the triggers on `events` keep their tables in step with arrivals.
import type { Steps } from '@framewatch/core/predict';
import { yieldToIngest } from '../slices';
import { deleteInSteps } from './arrivals';
import { checked, type Database, type SqlValue } from './database';
import { isSenior } from './seniors';
import type { SessionNotes } from './session-notes';

/** SQLite counts about this many in a ms or two. */
const ROWS_A_STEP = 2000;

export interface SessionCount {
  sessions: number;
  error_sessions: number;
}

/**
 * Which sessions would have told of an error. `marks`: those with events, since every session announces itself and
 * the rest were sampled out. `reports`: all. `errors`: only troubled sessions are heard from, so no share is known.
 */
export type Denominator = 'marks' | 'reports' | 'errors';

export interface IssueCount {
  issue: string;
  events: number;
  sessions: number;
  /** Those that met it as an error since the time that was asked for. */
  recent_sessions: number;
  is_error: boolean;
  first_seen: number;
  last_seen: number;
  last_event: number;
}

type SessionsRow = [string | null, ...number[]];
type IssueRow = [string, number, number, number, number, number, number, number];

function addTo(counts: Map<string, IssueCount>, row: IssueRow): void {
  const [issue, events, sessions, recent, isError, first, last, lastEvent] = row;
  const before = counts.get(issue);
  counts.set(issue, {
    issue,
    events: events + (before?.events ?? 0),
    sessions: sessions + (before?.sessions ?? 0),
    recent_sessions: recent + (before?.recent_sessions ?? 0),
    is_error: isError === 1 || before?.is_error === true,
    first_seen: Math.min(first, before?.first_seen ?? first),
    last_seen: Math.max(last, before?.last_seen ?? last),
    last_event: Math.max(lastEvent, before?.last_event ?? lastEvent),
  });
}

export class Tallies {
  constructor(
    private readonly database: Database,
    private readonly notes: SessionNotes,
    private readonly rowsAStep = ROWS_A_STEP,
  ) {}

  /** The seniors and the games with the most events, the busiest first. */
  games(most: number): Array<{ game: string; last_event: number }> {
    const sql = `SELECT ${checked('game')}, last_event FROM (
      SELECT game, max(received_at) AS last_event, sum(events) AS total FROM event_versions GROUP BY game
      ORDER BY ${isSenior(most)} DESC, total DESC LIMIT ?) ORDER BY total DESC`;
    return this.database.rows<[string, number]>(sql, most).map(([game, last_event]) => ({ game, last_event }));
  }

  /** The versions with the most events, in the order in which they appeared. */
  versions(game: string, most: number): Array<{ version: string; first_seen: number }> {
    const sql = `SELECT ${checked('version')}, first_seen FROM event_versions
      WHERE game = ? ORDER BY events DESC LIMIT ?`;
    return this.database
      .rows<[string, number]>(sql, game, most)
      .map(([version, first_seen]) => ({ version, first_seen }))
      .sort((left, right) => left.first_seen - right.first_seen);
  }

  /** `recent` are those that were active since a time. */
  *sessions(
    game: string,
    version: string,
    since: number,
  ): Steps<SessionCount & { recent: number; denominator: Denominator }> {
    const sql = `SELECT ${checked('max(session_id)')}, count(*), total(has_events), count(last_error),
        total(has_mark), total(has_reports), total(last_seen >= ?), total(last_seen >= ? AND has_events)
      FROM (SELECT * FROM sessions WHERE game = ? AND version = ? AND session_id > ? ORDER BY session_id LIMIT ?)`;
    this.notes.catchUp();
    let totals: number[] = [];
    for (let after: string | null = ''; after !== null; yield) {
      const [last, ...counts]: SessionsRow = this.database.rows<SessionsRow>(
        sql,
        since,
        since,
        game,
        version,
        after,
        this.rowsAStep,
      )[0]!;
      totals = counts.map((count, place) => count + (totals[place] ?? 0));
      after = counts[0] === this.rowsAStep ? last : null;
    }
    const [all, heard, error_sessions, marks, reports, recent, recentHeard] = totals;
    return {
      sessions: (marks ? heard : all)!,
      error_sessions: error_sessions!,
      recent: (marks ? recentHeard : recent)!,
      denominator: marks ? 'marks' : reports ? 'reports' : 'errors',
    };
  }

  /** By their own times, so that a backlog sent after hours offline is not taken for the present. */
  sessionsSince(game: string, version: string, denominator: Denominator, time: number): SessionCount {
    const sql = `SELECT count(*), total(last_error >= ?) FROM sessions INDEXED BY sessions_by_activity
      WHERE game = ? AND version = ? AND last_seen >= ? AND has_events >= ?`;
    this.notes.catchUp();
    const [row] = this.database.rows<[number, number]>(sql, time, game, version, time, Number(denominator === 'marks'));
    return { sessions: row![0], error_sessions: row![1] };
  }

  /** Walks the release's events by issue, and through the issue in which a step ends by session. */
  *issues(game: string, version: string, since: number): Steps<Map<string, IssueCount>> {
    const events = 'FROM events INDEXED BY events_by_release WHERE game = ? AND version = ?';
    const counts = new Map<string, IssueCount>();
    const count = (where: string, ...values: SqlValue[]): void => {
      const sql = `SELECT ${checked('issue')}, count(*), count(DISTINCT session_id),
          count(DISTINCT iif(level = 'error' AND time >= ?, session_id, NULL)),
          max(level = 'error'), min(time), max(time), max(id) ${events} AND ${where} GROUP BY issue`;
      for (const row of this.database.rows<IssueRow>(sql, since, game, version, ...values)) addTo(counts, row);
    };
    const endOfStep = (column: string, where: string, ...values: SqlValue[]): string | null => {
      const sql = `SELECT ${checked(column)} ${events} AND ${where} ORDER BY ${column} LIMIT 1 OFFSET ?`;
      return this.database.value<string>(sql, game, version, ...values, this.rowsAStep);
    };

    for (let after = ''; ; yield) {
      const issue = endOfStep('issue', 'issue > ?', after);
      if (issue === null) {
        count('issue > ?', after);
        return counts;
      }
      count('issue > ? AND issue < ?', after, issue);
      yield;
      count('issue = ? AND session_id IS NULL', issue);
      for (let session: string | null = ''; session !== null; yield) {
        const last = endOfStep('session_id', 'issue = ? AND session_id > ?', issue, session);
        if (last === null) count('issue = ? AND session_id > ?', issue, session);
        else count('issue = ? AND session_id > ? AND session_id <= ?', issue, session, last);
        session = last;
      }
      after = issue;
    }
  }

  deleteArrivedBefore(time: number): Promise<void> {
    return this.delete('received_at < ?', time);
  }

  deleteGame(game: string): Promise<void> {
    return this.delete('game = ?', game);
  }

  private async delete(where: string, value: string | number): Promise<void> {
    // No index leads to them, so the table is walked in stretches.
    const { database } = this;
    const columns = ['game', 'version', 'session_id'];
    const key = columns.join();
    const endOfStretch = `SELECT ${checked(...columns)} FROM sessions
      WHERE (${key}) > (?, ?, ?) ORDER BY ${key} LIMIT 1 OFFSET ?`;
    for (let after: string[] | undefined = ['', '', '']; after; await yieldToIngest()) {
      const start: string[] = after;
      const end: string[] | undefined = database.rows<string[]>(endOfStretch, ...start, this.rowsAStep)[0];
      const sql = `DELETE FROM sessions WHERE (${key}) IN (SELECT ${key} FROM sessions
        WHERE (${key}) > (?, ?, ?) ${end ? `AND (${key}) <= (?, ?, ?)` : ''} AND +${where} LIMIT ?)`;
      await deleteInSteps(database, (most) => database.run(sql, ...start, ...(end ?? []), value, most));
      after = end;
    }
    this.database.transaction(() => this.database.run(`DELETE FROM event_versions WHERE ${where}`, value));
  }
}

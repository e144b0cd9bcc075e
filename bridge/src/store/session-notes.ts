import { UNKNOWN } from '@framewatch/core/metrics';
import { ifWritable } from '../errors';
import type { Database } from './database';
import type { State } from './state';

const NOTED_KEY = 'sessions/noted';
/** Sessions lie all over their table. Noted together, they share the writing of its pages. */
const DUE_AFTER = { reports: 2048, ms: 1000 };

const NOTE_SESSIONS = `INSERT OR FAIL INTO sessions
  SELECT game, coalesce(version, '${UNKNOWN}'), session_id, received_at, min(time, received_at), NULL, 1, 0, 0
  FROM reports WHERE id > ? AND session_id IS NOT NULL
  ON CONFLICT (game, version, session_id) DO UPDATE SET
    received_at = max(received_at, excluded.received_at), last_seen = max(last_seen, excluded.last_seen),
    has_reports = 1`;

/** Notes the reports' sessions in the `sessions` table, a little behind the reports. */
export class SessionNotes {
  private notedAt = -Infinity;

  constructor(
    private readonly database: Database,
    private readonly state: State,
    private readonly reports: { lastId(): number },
  ) {}

  /** Call it in the transaction that adds reports. */
  noteIfDue(): void {
    const behind = this.behind();
    if (behind >= DUE_AFTER.reports || (behind > 0 && performance.now() - this.notedAt > DUE_AFTER.ms)) this.note();
  }

  /** Call it before counting sessions. On a full disk, the count lacks those of the last second of reports. */
  catchUp(): void {
    if (this.behind() > 0) ifWritable(() => this.database.transaction(() => this.note()));
  }

  private behind(): number {
    return this.reports.lastId() - this.notedTo();
  }

  private notedTo(): number {
    return this.state.get<number>(NOTED_KEY) ?? 0;
  }

  private note(): void {
    this.database.run(NOTE_SESSIONS, this.notedTo());
    this.state.set(NOTED_KEY, this.reports.lastId());
    this.notedAt = performance.now();
  }
}

import { groupBy } from '@framewatch/core/maps';
import type { Report } from '@framewatch/core/report';
import { checked, type Database, type SqlValue } from './database';
import { appendRow, type StoredReport, WRITTEN_COLUMNS } from './report-rows';
import type { Written } from './tail';

const PLACES = `(${WRITTEN_COLUMNS.map(() => '?').join()})`;
/** A statement costs as much as a row does. With OR FAIL it keeps no journal of its own: the transaction has one. */
const INSERTS = [32, 8, 1].map((rows) => ({
  rows,
  sql: `INSERT OR FAIL INTO reports (${WRITTEN_COLUMNS.join()}) VALUES ${Array(rows).fill(PLACES).join()} ON CONFLICT DO NOTHING`,
}));

// Once for each commit. As a trigger, it costs more than the insert.
const COUNT_GAME = `INSERT INTO games VALUES (?, ?, ?)
  ON CONFLICT (game) DO UPDATE SET reports = reports + excluded.reports, last_report = excluded.last_report`;

/** Each report's id, or null for a duplicate. */
function insert(database: Database, sql: string, values: SqlValue[], reports: Report[]): Array<number | null> {
  const { count, lastId } = database.insert(sql, values);
  if (count === reports.length) return reports.map((_, place) => lastId - count + 1 + place);
  // The newest rows are those that went in, in their order.
  const fresh = database.rows<[number, string, string | null]>(
    `SELECT id, ${checked('game', 'event_id')} FROM reports ORDER BY id DESC LIMIT ?`,
    count,
  );
  return reports.map(({ game, event_id }) => {
    const next = fresh.at(-1);
    return next?.[1] === game && next[2] === event_id ? fresh.pop()![0] : null;
  });
}

/** Gives each report as it was stored, or null for a duplicate. Call it in a transaction. */
export function writeReports(database: Database, reports: Report[]): Array<Written<StoredReport> | null> {
  const written: Array<Written<StoredReport> | null> = [];
  for (const { rows, sql } of INSERTS) {
    while (reports.length - written.length >= rows) {
      const some = reports.slice(written.length, written.length + rows);
      const values: SqlValue[] = [];
      const sizes = some.map((report) => appendRow(values, report));
      insert(database, sql, values, some).forEach((id, place) => {
        written.push(id === null ? null : { item: withId(some[place]!, id), bytes: sizes[place]! });
      });
    }
  }
  const fresh = written.filter((row) => row !== null).map(({ item }) => item);
  for (const [game, own] of groupBy(fresh, (report) => report.game)) {
    database.run(COUNT_GAME, game, own.length, own.at(-1)!.received_at);
  }
  return written;
}

/** Not a copy unless it has been stored before: a copy costs as much as reading the report did. */
function withId(report: Report & { id?: number }, id: number): StoredReport {
  if (report.id !== undefined) return { ...report, id };
  report.id = id;
  return report as StoredReport;
}

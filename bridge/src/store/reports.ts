import { Arrivals, IDS_PER_STEP } from './arrivals';
import { type BLOCK_LIMITS, Blocks } from './blocks/blocks';
import type { Selection } from './blocks/select';
import { reportReader } from './blocks/unpack';
import { checked, type Database, type SqlValue } from './database';
import { fromRow, READ_COLUMNS, type StoredReport } from './report-rows';
import { isSenior } from './seniors';
import { Tail } from './tail';

/** A step of unusually large reports is cut short at about this size. */
const BYTES_PER_STEP = 4 * 2 ** 20;
const VISITS_BETWEEN_CLOCKS = 128;

export type ReportFilter = Selection;

export interface GameCount {
  game: string;
  reports: number;
  last_report: number;
}

export class Reports extends Arrivals<StoredReport> {
  readonly tail = new Tail<StoredReport>();
  readonly blocks: Blocks;
  /** For those who keep sums: how often reports have been deleted, and the latest arrival among them, in epoch ms. */
  readonly deletions = { count: 0, latestArrival: -Infinity };

  constructor(database: Database, blockLimits?: typeof BLOCK_LIMITS) {
    super(database, 'reports');
    this.blocks = new Blocks(database, this, blockLimits);
  }

  /** The seniors and the games with the most reports, the busiest first. */
  games(most: number): GameCount[] {
    const sql = `SELECT ${checked('game')}, reports, last_report
      FROM (SELECT * FROM games ORDER BY ${isSenior(most)} DESC, reports DESC, game LIMIT ?) ORDER BY reports DESC, game`;
    return this.database
      .rows<[string, number, number]>(sql, most)
      .map(([game, reports, last_report]) => ({ game, reports, last_report }));
  }

  count(game: string): number {
    return this.database.value<number>('SELECT reports FROM games WHERE game = ?', game) ?? 0;
  }

  after(id: number, most = IDS_PER_STEP): StoredReport[] {
    return this.tail.after(id, most) ?? this.readAfter(id, most);
  }

  inMemoryAfter(id: number): StoredReport[] | null {
    return this.tail.after(id, Infinity);
  }

  /**
   * Visits, in order of arrival, every match that was stored when the scan began. A report has its dimensions, session,
   * times and figures, and with `detail` its hitches and the averages of its passes and threads. The rest is empty.
   */
  scan(filter: ReportFilter, { detail = false }, visit: (report: StoredReport) => void): Promise<void> {
    return this.blocks.visit(filter, async (block, rows, slices) => {
      const reportAt = reportReader(block, detail);
      for (let start = 0; start < rows.length; start += VISITS_BETWEEN_CLOCKS) {
        if (slices.isOver()) await slices.next();
        rows.subarray(start, start + VISITS_BETWEEN_CLOCKS).forEach((row) => visit(reportAt(row)));
      }
    });
  }

  async hasAny(filter: ReportFilter): Promise<boolean> {
    let found = false;
    await this.blocks.visit(filter, () => {
      found = true;
      return 'stop';
    });
    return found;
  }

  /** An id after which come the newest `count` matches, and less than a block of earlier ones. */
  async idBeforeNewest(filter: ReportFilter, count: number): Promise<number> {
    const found: Array<{ after: number; matches: number }> = [];
    await this.blocks.visit(filter, (block, rows) => {
      found.push({ after: block.numbers('id')[rows[0]!]! - 1, matches: rows.length });
    });
    let total = 0;
    return found.findLast(({ matches }) => (total += matches) >= count)?.after ?? filter.ids?.[0] ?? 0;
  }

  protected override deleteWhere(where: string, ...values: SqlValue[]): number {
    const sql = `DELETE FROM reports WHERE ${where} RETURNING id, received_at`;
    const rows = this.database.rows<[number, number]>(sql, ...values);
    if (rows.length === 0) return 0;
    const ids = rows.map(([id]) => id).sort((left, right) => left - right);
    const isInTail = this.tail.after(ids.at(-1)! - 1, 1) !== null;
    if (isInTail) this.tail.clear();
    this.blocks.strike(ids);
    this.deletions.count++;
    this.deletions.latestArrival = Math.max(this.deletions.latestArrival, ...rows.map(([, arrival]) => arrival));
    return rows.length;
  }

  private readAfter(id: number, most: number): StoredReport[] {
    const fitting = `SELECT count(*) + 1 FROM (
      SELECT sum(coalesce(octet_length(frames), 0) + octet_length(detail)) OVER (ORDER BY id) AS bytes
      FROM reports WHERE id > ? ORDER BY id LIMIT ?) WHERE bytes < ${BYTES_PER_STEP}`;
    const count = most === 1 ? 1 : this.database.value<number>(fitting, id, most - 1)!;
    const sql = `SELECT ${READ_COLUMNS} FROM reports WHERE id > ? ORDER BY id LIMIT ?`;
    return this.database.rows<SqlValue[]>(sql, id, count).map((row) => fromRow(row, this.database));
  }
}

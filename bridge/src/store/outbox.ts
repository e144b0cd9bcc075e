import { yieldToIngest } from '../slices';
import { deleteInSteps } from './arrivals';
import { checked, type Database } from './database';

export interface OutboxEntry {
  id: number;
  /** Epoch ms. */
  time: number;
  batch: string;
}

/** The export's tables: sealed batches, and which sessions and runs they have counted. */
export class Outbox {
  constructor(private readonly database: Database) {}

  add(time: number, batch: string): void {
    this.database.run('INSERT INTO outbox (time, batch) VALUES (?, ?)', time, batch);
  }

  oldest(): OutboxEntry | undefined {
    const sql = `SELECT id, time, ${checked('batch')} FROM outbox WHERE refusal IS NULL ORDER BY id LIMIT 1`;
    const [row] = this.database.rows<[number, number, string]>(sql);
    return row && { id: row[0], time: row[1], batch: row[2] };
  }

  remove(id: number): void {
    this.database.run('DELETE FROM outbox WHERE id = ?', id);
  }

  setAside(id: number, refusal: string): void {
    this.database.run('UPDATE outbox SET refusal = ? WHERE id = ?', refusal, id);
  }

  isCounted(digest: number): boolean {
    return this.database.value('SELECT 1 FROM counted WHERE digest = ?', digest.toString(36)) !== null;
  }

  addCounted(digests: number[], time: number): void {
    const sql = 'INSERT OR IGNORE INTO counted SELECT value, ? FROM json_each(?)';
    this.database.run(sql, time, JSON.stringify(digests.map((digest) => digest.toString(36))));
  }

  /** Drops what was set aside or counted before `time`. */
  async prune(time: number): Promise<void> {
    const { database } = this;
    const batches =
      'DELETE FROM outbox WHERE id IN (SELECT id FROM outbox WHERE refusal IS NOT NULL AND time < ? LIMIT 1)';
    // One by one, since a batch can be megabytes.
    while (database.transaction(() => database.run(batches, time)) > 0) await yieldToIngest();
    const digests = 'DELETE FROM counted WHERE digest IN (SELECT digest FROM counted WHERE time < ? LIMIT ?)';
    await deleteInSteps(database, (most) => database.run(digests, time, most));
  }
}

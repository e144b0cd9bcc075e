import { entryOf } from '@framewatch/core/maps';
import Libsql from 'libsql';
import { isUtf8 } from 'node:buffer';
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, messageOf, StoreDamagedError, StoreUnavailableError, UserError } from '../errors';
import { DAMAGE_NOTE_FILE, DATABASE_FILE, type FolderLock, lockFolder, syncFolder } from './folder';
import { damageAdvice, inspect, MARK_OPEN, markClosed } from './inspect';
import { hasLog } from './log-file';
import { APPLICATION_ID, MIGRATIONS } from './migrations';
import { isDamage, isUnavailable, withFile } from './sqlite-file';

export { DATABASE_FILE };

/** A backup, which is another process, can hold a lock for a moment. */
const BUSY_WAIT_MS = 250;

/** Bytes are stored as a BLOB. Select one with `hex()`. */
export type SqlValue = string | number | Uint8Array | null;

/**
 * Select all stored text through this. libsql ends the process on text that damage has left invalid, so it comes as
 * bytes, which `rows` and `value` check and decode.
 */
export const checked = (...texts: string[]): string => texts.map((text) => `CAST(${text} AS BLOB)`).join();

/** One SQLite connection, with its statements prepared once. */
export class Database {
  /** Set once damage has been met. From then on nothing is written. */
  damage: StoreDamagedError | null = null;
  private readonly statements = new Map<string, Libsql.Statement>();
  private readonly connection: Libsql.Database;
  private isMarkedOpen = false;
  private isClosed = false;

  private constructor(
    private readonly path: string,
    private readonly lock: FolderLock,
  ) {
    this.connection = new Libsql(path, { timeout: BUSY_WAIT_MS });
  }

  /** Opens or creates the store in a folder. A file that is damaged, not ours or newer than we are is left untouched. */
  static open(folder: string, migrations = MIGRATIONS): Database {
    const path = join(folder, DATABASE_FILE);
    let lock: FolderLock | null = null;
    let database: Database | undefined;
    try {
      lock = lockFolder(folder);
      if (!lock)
        throw new UserError(`Another bridge is using ${folder}. Stop it, or choose another folder with --data.`);
      if (!existsSync(path) && !hasLog(path)) create(path);
      const hasRoomForIndex = inspectAtStart(path, migrations.length);
      database = new Database(path, lock);
      database.configure(hasRoomForIndex);
      database.migrate(migrations);
      return database;
    } catch (error) {
      if (database) database.close();
      else lock?.close();
      throw error instanceof UserError ? error : new UserError(`Cannot open the store ${path}: ${messageOf(error)}`);
    }
  }

  get folder(): string {
    return dirname(this.path);
  }

  /** Rows as arrays, which cost far less to build than objects. */
  rows<Row extends unknown[]>(sql: string, ...values: SqlValue[]): Row[] {
    const rows = this.using(sql, (statement) => statement.raw().all(values) as SqlValue[][]);
    return rows.map((row) => row.map((value) => this.decoded(value)) as Row);
  }

  /** The first column of the first row. */
  value<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value | null {
    const row = this.using(sql, (statement) => statement.raw().get(values) as SqlValue[] | undefined);
    return this.decoded(row?.[0] ?? null) as Value | null;
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    this.markOpenIfPossible();
    return this.using(sql, (statement) => statement.run(values).changes);
  }

  /** Gives how many rows went in, and if any did, the last one's id. */
  insert(sql: string, values: SqlValue[]): { count: number; lastId: number } {
    const { changes, lastInsertRowid } = this.using(sql, (statement) => statement.run(values));
    return { count: changes, lastId: Number(lastInsertRowid) };
  }

  /** Stored JSON. SQLite cannot see damage inside a long value, but this can. */
  parse<Value>(json: string): Value {
    try {
      return JSON.parse(json) as Value;
    } catch {
      throw this.stopWriting(new Error('a stored value is not JSON'));
    }
  }

  /** All or nothing, and on disk when it returns. */
  transaction<Result>(work: () => Result): Result {
    this.requireOpen();
    if (this.damage) throw this.damage;
    if (!this.isMarkedOpen) this.markOpen();
    return this.commit(work);
  }

  /** Copies the write-ahead log into the main file, as far as the disk and a running backup allow. */
  checkpoint(): void {
    if (this.isClosed || this.damage) return;
    // Never TRUNCATE: beside a file that is marked as open, an empty log is a lost one.
    this.ifPossible(() => this.connection.exec('PRAGMA wal_checkpoint(PASSIVE)'));
  }

  close(): void {
    if (this.isClosed) return;
    if (!this.damage) {
      // The first makes room in the log on a full disk. The second is what libsql leaves undone while statements live.
      this.checkpoint();
      this.ifPossible(() => {
        this.commit(() => this.connection.exec(markClosed('main').join(';')));
        this.connection.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      });
    }
    this.isClosed = true;
    // SQLite's own closing would copy the log into a damaged file.
    if (!this.damage) {
      this.statements.clear();
      this.connection.close();
    }
    this.lock.close();
  }

  private decoded(value: SqlValue): SqlValue {
    if (!Buffer.isBuffer(value)) return value;
    if (!isUtf8(value)) throw this.stopWriting(new Error('a stored text is not UTF-8'));
    return value.toString();
  }

  private requireOpen(): void {
    if (this.isClosed) throw new StoreUnavailableError('The store is closed');
  }

  private commit<Result>(work: () => Result): Result {
    try {
      this.connection.exec('BEGIN IMMEDIATE');
      const result = work();
      this.connection.exec('COMMIT');
      return result;
    } catch (error) {
      // After some errors, a full disk among them, SQLite has already rolled back.
      if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
      throw this.explain(error);
    }
  }

  private using<Result>(sql: string, use: (statement: Libsql.Statement) => Result): Result {
    this.requireOpen();
    try {
      return use(entryOf(this.statements, sql, () => this.connection.prepare(sql)));
    } catch (error) {
      // One that failed halfway is not used again.
      this.statements.delete(sql);
      throw this.explain(error);
    }
  }

  private explain(error: unknown): unknown {
    if (isDamage(error)) return this.stopWriting(error);
    if (!isUnavailable(error)) return error;
    return this.damage ?? new StoreUnavailableError('The store cannot be written to', { cause: error });
  }

  private stopWriting(cause: unknown): StoreDamagedError {
    if (this.damage) return this.damage;
    this.damage = new StoreDamagedError(damageAdvice(this.path), { cause });
    try {
      this.connection.exec('PRAGMA query_only = ON');
      writeFileSync(join(this.folder, DAMAGE_NOTE_FILE), `${messageOf(this.damage)}\n`);
    } catch {
      // Without the note, the next bridge finds the damage as this one did.
    }
    return this.damage;
  }

  private ifPossible(write: () => void): void {
    try {
      write();
    } catch (error) {
      if (!(this.explain(error) instanceof StoreUnavailableError)) throw error;
    }
  }

  private markOpen(): void {
    this.commit(() => this.connection.exec(MARK_OPEN.join(';')));
    this.isMarkedOpen = true;
    this.checkpoint();
  }

  /** On a full disk, the mark waits for the first write that succeeds. */
  private markOpenIfPossible(): void {
    if (!this.isMarkedOpen && !this.isClosed) this.ifPossible(() => this.markOpen());
  }

  private configure(hasRoomForIndex: boolean): void {
    // The log's index then stays in memory, which shuts other processes out, a backup among them.
    if (!hasRoomForIndex) this.connection.exec('PRAGMA locking_mode = EXCLUSIVE');
    this.connection.exec('PRAGMA journal_mode = WAL');
    // FULL syncs the log at each commit, and macOS needs fullfsync for a sync to reach the disk.
    this.connection.exec('PRAGMA synchronous = FULL; PRAGMA fullfsync = ON');
    // A statement of many rows keeps a journal of its own.
    this.connection.exec('PRAGMA temp_store = MEMORY');
    // Ids and sessions land all over their indexes. A longer log lets one copy of a page serve many commits.
    this.connection.exec(
      'PRAGMA cache_size = -12000; PRAGMA wal_autocheckpoint = 8000; PRAGMA journal_size_limit = 67108864',
    );
  }

  private migrate(migrations: readonly string[]): void {
    const format = this.value<number>('PRAGMA user_version')!;
    migrations.slice(format).forEach((step, done) => {
      this.transaction(() => this.connection.exec(`${step}; PRAGMA user_version = ${format + done + 1}`));
    });
    this.markOpenIfPossible();
  }
}

/** Under another name first, so that an empty file is always damage and never a start that was cut short. */
function create(path: string): void {
  const fresh = `${path}.new`;
  rmSync(fresh, { force: true });
  withFile(fresh, 'write', (file) => file.run(`PRAGMA store.application_id = ${APPLICATION_ID}`));
  renameSync(fresh, path);
  syncFolder(dirname(path));
}

/** False when the disk has no room for the file in which SQLite indexes the log. The bridge must still start. */
function inspectAtStart(path: string, newestFormat: number): boolean {
  const note = join(dirname(path), DAMAGE_NOTE_FILE);
  const inspection = { newestFormat, isSuspect: existsSync(note) };
  let hasRoom = true;
  try {
    inspect(path, inspection);
    // An inspection without a log has not needed the index.
    if (!hasLog(path)) withFile(path, 'read', (file) => file.value('PRAGMA store.user_version'));
  } catch (error) {
    if (!String(codeOf(error)).startsWith('SQLITE_IOERR_SHM')) throw error;
    inspect(path, { ...inspection, isDiskFull: true });
    hasRoom = false;
  }
  rmSync(note, { force: true });
  return hasRoom;
}

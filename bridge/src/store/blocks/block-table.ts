import { entryOf } from '@framewatch/core/maps';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DamagedBlockError } from '../../errors';
import { checked, type Database } from '../database';
import { BLOCKS_FOLDER } from '../folder';
import { Arena } from './arena';
import { type Block, HISTOGRAM_COLUMNS, NAME_COLUMNS, type Names, NUMBER_COLUMNS, rowAfter } from './block';
import { BlockFile, removeFile, writeBlockFile } from './block-file';
import { bytesOf, decodeNames, decodeNumbers, encodeNames, encodeNumbers } from './codec';
import { CLOCK_COLUMNS, type Selection } from './select';

/** The ids that a stored block stands for, both included. The last is its key. */
export interface Span {
  firstId: number;
  lastId: number;
}

type Row = [firstId: number, lastId: number, file: string | null, deletedHex: string];
const SELECT = `SELECT first_id, last_id, ${checked('file')}, hex(deleted) FROM blocks`;

const deletedIn = ([, , , hex]: Row): Uint8Array | null => (hex ? Buffer.from(hex, 'hex') : null);

function rangeOf(values: Float64Array): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    lowest = Math.min(lowest, values[at]!);
    highest = Math.max(highest, values[at]!);
  }
  return [lowest, highest];
}

/** Once closed, it gives only the columns that have been taken. */
export type StoredBlock = Block & { close(): void };

function blockIn(file: BlockFile, deleted: Uint8Array | null, arena: Arena): StoredBlock {
  const numbers = new Map<string, Float64Array>();
  const names = new Map<string, Names>();
  return {
    deleted,
    numbers: (column) => entryOf(numbers, column, () => decodeNumbers(file.column(column, arena), arena)),
    names: (column) => entryOf(names, column, () => decodeNames(file.column(column, arena), arena)),
    histograms: (column) => {
      const { buffer, byteOffset, length } = file.column(column, arena);
      return new Int32Array(buffer, byteOffset, length / 4);
    },
    close: () => file.close(),
  };
}

/**
 * The blocks on disk: a row and a file each. A row may outlast its file, which is then made anew, so the two need not
 * change together. Call the methods that write in a transaction.
 */
export class BlockTable {
  private readonly folder: string;

  constructor(private readonly database: Database) {
    this.folder = join(database.folder, BLOCKS_FOLDER);
  }

  lastId(): number {
    return this.database.value<number>('SELECT max(last_id) FROM blocks') ?? 0;
  }

  fileBytes(): number {
    return this.database.value<number>('SELECT total(bytes) FROM blocks')!;
  }

  /** The first block that has ids above `after` and may have reports of the period. Its `block` is null if lost. */
  next(after: number, { from, to, clock }: Selection, arena: Arena): (Span & { block: StoredBlock | null }) | null {
    const time = CLOCK_COLUMNS[clock];
    const sql = `${SELECT} WHERE last_id > ? AND max_${time} >= ? AND min_${time} <= ? ORDER BY last_id LIMIT 1`;
    const [row] = this.database.rows<Row>(sql, after, from, to ?? Number.MAX_VALUE);
    return row ? { firstId: row[0], lastId: row[1], block: this.blockOf(row, arena) } : null;
  }

  /** Adds a block, or replaces the one with this span. */
  write({ firstId, lastId }: Span, block: Block): void {
    this.remove(lastId);
    if (block.numbers('id').length === 0) return;
    const file = writeBlockFile(this.folder, lastId, [
      ...NUMBER_COLUMNS.map((column) => encodeNumbers(block.numbers(column))),
      ...NAME_COLUMNS.map((column) => encodeNames(block.names(column))),
      ...HISTOGRAM_COLUMNS.map((column) => bytesOf(block.histograms(column))),
    ]);
    const ranges = [...rangeOf(block.numbers('time')), ...rangeOf(block.numbers('received_at'))];
    this.database.run('INSERT INTO blocks VALUES (?, ?, ?, ?, ?, ?, NULL, ?, ?)', lastId, firstId, ...ranges, ...file);
  }

  /** Marks these reports, whose ids ascend, as deleted. A block with none left is removed. */
  strike(ids: number[]): void {
    const { database } = this;
    for (let at = 0; at < ids.length;) {
      const [row] = database.rows<Row>(`${SELECT} WHERE last_id >= ? ORDER BY last_id LIMIT 1`, ids[at]!);
      if (!row) return;
      const [, lastId, file] = row;
      const own = this.idsOf(row);
      const deleted = deletedIn(row) ?? new Uint8Array(own?.length ?? 1);
      for (; at < ids.length && ids[at]! <= lastId; at++) if (own) deleted[rowAfter(own, ids[at]! - 1)] = 1;
      if (own && !deleted.includes(0)) this.remove(lastId);
      else database.run('UPDATE blocks SET deleted = ?, file = ? WHERE last_id = ?', deleted, own && file, lastId);
    }
  }

  /** A block that still holds the values of deleted reports. */
  firstStruck(): Span | null {
    const [row] = this.database.rows<Row>(`${SELECT} WHERE deleted IS NOT NULL LIMIT 1`);
    return row ? { firstId: row[0], lastId: row[1] } : null;
  }

  /** Removes the files that no row names, as a crash or a restore leaves them. */
  sweep(): void {
    if (!existsSync(this.folder)) return;
    const named = new Set(this.database.rows<[string | null]>(`SELECT ${checked('file')} FROM blocks`).flat());
    for (const name of readdirSync(this.folder)) {
      if (/^\d+-[\da-f]+$/.test(name) && !named.has(name)) removeFile(join(this.folder, name));
    }
  }

  private remove(lastId: number): void {
    const sql = `DELETE FROM blocks WHERE last_id = ? RETURNING ${checked('file')}`;
    const [row] = this.database.rows<[string | null]>(sql, lastId);
    if (row?.[0]) removeFile(join(this.folder, row[0]));
  }

  private blockOf(row: Row, arena: Arena): StoredBlock | null {
    const [, lastId, name] = row;
    const file = name === null ? null : BlockFile.open(this.folder, lastId, name);
    return file && blockIn(file, deletedIn(row), arena);
  }

  private idsOf(row: Row): Float64Array | null {
    const block = this.blockOf(row, new Arena());
    try {
      return block?.numbers('id') ?? null;
    } catch (error) {
      if (error instanceof DamagedBlockError) return null;
      throw error;
    } finally {
      block?.close();
    }
  }
}

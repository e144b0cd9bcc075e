// A block's file: a length and a checksum for each column, and then the columns. Its name holds the checksum of that
// head, so a name stands for one content. SQLite takes several times as long to hand the same bytes over.
import { closeSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, DamagedBlockError, StoreUnavailableError } from '../../errors';
import { hash53 } from '../../hash';
import { syncFile } from '../folder';
import type { Arena } from './arena';
import { type Column, COLUMNS } from './block';

/** A file with other columns is then not taken for one of ours. */
const LAYOUT = hash53(COLUMNS.join());
const PLACES = new Map(COLUMNS.map((column, place) => [column, place]));

const padded = (length: number): number => (length + 15) & ~15;
const HEAD_BYTES = padded(8 * COLUMNS.length);

/** Fletcher's, four words at a time. */
function checksumOf(words: Int32Array): number {
  let low = LAYOUT | 0;
  let high = 0;
  for (let at = 0; at < words.length; at += 4) {
    high = (high + (low = (low + words[at]!) | 0)) | 0;
    high = (high + (low = (low + words[at + 1]!) | 0)) | 0;
    high = (high + (low = (low + words[at + 2]!) | 0)) | 0;
    high = (high + (low = (low + words[at + 3]!) | 0)) | 0;
  }
  return Math.imul(high ^ (high >>> 15), 0x9e3779b1) ^ low;
}

const nameOf = (lastId: number, head: Int32Array): string => `${lastId}-${(checksumOf(head) >>> 0).toString(16)}`;

/** Gives the file's name and size. */
export function writeBlockFile(folder: string, lastId: number, columns: Uint8Array[]): [name: string, bytes: number] {
  const bytes = new Uint8Array(columns.reduce((total, { length }) => total + padded(length), HEAD_BYTES));
  const head = new Int32Array(bytes.buffer, 0, HEAD_BYTES / 4);
  let start = HEAD_BYTES;
  columns.forEach((column, place) => {
    bytes.set(column, start);
    head.set([column.length, checksumOf(new Int32Array(bytes.buffer, start, padded(column.length) / 4))], 2 * place);
    start += padded(column.length);
  });
  const name = nameOf(lastId, head);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), bytes);
    syncFile(join(folder, name));
  } catch (cause) {
    removeFile(join(folder, name));
    throw new StoreUnavailableError(`${folder} cannot be written to`, { cause });
  }
  return [name, bytes.length];
}

/** What cannot be removed now is left for the next start. */
export function removeFile(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // Windows refuses while a virus scanner has the file open.
  }
}

export class BlockFile {
  private readonly head = new Int32Array(HEAD_BYTES / 4);

  private constructor(
    private readonly path: string,
    private descriptor: number | null,
  ) {}

  /** Null when it is missing, or not what its name says. */
  static open(folder: string, lastId: number, name: string): BlockFile | null {
    let file: BlockFile | undefined;
    try {
      file = new BlockFile(join(folder, name), openSync(join(folder, name), 'r'));
      if (file.readInto(file.head, 0) && nameOf(lastId, file.head) === name) return file;
    } catch (error) {
      file?.close();
      if (codeOf(error) !== 'ENOENT') throw error;
    }
    file?.close();
    return null;
  }

  /** A damaged file is removed. */
  column(column: Column, arena: Arena): Uint8Array {
    const { head, path } = this;
    const place = PLACES.get(column)!;
    const length = head[2 * place]!;
    let start = HEAD_BYTES;
    for (let before = 0; before < place; before++) start += padded(head[2 * before]!);

    const bytes = arena.take(padded(length));
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    if (this.readInto(words, start) && checksumOf(words) === head[2 * place + 1]) return bytes.subarray(0, length);
    removeFile(path);
    throw new DamagedBlockError(`A file in ${dirname(path)} was damaged, and will be made anew. No report is lost`);
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }

  private readInto(words: Int32Array, position: number): boolean {
    return readSync(this.descriptor!, words, 0, words.byteLength, position) === words.byteLength;
  }
}

// A block's file: a length and a checksum for each column, and then the columns. Its name holds the checksum of that
// head, so a name stands for one content. SQLite would take five times as long to hand the same bytes over.
import { closeSync, fsyncSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, StoreUnavailableError } from '../../errors';
import { hash53 } from '../../hash';
import { type Column, COLUMNS } from './block';

const HEAD_BYTES = 8 * COLUMNS.length;
/** A file with other columns is then not taken for one of ours. */
const LAYOUT = hash53(COLUMNS.join()) | 0;
const PLACES = new Map(COLUMNS.map((column, place) => [column, place]));

const padded = (length: number): number => (length + 7) & ~7;

/** Fletcher's, as in SQLite's own log. */
function checksumOf(words: Int32Array): number {
  let low = LAYOUT;
  let high = 0;
  for (let at = 0; at < words.length; at += 2) {
    low = (low + words[at]! + high) | 0;
    high = (high + words[at + 1]! + low) | 0;
  }
  return Math.imul(high, 0x9e3779b1) ^ low;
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
    withOpen(join(folder, name), 'w', (descriptor) => {
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    });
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

function withOpen<Result>(path: string, flags: string, use: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** False when the file is missing or ends early. */
function readInto(words: Int32Array, path: string, position: number): boolean {
  try {
    return withOpen(path, 'r', (file) => readSync(file, words, 0, words.byteLength, position)) === words.byteLength;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

/** Bytes that are read into it last until it is used again. */
export class Scratch {
  private buffer = new ArrayBuffer(0);

  words(bytes: number): Int32Array {
    if (this.buffer.byteLength < bytes) this.buffer = new ArrayBuffer(2 * bytes);
    return new Int32Array(this.buffer, 0, bytes / 4);
  }
}

export class BlockFile {
  private constructor(
    private readonly path: string,
    private readonly head: Int32Array,
  ) {}

  /** Null when it is missing, or not what its name says. */
  static open(folder: string, lastId: number, name: string): BlockFile | null {
    const [path, head] = [join(folder, name), new Int32Array(HEAD_BYTES / 4)];
    return readInto(head, path, 0) && nameOf(lastId, head) === name ? new BlockFile(path, head) : null;
  }

  /** A damaged file is removed. */
  column(column: Column, scratch: Scratch): Uint8Array {
    const { head, path } = this;
    const place = PLACES.get(column)!;
    const length = head[2 * place]!;
    let start = HEAD_BYTES;
    for (let before = 0; before < place; before++) start += padded(head[2 * before]!);

    const words = scratch.words(padded(length));
    if (readInto(words, path, start) && checksumOf(words) === head[2 * place + 1])
      return new Uint8Array(words.buffer, 0, length);
    removeFile(path);
    throw new DamagedBlockError(`A file in ${dirname(path)} was damaged, and will be made anew. No report is lost`);
  }
}

export class DamagedBlockError extends StoreUnavailableError {}

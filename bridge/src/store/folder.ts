// The files in a data folder, and who may use them.
import Libsql from 'libsql';
import { closeSync, fsyncSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../errors';

export const DATABASE_FILE = 'framewatch.db';
/** Left by a bridge that met damage, so that the next start checks the whole store. */
export const DAMAGE_NOTE_FILE = 'framewatch.damaged';
/** Holds only what can be made anew from the database. */
export const BLOCKS_FOLDER = 'blocks';
const LOCK_FILE = 'framewatch.lock';

export interface FolderLock {
  close(): void;
}

/** An open transaction on a second file: the system releases it however the process ends. Null when it is taken. */
export function lockFolder(folder: string): FolderLock | null {
  mkdirSync(folder, { recursive: true });
  const lock = new Libsql(join(folder, LOCK_FILE));
  try {
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    if (codeOf(error) === 'SQLITE_BUSY') return null;
    throw error;
  }
}

export function syncFile(path: string, flags = 'r+'): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes new names in the folder last. */
export function syncFolder(folder: string): void {
  try {
    syncFile(folder, 'r');
  } catch {
    // Windows and some network file systems cannot sync a folder.
  }
}

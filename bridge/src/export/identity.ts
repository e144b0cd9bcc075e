// Who the export says that it is, and how a restored store goes on from a past that Prometheus has seen more of.
import { randomUUID } from 'node:crypto';
import { hasTable } from '../store/inspect';
import type { SqliteFile } from '../store/sqlite-file';
import type { Store } from '../store/store';
import { cursorKey } from './cursor';

/** It belongs to the store, not to the process, so a restart goes on writing the same series. */
const INSTANCE_KEY = 'export/instance-id';
/** Takes the instance id's place in what is sealed after a restore. */
export const RESTORED_INSTANCE_KEY = 'export/restored-instance-id';
/** In a copy of a store: by table, the last id that the original is taken to have sealed. */
const COPY_KEY = 'export/copy';

/** Marks a copy, so that it is safe however it is put in place. Gives how many reports it holds unsealed. */
export function noteCopy(file: SqliteFile, resend: boolean): number {
  const numberAt = (key: string): number | undefined =>
    file.value(`SELECT CAST(value AS INTEGER) FROM state WHERE key = '${key}'`);
  // A store that has never exported has nothing to repeat.
  if (numberAt(INSTANCE_KEY) === undefined) return 0;
  const tables = resend ? [] : ['reports', 'events'].filter((table) => hasTable(file, table));
  const lastIds = tables.map((table) => [table, file.value(`SELECT coalesce(max(id), 0) FROM ${table}`)]);
  file.run('REPLACE INTO state VALUES (?, ?)', COPY_KEY, JSON.stringify(Object.fromEntries(lastIds)));
  return file.value(`SELECT count(*) FROM reports WHERE id > ${numberAt(cursorKey('metrics', 'reports')) ?? 0}`)!;
}

/**
 * Gives the instance id. In a restored store, sealed batches and log records go again as they were, and are kept once.
 * What was unsealed is passed over: the original will have sealed it, in intervals that cannot be made again. New
 * points go to new series, where no timestamp has been used.
 */
export function settleIdentity({ database, state }: Store): string {
  const instanceId = state.get<string>(INSTANCE_KEY) ?? randomUUID();
  state.set(INSTANCE_KEY, instanceId);
  const lastIds = state.get<Record<string, number>>(COPY_KEY);
  if (lastIds) {
    database.transaction(() => {
      for (const [table, id] of Object.entries(lastIds)) {
        const key = cursorKey('metrics', table);
        state.set(key, Math.max(id, state.get<number>(key) ?? 0));
      }
      state.set(RESTORED_INSTANCE_KEY, randomUUID());
      state.delete(COPY_KEY);
    });
  }
  return instanceId;
}

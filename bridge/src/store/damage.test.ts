import { finish } from '@framewatch/core/regression';
import { createHash } from 'node:crypto';
import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { StoreDamagedError, UserError } from '../errors';
import { errorEvent, normalisedEvent } from '../testing/events';
import { bridgeForTest, folderForTest, storeForTest } from '../testing/fixtures';
import { normalised } from '../testing/samples';
import { backUp, restore } from './backup';
import { DAMAGE_NOTE_FILE, DATABASE_FILE } from './folder';
import { ALWAYS_CHECKED_BYTES } from './inspect';
import { logOf } from './log-file';
import { withFile } from './sqlite-file';
import { Store } from './store';
import { Tallies } from './tallies';

const PAGE = 4096;
const fileIn = (folder) => join(folder, DATABASE_FILE);
const logIn = (folder) => logOf(fileIn(folder));
const reports = (count) =>
  Array.from({ length: count }, () => normalised({ frames: { times_ms: [10, 20] } }, Date.now()));
const digests = (folder) =>
  [fileIn(folder), logIn(folder)].map(
    (path) => existsSync(path) && createHash('sha1').update(readFileSync(path)).digest('hex'),
  );

/** The folder as a kill would leave it. */
function snapshot(from) {
  const folder = folderForTest();
  copyFileSync(fileIn(from), fileIn(folder));
  if (existsSync(logIn(from))) copyFileSync(logIn(from), logIn(folder));
  return folder;
}

/** Copies of one store: closed with 300 reports, then killed with 350 and with 450, the last 50 in the log alone. */
async function history({ large = false } = {}) {
  const folder = folderForTest();
  const first = Store.open(folder);
  await first.add(reports(300));
  if (large) first.database.run(`CREATE TABLE ballast AS SELECT zeroblob(${ALWAYS_CHECKED_BYTES})`);
  first.close();
  const closed = snapshot(folder);
  const store = storeForTest(folder);
  await store.add(reports(50));
  const earlier = snapshot(folder);
  await store.add(reports(50));
  store.database.checkpoint();
  await store.add(reports(50));
  return { closed, earlier, killed: snapshot(folder) };
}

function zeroPage(folder, which) {
  const page = withFile(fileIn(folder), 'read without the log', (file) =>
    file.value(`SELECT pageno FROM dbstat('store') WHERE ${which}`),
  );
  const descriptor = openSync(fileIn(folder), 'r+');
  writeSync(descriptor, Buffer.alloc(PAGE), 0, PAGE, (page - 1) * PAGE);
  closeSync(descriptor);
}
const zeroReports = (folder) => zeroPage(folder, "name = 'reports' AND pagetype = 'leaf' LIMIT 1 OFFSET 3");
const cut = (bytes) => (folder) => truncateSync(fileIn(folder), statSync(fileIn(folder)).size - bytes);

function expectRefused(folder, message) {
  const before = digests(folder);
  // Twice, since the first look must not leave anything that satisfies the second.
  expect(() => Store.open(folder)).toThrow(UserError);
  expect(() => Store.open(folder)).toThrow(message);
  expect(digests(folder)).toEqual(before);
}

describe.each([{ large: false }, { large: true }])('a store, large: $large', (size) => {
  test('opens whole after a close and after a kill', async () => {
    const folders = Object.values(await history(size));
    expect(folders.map((folder) => storeForTest(folder).reports.lastId())).toEqual([300, 350, 450]);
  });

  test('is refused and left untouched when it is cut short', async () => {
    const { closed, killed } = await history(size);
    const empty = (folder) => truncateSync(fileIn(folder), 0);
    const half = (folder) => cut(Math.floor(statSync(fileIn(folder)).size / PAGE / 2) * PAGE)(folder);
    for (const [from, damages] of [
      [closed, [cut(1), cut(PAGE), half, empty]],
      [killed, [half, empty, (folder) => rmSync(fileIn(folder))]],
    ]) {
      for (const damage of damages) {
        const folder = snapshot(from);
        damage(folder);
        expectRefused(folder, /is damaged, and is left as it is.*framewatch restore/);
      }
    }
  });

  test('is refused without its log, until a restore says to go on', async () => {
    const { killed } = await history(size);
    for (const lose of [rmSync, truncateSync, (path) => writeFileSync(path, Buffer.alloc(statSync(path).size))]) {
      const folder = snapshot(killed);
      lose(logIn(folder));
      expectRefused(folder, /-wal is missing or unreadable/);
      expect(() => backUp(folder, join(folder, 'backup.db'))).toThrow(/-wal is missing/);
    }
    rmSync(logIn(killed));
    restore(fileIn(killed), killed);
    expect(storeForTest(killed).reports.lastId()).toBe(400);
  });

  test('is refused with a log that is older or newer than it', async () => {
    const { closed, earlier, killed } = await history(size);
    const backup = join(folderForTest(), 'backup.db');
    backUp(closed, backup);
    for (const [file, log] of [
      [fileIn(killed), logIn(earlier)],
      [fileIn(closed), logIn(killed)],
      [backup, logIn(killed)],
    ]) {
      const folder = folderForTest();
      copyFileSync(file, fileIn(folder));
      copyFileSync(log, logIn(folder));
      expectRefused(folder, /-wal is left from another copy/);
      renameSync(logIn(folder), join(folder, 'away'));
      expect(restore(fileIn(folder), folder).reports).toBeGreaterThanOrEqual(300);
    }
  });
});

test('a store that was killed in the middle of a checkpoint opens whole, and a large one without being read', async () => {
  const folder = snapshot((await history({ large: true })).closed);
  // Damage that only reading everything would find.
  zeroReports(folder);
  const store = storeForTest(folder);
  const size = statSync(fileIn(folder)).size;
  await store.add(reports(200));
  store.database.checkpoint();
  const killed = snapshot(folder);
  truncateSync(fileIn(killed), size + PAGE + 100);
  expect(storeForTest(killed).reports.after(300)).toHaveLength(200);
});

test('a small store is read whole at the start', async () => {
  const { closed, killed } = await history();
  for (const folder of [closed, killed]) {
    zeroReports(folder);
    expectRefused(folder, /is damaged/);
  }
});

test('zeros inside a long value, which SQLite does not see, are damage too', () => {
  const folder = folderForTest();
  const store = Store.open(folder);
  store.state.set('long', 'x'.repeat(PAGE));
  store.close();
  const copy = snapshot(folder);
  zeroPage(copy, "name = 'state' AND pagetype = 'overflow'");
  expectRefused(copy, /a value in the table state is not JSON/);

  const open = storeForTest(folder);
  open.database.run("UPDATE state SET value = '\"x'");
  expect(() => open.state.get('long')).toThrow(StoreDamagedError);
  expect(() => open.state.set('other', 1)).toThrow(StoreDamagedError);
});

test.each([
  ['reports', 'gpu', (store) => store.reports.after(0)],
  ['reports', 'detail', (store) => store.reports.after(0)],
  ['events', 'event', (store) => store.events.after(0)],
  ['outbox', 'batch', (store) => store.outbox.oldest()],
  ['state', 'value', (store) => store.state.under('')],
  ['state', 'key', (store) => store.state.under('')],
  ['games', 'game', (store) => store.reports.games(1)],
  ['event_versions', 'game', (store) => store.tallies.games(1)],
  ['event_versions', 'version', (store, game) => store.tallies.versions(game, 1)],
  ['sessions', 'session_id', (store, game) => finish(store.tallies.sessions(game, '1', 0))],
  ['sessions', 'version', (store) => new Tallies(store.database, null, 0).deleteArrivedBefore(0)],
  ['events', 'issue', (store, game) => finish(store.tallies.issues(game, '1', 0))],
  ['events', 'session_id', (store, game) => finish(new Tallies(store.database, null, 0).issues(game, '1', 0))],
  ['blocks', 'file', (store) => store.reports.hasAny({ from: 0, clock: 'arrival', where: {} })],
  ['source_maps', 'map', (store) => store.mapFiles.text(1)],
])('bytes that are no text, in %s.%s, are damage and do not end the process', async (table, column, read) => {
  const store = storeForTest();
  const event = normalisedEvent({ ...errorEvent(), version: '1', session_id: 's' });
  await Promise.all([store.add(reports(1)), store.addEvents([event])]);
  store.database.run("INSERT INTO blocks VALUES (1, 1, 0, 0, 0, 0, NULL, '1-a', 0)");
  store.reports.tail.clear();
  store.outbox.add(0, '{}');
  store.mapFiles.put({ game: 'g', version: '1', file: 'a.js' }, '{}', 0);
  store.database.run(`UPDATE OR REPLACE ${table} SET ${column} = CAST(x'22ff22' AS TEXT)`);
  await expect(async () => read(store, event.game)).rejects.toThrow(StoreDamagedError);
});

test('a newer store that was killed keeps its log as it is', async () => {
  const folder = folderForTest();
  storeForTest(folder).database.run('PRAGMA user_version = 999');
  expectRefused(snapshot(folder), 'format 999, from a newer Framewatch');
});

test('damage that a large store meets later stops all writes, and the next start, until a restore', async () => {
  const { closed: data } = await history({ large: true });
  const backup = join(folderForTest(), 'backup.db');
  backUp(data, backup);
  zeroReports(data);
  expect(() => backUp(data, `${backup}2`)).toThrow(/is damaged/);

  const bridge = await bridgeForTest({ data });
  expect(() => bridge.store.reports.after(0)).toThrow(StoreDamagedError);
  const before = digests(data);
  const answers = [await bridge.post({ frames: { times_ms: [10] } }), await bridge.postEvents({ event_type: 'crash' })];
  expect(answers.map(({ status, headers }) => [status, headers.has('retry-after')])).toEqual([
    [503, true],
    [503, true],
  ]);
  expect((await fetch(`${bridge.adminUrl}/readyz`)).status).toBe(503);
  expect(bridge.logged.at(-1).err.message).toMatch(/is damaged.*framewatch restore/);
  await bridge.stop();
  expect(digests(data)).toEqual(before);

  expectRefused(data, /is damaged/);
  restore(backup, data);
  expect(existsSync(join(data, DAMAGE_NOTE_FILE))).toBe(false);
  expect(storeForTest(data).reports.after(0)).toHaveLength(300);
});

import { Random } from '@framewatch/core/random';
import Libsql from 'libsql';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { Cursor } from '../export/cursor';
import { errorEvent, normalisedEvent } from '../testing/events';
import { folderForTest, storeForTest } from '../testing/fixtures';
import { fullReport, normalised } from '../testing/samples';
import { DAY_MS } from '../time';
import { Database, DATABASE_FILE } from './database';
import { MIGRATIONS } from './migrations';
import { appendRow, WRITTEN_COLUMNS } from './report-rows';
import { applyRetention } from './retention';
import { Store } from './store';

const NOW = Date.UTC(2026, 11, 20);
const summaries = (count, receivedAt = NOW, game = 'skyforge') =>
  Array.from({ length: count }, () => normalised({ game, metrics: { avg_fps: 60 } }, receivedAt));

test("a report comes back whole from a copy of a closed store's one file, and its resend is still known", async () => {
  const folder = folderForTest();
  const report = normalised(fullReport({ version: "1'; DROP TABLE reports; --\0 😀\ud800" }));
  const first = Store.open(folder);
  await first.add([report]);
  first.close();

  const copy = folderForTest();
  copyFileSync(join(folder, DATABASE_FILE), join(copy, DATABASE_FILE));
  const second = storeForTest(copy);
  expect(second.reports.after(0)).toEqual([{ ...report, id: 1 }]);
  expect(await second.add([report])).toEqual([]);
});

test('requests of one moment share one synced commit, and are answered only after it', async () => {
  const folder = folderForTest();
  const store = storeForTest(folder);
  const transaction = vi.spyOn(store.database, 'transaction');
  const other = new Libsql(join(folder, DATABASE_FILE));
  const committed = () => other.prepare('SELECT count(*) FROM reports').raw().all([])[0][0];
  const seenAtAnswer = await Promise.all([1, 2, 3].map((count) => store.add(summaries(count)).then(committed)));
  other.close();
  expect(seenAtAnswer).toEqual([6, 6, 6]);
  expect(transaction).toHaveBeenCalledOnce();
  expect(store.database.value('PRAGMA synchronous')).toBe(2);
});

test('each of a batch is stored or known as a duplicate, wherever the duplicates stand', async () => {
  const random = new Random(1);
  const [store, seen, stored] = [storeForTest(), new Set(), []];
  for (const size of [1, 7, 8, 41, 100, 64, 33]) {
    const reports = Array.from({ length: size }, () => {
      const event_id = random.chance(0.2) ? null : `e${random.integer(1, 80)}`;
      return normalised({ game: random.pick(['a', 'b']), event_id, metrics: { avg_fps: 1 + random.uniform() } });
    });
    const fresh = reports.filter(
      ({ game, event_id }) => event_id === null || (!seen.has(game + event_id) && seen.add(game + event_id)),
    );
    expect(await store.add(reports)).toEqual(fresh);
    stored.push(...fresh);
  }
  const inMemory = store.reports.after(0);
  store.reports.tail.clear();
  expect([inMemory, store.reports.after(0)]).toEqual([stored, stored]);
});

test('a small game stays listed after a flood of busier ones, until it is forgotten', async () => {
  const store = storeForTest();
  const send = (game, count, time) =>
    Promise.all([
      store.add(summaries(count, time, game)),
      store.addEvents(Array.from({ length: count }, () => normalisedEvent({ game, event_type: 'x' }, time))),
    ]);
  await send('small', 1, NOW);
  await Promise.all(Array.from({ length: 20 }, (_, junk) => send(`junk ${junk}`, 2, NOW + 1)));
  await send('large', 3, NOW + 2);
  for (const games of [store.reports.games(8), store.tallies.games(8)]) {
    expect([games.length, games[0].game, games.at(-1).game]).toEqual([8, 'large', 'small']);
  }
  const isHeard = () => store.database.value("SELECT count(*) FROM first_heard WHERE game = 'small'");
  await store.reports.deleteGame('small');
  expect(isHeard()).toBe(1);
  await store.tallies.deleteGame('small');
  expect(isHeard()).toBe(0);
});

test('reports leave memory once every follower has read them', async () => {
  const store = storeForTest();
  for (const lastRead of [90, 70]) store.follow({ wake: () => undefined, lastRead: () => lastRead });
  await store.add(summaries(100));
  await new Promise(setImmediate);
  expect([store.reports.inMemoryAfter(69), store.reports.inMemoryAfter(70).length]).toEqual([null, 30]);
});

describe('opening', () => {
  function insertAsOfOld({ database }, report) {
    const values = [];
    appendRow(values, report);
    database.insert(`INSERT INTO reports (${WRITTEN_COLUMNS}) VALUES (${values.map(() => '?')})`, values);
  }

  test('takes a store of format 3 whole, and makes its blocks anew', async () => {
    const folder = folderForTest();
    const report = normalised(fullReport());
    const old = new Store(Database.open(folder, MIGRATIONS.slice(0, 3)));
    insertAsOfOld(old, report);
    old.database.run('INSERT INTO blocks VALUES (1, 1, 0, 9e15, 0, 9e15, NULL)');
    old.database.run("INSERT INTO block_columns VALUES (1, 'id', x'00')");
    old.close();

    const scanned = [];
    await storeForTest(folder).reports.scan({ from: 0, clock: 'arrival', where: {} }, {}, (row) => scanned.push(row));
    expect(scanned).toMatchObject([{ id: 1, session_id: report.session_id, low_1_fps: report.low_1_fps }]);
  });

  test('takes a store of format 1 whole, and adds events to it', async () => {
    const folder = folderForTest();
    const report = normalised(fullReport());
    const old = new Store(Database.open(folder, MIGRATIONS.slice(0, 1)));
    insertAsOfOld(old, report);
    old.state.set('export/cursor/logs', 1);
    old.outbox.add(NOW, '{}');
    old.outbox.addCounted([7], NOW);
    expect(old.database.value('PRAGMA user_version')).toBe(1);
    old.close();

    const store = storeForTest(folder);
    expect(store.reports.after(0)).toEqual([{ ...report, id: 1 }]);
    expect(store.reports.games(5)).toMatchObject([{ reports: 1 }]);
    expect(await store.add([report])).toEqual([]);
    expect(new Cursor(store.state, 'logs', [store.reports], () => undefined).oldest()).toBeUndefined();
    expect([store.outbox.oldest().batch, store.outbox.isCounted(7)]).toEqual(['{}', true]);
    const event = normalisedEvent(errorEvent());
    await store.addEvents([event]);
    expect(store.events.after(0)).toEqual([{ ...event, id: 1 }]);
  });

  test('runs the migrations that a store lacks, and keeps its reports', async () => {
    const folder = folderForTest();
    const store = Store.open(folder);
    await store.add(summaries(2));
    store.close();

    expect(() => Database.open(folder, [...MIGRATIONS, 'DELETE FROM reports; NOT SQL'])).toThrow(
      'Cannot open the store',
    );
    const upgraded = Database.open(folder, [...MIGRATIONS, 'ALTER TABLE reports ADD COLUMN extra DEFAULT 7']);
    expect([upgraded.value('PRAGMA user_version'), upgraded.value('SELECT sum(extra) FROM reports')]).toEqual([
      MIGRATIONS.length + 1,
      14,
    ]);
    upgraded.close();
  });

  const sqlite = (sql) => (path) => {
    const database = new Libsql(path);
    database.exec(sql);
    database.close();
  };
  test.each([
    [
      'from a newer release',
      sqlite('CREATE TABLE t (c); PRAGMA application_id = 0x46525754; PRAGMA user_version = 999'),
      'format 999, from a newer Framewatch',
    ],
    ['of another program', sqlite('CREATE TABLE t (c)'), 'is not a Framewatch store'],
    ['that is damaged', (path) => writeFileSync(path, 'damaged '.repeat(1000)), 'file is not a database'],
  ])('refuses a file %s and leaves it untouched', (_name, create, error) => {
    const folder = folderForTest();
    const path = join(folder, DATABASE_FILE);
    create(path);
    const before = readFileSync(path);
    expect(() => Store.open(folder)).toThrow(error);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test('refuses a folder that another bridge uses', () => {
    const folder = folderForTest();
    storeForTest(folder);
    expect(() => Store.open(folder)).toThrow('Another bridge is using');
  });
});

describe('retention', () => {
  async function agedStore() {
    const store = storeForTest();
    await store.add([...summaries(1201, NOW - 31 * DAY_MS, 'old'), ...summaries(2, NOW - 29 * DAY_MS)]);
    return store;
  }

  test('deletes what arrived too long ago, and a game with nothing left', async () => {
    const store = await agedStore();
    expect(await applyRetention(store, 30, NOW)).toBe(1201);
    expect(store.reports.games(10)).toEqual([{ game: 'skyforge', reports: 2, last_report: NOW - 29 * DAY_MS }]);
  });

  test('keeps everything with 0 days, and what the export still needs', async () => {
    const store = await agedStore();
    expect(await applyRetention(store, 0, NOW)).toBe(0);
    expect(await applyRetention(store, 1, NOW, NOW - 29 * DAY_MS)).toBe(1201);
  });

  test('never leads to an id being used twice', async () => {
    const store = await agedStore();
    await applyRetention(store, 1, NOW);
    await store.add(summaries(1));
    expect(store.reports.lastId()).toBe(1204);
  });
});

test('a scan visits each match once, over many steps, and none that arrived after it began', async () => {
  const store = storeForTest();
  await store.add([...summaries(700), ...summaries(5, NOW, 'other'), ...summaries(600)]);
  const ids = [];
  const scan = store.reports.scan({ from: NOW, clock: 'report', where: { game: ['skyforge'] } }, {}, ({ id }) =>
    ids.push(id),
  );
  await Promise.all([scan, store.add(summaries(3))]);
  expect([ids.length, new Set(ids).size, ids.at(-1)]).toEqual([1300, 1300, 1305]);
});

test('the newest matches are found to within a block', async () => {
  const store = new Store(Database.open(folderForTest()), { reports: 10, bytes: 2 ** 20 });
  await store.add([...summaries(35), ...summaries(10, NOW, 'other')]);
  const filter = { from: 0, clock: 'arrival', where: { game: ['skyforge'] } };
  const ids = await Promise.all([5, 6, 99].map((count) => store.reports.idBeforeNewest(filter, count)));
  store.close();
  expect(ids).toEqual([30, 20, 0]);
});

test("retention drops the export's old records in steps, and keeps unsent batches", async () => {
  const store = storeForTest();
  const { outbox } = store;
  for (const batch of ['refused', 'refused too', 'unsent']) outbox.add(NOW - 8 * DAY_MS, batch);
  for (const id of [1, 2]) outbox.setAside(id, 'no');
  outbox.addCounted([...new Array(1200).keys()], NOW - 8 * DAY_MS);
  outbox.addCounted([5000], NOW);
  await applyRetention(store, 0, NOW);
  const count = (table) => store.database.value(`SELECT count(*) FROM ${table}`);
  expect([count('outbox'), outbox.oldest().batch, count('counted'), outbox.isCounted(5000)]).toEqual([
    1,
    'unsent',
    1,
    true,
  ]);
});

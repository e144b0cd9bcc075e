import { median } from '@framewatch/core/lows';
import { finish } from '@framewatch/core/predict';
import { Random } from '@framewatch/core/random';
import { DIMENSIONS } from '@framewatch/core/report';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { StoreUnavailableError } from '../errors';
import { Database } from '../store/database';
import { Store } from '../store/store';
import { folderForTest } from '../testing/fixtures';
import { normalised } from '../testing/samples';
import { HOUR_MS } from '../time';
import { Distinct } from './distinct';
import { distribution, summary } from './frames';
import { readRows } from './group';
import { hitches } from './hitches';
import { MAX_NAMED_TOTALS } from './named-totals';
import { medianInSteps, sortedInSteps } from './order';
import { passes } from './passes';
import { MAX_VALUES_A_TAG, tags } from './tags';
import { expectedRows, matches } from './testing/oracle';
import { randomReport } from './testing/reports';

const START = Date.UTC(2026, 11, 1);
const READS = { summary, distribution, passes, hitches, tags };
const EVERYTHING = { filter: { from: 0, clock: 'arrival', where: {} }, by: [] };
const times = (count, make) => Array.from({ length: count }, (_, number) => make(number));
const summaryOf = (fields = {}, at = START) => normalised({ metrics: { avg_fps: 60 }, ...fields }, at);

function openStore(reportsABlock, folder = folderForTest()) {
  const store = new Store(Database.open(folder), { reports: reportsABlock, bytes: 2 ** 20 });
  onTestFinished(() => store.close());
  return store;
}

function blockFiles({ database }) {
  const folder = join(database.folder, 'blocks');
  return existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
}

function randomQuery(random, reports) {
  const clock = random.pick(['report', 'arrival']);
  const sample = () => random.pick(reports) ?? summaryOf();
  // The very times of reports, so that both ends are tried.
  const [from, to] = times(2, () => sample()[clock === 'report' ? 'time' : 'received_at']).sort((a, b) => a - b);
  const filtered = DIMENSIONS.filter(() => random.chance(0.07));
  const where = Object.fromEntries(filtered.map((name) => [name, times(2, () => sample()[name] ?? 'unknown')]));
  return {
    filter: { clock, from: random.pick([0, from]), to: random.pick([undefined, to]), where },
    by: [...DIMENSIONS, 'day'].filter(() => random.chance(0.1)),
  };
}

/** What a scan with `detail` gives of a report. */
function scanned(report) {
  const { event_id, frames, tags, run, hardware_as_sent, client, passes, threads, ...plain } = report;
  const average = ({ avg_ms }) => avg_ms;
  return {
    ...plain,
    passes: passes.map((pass) => [pass.name, pass.kind, average(pass)]),
    threads: Object.entries(threads).map(([thread, timing]) => [thread, average(timing)]),
  };
}

test.each(times(8, (seed) => seed))(
  'reads and scans equal their definitions through a history: seed %i',
  async (seed) => {
    const random = new Random(seed);
    const [folder, blockSize] = [folderForTest(), random.pick([3, 7, 16, 50])];
    let [store, kept, lastId, now] = [openStore(blockSize, folder), [], 0, START];
    const restart = () => {
      store.close();
      store = openStore(blockSize, folder);
    };
    const add = async () => {
      // The clock is sometimes set back.
      const reports = times(random.integer(1, 30), () =>
        randomReport(random, (now += random.integer(-1, 3) * HOUR_MS)),
      );
      await store.add(reports);
      kept.push(...reports.map((report) => ({ ...report, id: ++lastId })));
    };
    const retain = async () => {
      const limit = random.pick(kept.slice(0, 40))?.received_at ?? 0;
      await store.reports.deleteArrivedBefore(limit);
      kept = kept.filter(({ received_at }) => received_at >= limit);
    };
    const forget = async () => {
      await store.reports.deleteGame('tidewater');
      kept = kept.filter(({ game }) => game !== 'tidewater');
    };
    const upgrade = () => {
      store.database.run('DELETE FROM blocks');
      restart();
    };
    const loseFile = () => rmSync(random.pick(blockFiles(store)) ?? join(folder, 'none'), { force: true });
    const tidy = () => store.reports.blocks.tidy();

    for (let step = 0; step < 14; step++) {
      const pickChange = () =>
        random.pick([add, add, add, add, retain, forget, restart, upgrade, tidy, tidy, loseFile]);
      for (const change of times(2, pickChange)) await change();
      const query = step % 3 === 0 ? EVERYTHING : randomQuery(random, kept);
      for (const [name, read] of Object.entries(READS)) {
        const { rows } = await readRows(store.reports, query, read);
        const found = new Map(rows.map((row) => [JSON.stringify(query.by.map((key) => row[key])), row]));
        expect([rows.length, found]).toEqual([found.size, expectedRows(kept, query, name)]);
      }
      const ids = [random.integer(0, lastId >> 1), random.integer(lastId >> 1, lastId + 1)];
      const expected = kept.filter(
        (report) => matches(report, query.filter) && report.id > ids[0] && report.id <= ids[1],
      );
      const visited = [];
      await store.reports.scan({ ...query.filter, ids }, { detail: true }, (report) => visited.push(scanned(report)));
      expect(visited).toEqual(expected.map(scanned));
      expect(await store.reports.hasAny({ ...query.filter, ids })).toBe(expected.length > 0);
    }
  },
);

describe('while the store changes', () => {
  const mixed = () => times(45, (number) => summaryOf({ game: number % 2 ? 'gone' : 'kept' }));

  test('a read sees each report once, though blocks are written, struck and remade under it', async () => {
    const store = openStore(10);
    await store.add(mixed());
    const changes = [
      () => store.reports.deleteGame('gone'),
      () => store.reports.blocks.tidy().then(() => store.reports.blocks.tidy()),
      () => store.add(mixed()).then(() => store.reports.blocks.pack()),
    ];
    const ids = [];
    await store.reports.blocks.visit({ ...EVERYTHING.filter, where: { game: ['kept'] } }, async (block, rows) => {
      ids.push(...[...rows].map((row) => block.numbers('id')[row]));
      await changes.shift()?.();
    });
    expect([changes, ids]).toEqual([[], times(23, (number) => 2 * number + 1)]);
  });

  test("a forgotten game's name leaves the blocks, and a deletion during that is not undone", async () => {
    const store = openStore(10);
    await store.add([summaryOf({ game: 'kept' }, START - 1), ...mixed()]);
    await store.reports.blocks.pack();
    await store.reports.deleteGame('gone');
    const mentions = () => blockFiles(store).filter((path) => readFileSync(path).includes('gone')).length;
    expect(mentions()).toBe(4);
    await Promise.all([store.reports.blocks.tidy(), store.reports.deleteArrivedBefore(START)]);
    for (let block = 0; block < 4; block++) await store.reports.blocks.tidy();
    expect(mentions()).toBe(0);
    expect((await readRows(store.reports, EVERYTHING, summary)).rows).toMatchObject([{ reports: 23 }]);
  });

  test('reads go on while no block can be written', async () => {
    const store = openStore(10);
    await store.add(mixed());
    const full = vi.spyOn(store.database, 'transaction').mockImplementation(() => {
      throw new StoreUnavailableError('The disk is full');
    });
    expect((await readRows(store.reports, EVERYTHING, summary)).rows).toMatchObject([{ reports: 45 }]);
    full.mockRestore();
    await store.add(mixed());
    expect((await readRows(store.reports, EVERYTHING, summary)).rows).toMatchObject([{ reports: 90 }]);
    expect(store.database.value('SELECT max(last_id) FROM blocks')).toBe(86);
  });
});

describe("a block's file", () => {
  async function packedStore() {
    const [store, random] = [openStore(10), new Random(1)];
    await store.add(times(25, () => randomReport(random, START)));
    const readAll = () => Promise.all(Object.values(READS).map((read) => readRows(store.reports, EVERYTHING, read)));
    return { store, readAll, expected: await readAll() };
  }

  test('with any byte changed gives no wrong figure, and is made anew', async () => {
    const { store, readAll, expected } = await packedStore();
    const [path] = blockFiles(store);
    const whole = readFileSync(path);
    let refusals = 0;
    for (let place = 0; place < whole.length; place += 131) {
      writeFileSync(path, whole.with(place, whole[place] ^ (1 << (place % 8))));
      const answers = await readAll().catch((error) => {
        expect(error.message).toContain('was damaged, and will be made anew');
        refusals++;
        return readAll();
      });
      expect(answers).toEqual(expected);
    }
    expect(refusals).toBeGreaterThan(5);
  });

  test('that is cut short does not hold up a deletion', async () => {
    const { store } = await packedStore();
    for (const path of blockFiles(store)) writeFileSync(path, readFileSync(path).subarray(0, 430));
    expect(await store.reports.deleteArrivedBefore(START + 1)).toBe(25);
    for (let block = 0; block < 2; block++) await store.reports.blocks.tidy();
    expect([(await readRows(store.reports, EVERYTHING, summary)).rows, store.reports.blocks.fileBytes()]).toEqual([
      [],
      0,
    ]);
  });

  test('that the store does not name is removed, and files of others are left', async () => {
    const { store } = await packedStore();
    const own = blockFiles(store);
    const [stray, foreign] = ['99-abc', 'notes.txt'].map((name) => join(store.database.folder, 'blocks', name));
    for (const path of [stray, foreign]) writeFileSync(path, '');
    await store.reports.blocks.tidy();
    expect(blockFiles(store)).toEqual([...own, foreign]);
  });
});

describe('invented names', () => {
  test('leave the busiest groups whole, and the answer counts what it leaves out', async () => {
    const store = openStore(16);
    const invented = (from) => times(150, (number) => summaryOf({ version: `junk${from + number}` }));
    const real = times(30, (number) => summaryOf({ version: `1.${number % 3}` }));
    await store.add([...invented(0), ...real, ...invented(150)]);
    expect(await readRows(store.reports, { ...EVERYTHING, by: ['version'] }, summary, 3)).toMatchObject({
      rows: ['1.0', '1.1', '1.2'].map((version) => ({ version, reports: 10 })),
      reports_left_out: 300,
    });
  });

  test('of one tag do not crowd out another, and are counted as hidden', async () => {
    const store = openStore(500);
    const tagged = (tags) => summaryOf({ context: { tags } });
    const seeds = times(MAX_VALUES_A_TAG + 50, (seed) => tagged({ seed }));
    await store.add([...seeds, ...seeds, ...times(3, () => tagged({ weapon: 'bow' }))]);
    expect((await readRows(store.reports, EVERYTHING, tags)).rows).toMatchObject([
      { tags: [{ tag: 'weapon', runs: 3 }], hidden: seeds.length },
    ]);
  });

  test('of causes are added up as other', async () => {
    const store = openStore(500);
    const report = (first) =>
      summaryOf({ hitches: times(1000, (number) => ({ ms: 60, cause: `c${first}-${number}` })) });
    await store.add(times(MAX_NAMED_TOTALS / 1000 + 2, report));
    const [{ causes }] = (await readRows(store.reports, EVERYTHING, hitches)).rows;
    expect([causes.length, causes[0].cause, causes[0].hitches]).toEqual([MAX_NAMED_TOTALS + 1, 'other', 2000]);
  });
});

test('a grouping with more combinations than its table holds keeps them apart', async () => {
  const store = openStore(4096);
  await store.add(
    times(900, (number) => summaryOf({ version: `v${number % 300}`, context: { scene_name: `s${number % 450}` } })),
  );
  const { rows } = await readRows(store.reports, { ...EVERYTHING, by: ['version', 'scene'] }, distribution);
  expect([rows.length, rows[3]]).toMatchObject([900, { version: 'v1', scene: 's1', reports: 1 }]);
});

test.each([257, 1000, 70_001, 70_002])('medians and sorts in steps are exact, with %i values', (count) => {
  const random = new Random(count);
  for (const draw of [() => random.normal(), () => random.integer(59, 60), () => 60, (number) => number]) {
    const values = times(count, draw);
    expect(finish(medianInSteps(Float64Array.from(values)))).toBe(median(values));
    const [few, byValue] = [[...values.slice(0, 1000).entries()], (a, b) => a[1] - b[1]];
    expect(finish(sortedInSteps(few, byValue))).toEqual(few.toSorted(byValue));
  }
});

test('each group counts a hash once, however often its tables have grown', () => {
  const random = new Random(1);
  const hashes = times(20_000, () => random.integer(0, 2 ** 21 - 1) * 2 ** 32 + random.integer(0, 2 ** 32 - 1));
  const seen = new Distinct();
  const fresh = (group) => hashes.filter((hash) => seen.add(group, hash)).length;
  expect([0, 1, 0, 4999, 1].map(fresh)).toEqual([20_000, 20_000, 0, 20_000, 0]);
});

import { GAME_METRICS } from '@framewatch/core/metrics';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../time';
import { LABEL_CHARACTERS, LabelBudget, scopeOf } from './label-budget';
import { classOf } from './measurements';
import { SeriesBudget } from './series-budget';
import { Totals } from './totals';

function send(budget, value, witnesses, time = 0) {
  for (const witness of witnesses) budget.notice('scene', 4, value, witness, time);
  return budget.resolve('scene', value);
}

test('half of a cap is open to anything, and the rest needs three different sessions', () => {
  const budget = new LabelBudget();
  const sent = [
    ['a', '1'],
    ['b', '1'],
    ['c', '1111'],
    ['d', '123'],
    ['e', '123'],
    ['f', '123'],
    ['unknown', '1'],
  ];
  expect(sent.map(([value, witnesses]) => send(budget, value, witnesses))).toEqual([
    'a',
    'b',
    'other',
    'd',
    'e',
    'other',
    'unknown',
  ]);
});

test('at the cap, a value that is idle for a day gives way to one that players send', () => {
  const budget = new LabelBudget();
  for (const value of 'abcd') send(budget, value, '123');
  for (const value of 'acd') send(budget, value, '1', 2 * DAY_MS);
  expect([send(budget, 'new', '123', 2 * DAY_MS), budget.resolve('scene', 'a'), budget.resolve('scene', 'b')]).toEqual([
    'new',
    'a',
    'other',
  ]);
});

test('names survive a restart, until they have been idle for two weeks', () => {
  const budget = new LabelBudget();
  send(budget, 'a', '1');
  const restored = (days) =>
    new LabelBudget(JSON.parse(JSON.stringify(budget.save(days * DAY_MS)))).resolve('scene', 'a');
  expect([restored(13), restored(15)]).toEqual(['a', 'other']);
});

/** Fits the labels that are given, and gives those back. */
function fitted(budget, metric, labels, time) {
  const values = budget.fit(
    metric,
    metric.labels.map((label) => labels[label] ?? 'unknown'),
    time,
  );
  return Object.fromEntries(Object.keys(labels).map((label) => [label, values[metric.labels.indexOf(label)]]));
}

test("past a game's cap on series the GPU folds first, then all detail, and last the version", () => {
  const budget = new SeriesBudget(2);
  const fit = (scene, game = 'skyforge', time = 0) =>
    Object.values(fitted(budget, GAME_METRICS.frameTime, { game, version: '1', scene, gpu: 'G' }, time))
      .slice(1)
      .join();
  expect([...'abcda'].map((scene) => fit(scene))).toEqual(['1,a,G', '1,b,G', '1,c,other', '1,other,other', '1,a,G']);
  const late = { game: 'skyforge', version: '2', kind: 'gpu', pass: 'shadows' };
  expect(fitted(budget, GAME_METRICS.passTime, late, 0)).toEqual({ ...late, version: 'other', pass: 'other' });
  expect([fit('d', 'another'), fit('d', 'skyforge', 2 * HOUR_MS)]).toEqual(['1,d,G', '1,d,G']);
});

test('the series of all games have a bound, and a game that comes after a flood still has its reserve', () => {
  const budget = new SeriesBudget(100, 300, 10);
  const fit = (game, name) =>
    fitted(budget, GAME_METRICS.frameTime, { game, version: name, scene: name, gpu: name }, 0);
  const series = new Set();
  for (let game = 0; game < 40; game++) {
    for (let name = 0; name < 500; name++) series.add(JSON.stringify(fit(`junk ${game}`, `${name}`)));
  }
  expect(series.size).toBeLessThanOrEqual(300 + 40 * (2 * 10 + 1));
  expect(fit('skyforge', 'real')).toMatchObject({ version: 'real', scene: 'real', gpu: 'real' });
});

test('long names in every scope keep the saved budget small, also over a restart, and leave a new game its names', () => {
  const flood = (budget, round) => {
    for (let scope = 0; scope < 40 * 50; scope++) {
      for (let value = 0; value < 30; value++) {
        const key = scopeOf('attributes', `junk ${scope % 40}`, `${round} ${scope}`);
        for (const witness of '123') budget.notice(key, 100, `${value}`.padEnd(256, 'x'), witness, 0);
      }
    }
    return budget;
  };
  const budget = flood(new LabelBudget(flood(new LabelBudget(), 1).save(0)), 2);
  expect(JSON.stringify(budget.save(0)).length).toBeLessThan(1.1 * LABEL_CHARACTERS.all);
  budget.notice(scopeOf('version', 'skyforge'), 100, '1.0', 'one', 0);
  expect(budget.resolve(scopeOf('version', 'skyforge'), '1.0')).toBe('1.0');
});

test("wide histograms fold once a game's buckets are spent, no value is lost, and other games keep their names", () => {
  const totals = new Totals(new SeriesBudget(), () => undefined, { each: 5000, all: 5000, reserved: 100 });
  const add = (game, name, value) =>
    totals.add({ metric: GAME_METRICS.customDistribution, values: [game, '1', name, 'none'], value }, 0);
  for (const value of [0.001, 1e6]) for (let name = 0; name < 100; name++) add('junk', `${name}`, value);
  add('junk', 'late', 1);
  add('skyforge', 'real', 1);

  const all = Array.from({ length: totals.size }, (_, series) => totals.take(series));
  const counts = all.map(({ value }) => value.counts);
  expect(counts.flat().length).toBeLessThan(5000 + 2 * 2000);
  expect(counts.flat().reduce((sum, count) => sum + count)).toBe(202);
  expect(all.slice(100).map(({ values }) => `${values[0]} ${values[2]}`)).toEqual(['junk other', 'skyforge real']);
});

test("a run's numbers fall into classes that start at 1, 2 and 5", () => {
  expect([0, 0.9, 1, 4.9, 5, 19, 20, 1000, -30, -0.5].map(classOf).join()).toBe('0,0,1,2,5,10,20,1000,-20,0');
});

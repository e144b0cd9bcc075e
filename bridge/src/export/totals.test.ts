import { histogramOf } from '@framewatch/core/histogram';
import { groupBy } from '@framewatch/core/maps';
import { GAME_METRICS } from '@framewatch/core/metrics';
import { Random } from '@framewatch/core/random';
import { sum } from '@framewatch/core/sums';
import { expect, test } from 'vitest';
import { SeriesBudget } from './series-budget';
import { Totals } from './totals';

const { customCount, customDistribution, customGauge } = GAME_METRICS;
const keyOf = ({ metric, values }) => [metric.otlp, ...values].join();

function measurementsOf(count, random) {
  const amount = () => (random.chance(0.05) ? 0 : random.integer(1, 500));
  const amounts = () => Array.from({ length: random.integer(1, 40) }, amount);
  return Array.from({ length: count }, () => {
    const metric = random.pick([customCount, customDistribution, customGauge]);
    // A few series get hundreds of values, and most get one or two.
    const values = ['game', random.pick(['1', '2']), `name ${Math.floor(400 ** random.uniform())}`, 'none'];
    const form = metric === customDistribution ? random.pick(['number', 'list', 'list', 'histogram']) : 'number';
    const raw = form === 'number' ? [amount()] : form === 'list' ? amounts() : amounts().map((one) => one + 1);
    return { metric, values, raw, value: form === 'number' ? raw[0] : form === 'list' ? raw : histogramOf(raw) };
  });
}

function definedTotal(own) {
  const [{ metric, values }, all] = [own[0], own.flatMap(({ raw }) => raw)];
  if (metric === customGauge) return { metric, values, value: all.at(-1), zeros: 0 };
  if (metric === customCount) return { metric, values, value: sum(all), zeros: 0 };
  const positive = all.filter((one) => one > 0);
  return { metric, values, value: histogramOf(positive), zeros: all.length - positive.length };
}

test.each([1, 300, 20_000])("each series' total is that of its own measurements, among %i", (count) => {
  const measurements = measurementsOf(count, new Random(count));
  const totals = new Totals(new SeriesBudget(), () => expect.unreachable('Nothing should fold'));
  for (const measurement of measurements) totals.add(measurement, 0);
  expect(Array.from({ length: totals.size }, (_, series) => totals.take(series))).toEqual(
    [...groupBy(measurements, keyOf).values()].map(definedTotal),
  );
});

test('values are still counted when there is no more room to keep them one by one', () => {
  const totals = new Totals(new SeriesBudget(), () => expect.unreachable('Nothing should fold'));
  const value = Array.from({ length: 100 }, (_, place) => 100 + place);
  for (let name = 0; name < 3000; name++)
    totals.add({ metric: customDistribution, values: ['game', '1', `${name}`, 'none'], value }, 0);
  const distinct = new Set(Array.from({ length: 3000 }, (_, series) => JSON.stringify(totals.take(series).value)));
  expect([...distinct]).toEqual([JSON.stringify(histogramOf(value))]);
});

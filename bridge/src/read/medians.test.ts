import { median } from '@framewatch/core/lows';
import { finish } from '@framewatch/core/predict';
import { Random } from '@framewatch/core/random';
import { expect, test } from 'vitest';
import { EXACT_UP_TO, ReportMedians } from './medians';

/** Of group 1, beside this many reports of group 0, half of them before it. */
function mediansOf(values, others) {
  const medians = new ReportMedians();
  const addOthers = () => new Float64Array(others / 2).forEach(() => medians.add(0, 1, NaN));
  addOthers();
  for (const value of values) medians.add(1, value, NaN);
  addOthers();
  return finish(medians.of(1));
}

test.each([0.004, 1, 31.9, 60, 128.1, 9e5])('a large group about %d FPS is within 0.4%, and otherwise exact', (fps) => {
  const random = new Random(1);
  for (const spread of [0.001, 0.3]) {
    const values = Array.from({ length: 5000 }, () => fps * random.factor(spread));
    const few = values.slice(0, EXACT_UP_TO.group);
    expect(Math.abs(mediansOf(values, EXACT_UP_TO.read - 2000).median_avg_fps / median(values) - 1)).toBeLessThan(
      0.004,
    );
    expect(mediansOf(values, EXACT_UP_TO.read - 5000).median_avg_fps).toBe(median(values));
    expect(mediansOf(few, 2 * EXACT_UP_TO.read - 500).median_avg_fps).toBe(median(few));
  }
});

test('a steady rate comes back as it was sent, and a figure that no report has is null', () => {
  const values = [...new Array(3000).fill(59.94), 20, 144];
  expect(mediansOf(values, EXACT_UP_TO.read)).toEqual({ median_avg_fps: 59.94, median_low_1_fps: null });
});

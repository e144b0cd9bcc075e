import { MAX_INDEX, mergeHistograms, MIN_INDEX } from '@framewatch/core/histogram';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arena } from './arena';
import { decodeNames, decodeNumbers, encodeNames, encodeNumbers } from './codec';
import { Counts, packHistogram } from './histograms';
import { NameList, WholeList } from './lists';

const SEEDED = { seed: 1, numRuns: 200 };
const EDGES = [1, 254, 255, 256, 65_534, 65_535, 65_536, 2 ** 24, 2 ** 32 - 2, 2 ** 32 - 1];
const wordsOf = (list) => new Int32Array(list.view());

function usedArena() {
  const arena = new Arena();
  arena.take(1000).fill(7);
  arena.clear();
  return arena;
}

test('numbers come back as they were, at the edge of every width', () => {
  const step = fc.constantFrom(NaN, 0, 0.1, 2 ** 32, 2 ** 60, ...EDGES);
  const property = fc.property(fc.constantFrom(0, -5, 1.8e12), fc.array(step, { maxLength: 4 }), (base, steps) => {
    const values = Float64Array.from([NaN, base, ...steps.map((value) => base + value)].slice(steps.length % 3));
    expect(decodeNumbers(new Uint8Array(encodeNumbers(values)), usedArena())).toEqual(values);
  });
  fc.assert(property, SEEDED);
});

test.each([0, 1, 2, 256, 257, 65_537])('a column of %i different names comes back as it was', (count) => {
  const values = Array.from({ length: 2 * count }, (_, entry) => (entry % count === 1 ? null : `"😀${entry % count}`));
  const list = new NameList();
  for (const value of values) list.push(value);
  const { names, codes } = decodeNames(new Uint8Array(encodeNames(list.view())), usedArena());
  expect(JSON.stringify([...codes].map((code) => names[code]))).toBe(JSON.stringify(values));
});

test('packed histograms add up exactly, and can be taken away again', () => {
  const stretch = fc.tuple(fc.constantFrom(0, 0, ...EDGES), fc.constantFrom(1, 2, 11, 12, 13, 16, 254, 1021));
  const histogram = fc
    .tuple(fc.constantFrom(MIN_INDEX, -400, -380, MAX_INDEX - 1301), fc.array(stretch, { maxLength: 5 }))
    .map(([offset, stretches]) => {
      const counts = [256, ...stretches.flatMap(([count, length]) => new Array(length).fill(count)), 1];
      return { offset, counts, sum: 0, max: 0 };
    });
  const property = fc.property(fc.array(histogram, { minLength: 1, maxLength: 4 }), (histograms) => {
    const [list, total] = [new WholeList(), new Counts()];
    const ends = histograms.map((each) => (packHistogram(each, list), list.length));
    ends.forEach((end, at) => total.addPacked(wordsOf(list), ends[at - 1] ?? 0, end, 1));
    total.addPacked(wordsOf(list), 0, ends[0], -1);
    const { offset, counts } = mergeHistograms(histograms.slice(1));
    expect(JSON.stringify(total.used())).toBe(JSON.stringify({ offset, counts }));
  });
  fc.assert(property, SEEDED);
});

test('the largest byte, added a thousand times, spills into no other bucket', () => {
  const [list, total] = [new WholeList(), new Counts()];
  const counts = [255, 255, 65_535, 65_535, 1, 0, 255, 65_535];
  packHistogram({ offset: -400, counts, sum: 0, max: 0 }, list);
  for (let added = 0; added < 1000; added++) total.addPacked(wordsOf(list), 0, list.length, 1);
  expect(total.used()).toEqual({ offset: -400, counts: counts.map((count) => 1000 * count) });
});

import { bucketIndex, MAX_INDEX, MIN_INDEX, SCALE } from './buckets';

/** A set of positive values in exponential buckets. Times are in seconds, as in OTLP and Prometheus. */
export interface Histogram {
  /** The bucket index of `counts[0]`. */
  readonly offset: number;
  /** Whole numbers; the first and last are above zero. Empty when nothing was recorded. */
  readonly counts: readonly number[];
  /** Exact, not read from the buckets. */
  readonly sum: number;
  /** Exact, not read from the buckets. 0 when nothing was recorded. */
  readonly max: number;
}

export const EMPTY_HISTOGRAM: Histogram = { offset: 0, counts: [], sum: 0, max: 0 };

export function countOf(histogram: Histogram): number {
  let total = 0;
  for (const count of histogram.counts) total += count;
  return total;
}

// Shared between calls, and all zero between them, so that a report costs no large allocation.
const scratch = /* @__PURE__ */ new Uint32Array(MAX_INDEX - MIN_INDEX + 1);

/** Each value is divided by `divisor` first. Throws on a value that is not positive and finite. */
export function histogramOf(values: ArrayLike<number>, divisor = 1): Histogram {
  let first = scratch.length;
  let last = -1;
  let sum = 0;
  let max = 0;
  for (let position = 0; position < values.length; position++) {
    const value = values[position]! / divisor;
    if (!(value > 0 && value < Infinity)) {
      scratch.fill(0);
      throw new RangeError(`A histogram takes positive, finite values, but value ${position} is ${values[position]}`);
    }
    const slot = bucketIndex(value) - MIN_INDEX;
    scratch[slot]!++;
    if (slot < first) first = slot;
    if (slot > last) last = slot;
    if (value > max) max = value;
    sum += value;
  }
  if (last < 0) return EMPTY_HISTOGRAM;
  const counts = Array.from(scratch.subarray(first, last + 1));
  scratch.fill(0, first, last + 1);
  return { offset: first + MIN_INDEX, counts, sum, max };
}

export function histogramOfMs(timesMs: ArrayLike<number>): Histogram {
  return histogramOf(timesMs, 1000);
}

/** Adds histograms and single values up. What it is given is never changed. */
export class HistogramSum {
  private offset = 0;
  private counts: number[] = [];
  private sum = 0;
  private max = 0;

  add(histogram: Histogram): this {
    const { offset, counts } = histogram;
    if (counts.length === 0) return this;
    if (this.counts.length === 0) {
      // Many sums get only one, and growing to its size would leave twice as much garbage.
      this.offset = offset;
      this.counts = counts.slice();
    } else {
      this.cover(offset, offset + counts.length);
      const shift = offset - this.offset;
      for (let slot = 0; slot < counts.length; slot++) this.counts[shift + slot]! += counts[slot]!;
    }
    this.sum += histogram.sum;
    this.max = Math.max(this.max, histogram.max);
    return this;
  }

  record(value: number): this {
    if (!(value > 0 && value < Infinity))
      throw new RangeError(`A histogram takes positive, finite values, not ${value}`);
    const index = bucketIndex(value);
    this.cover(index, index + 1);
    this.counts[index - this.offset]!++;
    this.sum += value;
    this.max = Math.max(this.max, value);
    return this;
  }

  total(): Histogram {
    return { offset: this.offset, counts: [...this.counts], sum: this.sum, max: this.max };
  }

  private cover(start: number, end: number): void {
    if (this.counts.length === 0) this.offset = start;
    if (start < this.offset) {
      this.counts = new Array<number>(this.offset - start).fill(0).concat(this.counts);
      this.offset = start;
    }
    while (this.offset + this.counts.length < end) this.counts.push(0);
  }
}

export function mergeHistograms(histograms: Iterable<Histogram>): Histogram {
  const merged = new HistogramSum();
  for (const histogram of histograms) merged.add(histogram);
  return merged.total();
}

/** Brings buckets of scale 6 or finer to scale 6, which is exact, and drops empty buckets at both ends. */
export function fromScale(scale: number, histogram: Histogram): Histogram {
  const { offset, counts, sum, max } = histogram;
  const first = counts.findIndex((count) => count > 0);
  if (first < 0) return EMPTY_HISTOGRAM;
  let last = counts.length - 1;
  while (counts[last] === 0) last--;
  if (scale === SCALE && last - first + 1 === counts.length) return { offset, counts, sum, max };
  const coarse = (slot: number): number => (offset + slot) >> (scale - SCALE);
  const merged = new Array<number>(coarse(last) - coarse(first) + 1).fill(0);
  for (let slot = first; slot <= last; slot++) merged[coarse(slot) - coarse(first)]! += counts[slot]!;
  return { offset: coarse(first), counts: merged, sum, max };
}

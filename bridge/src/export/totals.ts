import { bucketIndex, type Histogram, histogramOf, HistogramSum } from '@framewatch/core/histogram';
import { entryOf } from '@framewatch/core/maps';
import type { GameMetric } from '@framewatch/core/metrics';
import type { Labelled } from './labeller';
import { LooseValues } from './loose-values';
import { type SeriesBudget, withoutNames } from './series-budget';
import { type Series, SeriesIndex } from './series-index';

/**
 * Two values far apart make a histogram of thousands of buckets, so an interval's are bounded: for each game, and for
 * all, past which each still has its reserve.
 */
export const INTERVAL_BUCKETS = { each: 6_000_000, all: 12_000_000, reserved: 100_000 };

/** Most series get few single values in an interval, which take less room than the buckets between them. */
const MOST_LOOSE = { each: 128, all: 2 ** 18 };

/** One series' measurements in an interval. */
export interface Total extends Series {
  value: number | Histogram;
  /** How many of a histogram's values were 0, which has no bucket. */
  zeros: number;
}

// The places in a series' row of figures. A histogram's amount is its zeros, and its buckets run from FIRST to before END.
const [AMOUNT, FIRST, END, CHAIN, SINGLES] = [0, 1, 2, 3, 4];
const ROW = 5;

interface Spending {
  buckets: number;
}
const nothingSpent = (): Spending => ({ buckets: 0 });
const newSum = (): HistogramSum => new HistogramSum();

/** Adds an interval's measurements up to one total for each series. Most have no object until they are asked for. */
export class Totals {
  private readonly index = new SeriesIndex();
  private readonly loose = new LooseValues();
  private readonly sums = new Map<number, HistogramSum>();
  private readonly games = new Map<string, Spending>();
  private figures = new Float64Array(64 * ROW);
  private buckets = 0;

  constructor(
    private readonly budget: SeriesBudget,
    private readonly onFold: () => void,
    private readonly most = INTERVAL_BUCKETS,
  ) {}

  get size(): number {
    return this.index.size;
  }

  add({ metric, values, value }: Labelled, time: number): void {
    if (metric.type !== 'histogram') {
      const at = ROW * this.admit(metric, values, time) + AMOUNT;
      this.figures[at] = (value as number) + (metric.type === 'gauge' ? 0 : this.figures[at]!);
      return;
    }
    const game = entryOf(this.games, values[0]!, nothingSpent);
    const isSpent = game.buckets >= (this.buckets < this.most.all ? this.most.each : this.most.reserved);
    if (isSpent) this.onFold();
    const series = isSpent ? this.numberOf(metric, withoutNames(metric, values)) : this.admit(metric, values, time);
    if (typeof value === 'number') this.record(series, game, value);
    else if (Array.isArray(value)) for (const one of value) this.record(series, game, one);
    else {
      entryOf(this.sums, series, newSum).add(value);
      this.cover(series, game, value.offset, value.offset + value.counts.length);
    }
  }

  /** Of the series with this number, from 0 to before `size`. Take each once: its buckets are let go. */
  take(series: number): Total {
    const { metric, values } = this.index.at(series);
    const amount = this.figures[ROW * series + AMOUNT]!;
    if (metric.type !== 'histogram') return { metric, values, value: amount, zeros: 0 };
    const loose = histogramOf(this.loose.of(this.figures[ROW * series + CHAIN]!));
    const value = this.sums.get(series)?.add(loose).total() ?? loose;
    this.sums.delete(series);
    return { metric, values, value, zeros: amount };
  }

  private admit(metric: GameMetric, wanted: string[], time: number): number {
    const known = this.index.find(metric, wanted);
    if (known !== undefined) return known;
    const values = this.budget.fit(metric, wanted, time);
    if (values !== wanted) this.onFold();
    return this.numberOf(metric, values);
  }

  private numberOf(metric: GameMetric, values: string[]): number {
    const series = this.index.find(metric, values) ?? this.index.add(metric, values);
    if (ROW * series === this.figures.length) {
      const larger = new Float64Array(2 * this.figures.length);
      larger.set(this.figures);
      this.figures = larger;
    }
    return series;
  }

  private record(series: number, game: Spending, value: number): void {
    const { figures, loose } = this;
    const row = ROW * series;
    if (!(value > 0)) return void figures[row + AMOUNT]!++;
    if (figures[row + SINGLES]!++ < MOST_LOOSE.each && loose.length < MOST_LOOSE.all) {
      figures[row + CHAIN] = loose.add(figures[row + CHAIN]!, value);
    } else entryOf(this.sums, series, newSum).record(value);
    const index = bucketIndex(value);
    this.cover(series, game, index, index + 1);
  }

  private cover(series: number, game: Spending, first: number, end: number): void {
    const { figures } = this;
    const row = ROW * series;
    const before = figures[row + END]! - figures[row + FIRST]!;
    figures[row + FIRST] = before === 0 ? first : Math.min(figures[row + FIRST]!, first);
    figures[row + END] = before === 0 ? end : Math.max(figures[row + END]!, end);
    const gained = figures[row + END]! - figures[row + FIRST]! - before;
    game.buckets += gained;
    this.buckets += gained;
  }
}

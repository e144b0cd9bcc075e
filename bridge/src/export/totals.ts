import { bucketIndex, type Histogram, histogramOf, HistogramSum } from '@framewatch/core/histogram';
import type { GameMetric } from '@framewatch/core/metrics';
import { codeOfName, entryOf, mixCodes } from '@framewatch/core/maps';
import type { Labelled } from './labeller';
import { type SeriesBudget, withoutNames } from './series-budget';

/**
 * Two values far apart make a histogram of thousands of buckets, so an interval's are bounded: for each game, and for
 * all, past which each still has its reserve.
 */
export const INTERVAL_BUCKETS = { each: 6_000_000, all: 12_000_000, reserved: 100_000 };

/** Most series get only a few single values in an interval, which take far less room than the buckets between them. */
const MOST_LOOSE = 16;

/** One series' measurements in an interval. */
export interface Total {
  metric: GameMetric;
  /** In the order of the metric's labels. */
  values: string[];
  /** A counter's or a gauge's. */
  amount: number;
  /** A histogram's values are loose until they are summed. */
  summed: HistogramSum | null;
  loose: number[];
  /** How many of a histogram's values were 0, which has no bucket. */
  zeros: number;
}

interface OpenTotal extends Total {
  /** Its buckets run from `first` to before `end`. */
  first: number;
  end: number;
  game: { buckets: number };
  /** Another total with the same hash. */
  next: OpenTotal | undefined;
}

/** Unlike a joined key, this builds no strings. */
function hashOf(metric: GameMetric, values: string[]): number {
  let hash = codeOfName(metric.otlp);
  for (let place = 0; place < values.length; place++) hash = mixCodes(hash, codeOfName(values[place]!));
  return hash;
}

function isOf(total: Total, metric: GameMetric, values: string[]): boolean {
  if (total.metric !== metric) return false;
  for (let place = 0; place < values.length; place++) if (total.values[place] !== values[place]) return false;
  return true;
}

export const histogramIn = ({ summed, loose }: Total): Histogram => summed?.total() ?? histogramOf(loose);

function sumOf(total: Total): HistogramSum {
  if (total.summed) return total.summed;
  total.summed = new HistogramSum().add(histogramOf(total.loose));
  total.loose = [];
  return total.summed;
}

/** Adds an interval's measurements up to one total for each series. */
export class Totals {
  readonly all: Total[] = [];
  private readonly byHash = new Map<number, OpenTotal>();
  private readonly games = new Map<string, OpenTotal['game']>();
  private buckets = 0;

  constructor(
    private readonly series: SeriesBudget,
    private readonly onFold: () => void,
    private readonly most = INTERVAL_BUCKETS,
  ) {}

  add({ metric, values, value }: Labelled, time: number): void {
    let total = this.find(metric, values) ?? this.admit(metric, values, time);
    if (metric.type !== 'histogram') {
      total.amount = (value as number) + (metric.type === 'gauge' ? 0 : total.amount);
      return;
    }
    if (this.isSpent(total.game)) {
      this.onFold();
      total = this.totalOf(metric, withoutNames(metric, total.values));
    }
    if (typeof value === 'number') this.record(total, value);
    else if (Array.isArray(value)) for (const one of value) this.record(total, one);
    else {
      sumOf(total).add(value);
      this.cover(total, value.offset, value.offset + value.counts.length);
    }
  }

  /** Hands all totals over, and holds on to none. */
  takeAll(): Total[] {
    this.byHash.clear();
    return this.all.splice(0);
  }

  private isSpent(game: OpenTotal['game'] | undefined): boolean {
    return game !== undefined && game.buckets >= (this.buckets < this.most.all ? this.most.each : this.most.reserved);
  }

  private find(metric: GameMetric, values: string[]): OpenTotal | undefined {
    let total = this.byHash.get(hashOf(metric, values));
    while (total && !isOf(total, metric, values)) total = total.next;
    return total;
  }

  private admit(metric: GameMetric, wanted: string[], time: number): OpenTotal {
    // `add` counts this fold.
    if (metric.type === 'histogram' && this.isSpent(this.games.get(wanted[0]!))) {
      return this.totalOf(metric, withoutNames(metric, wanted));
    }
    const values = this.series.fit(metric, wanted, time);
    if (values !== wanted) this.onFold();
    return this.totalOf(metric, values);
  }

  private totalOf(metric: GameMetric, values: string[]): OpenTotal {
    const known = this.find(metric, values);
    if (known) return known;
    const hash = hashOf(metric, values);
    const game = entryOf(this.games, values[0]!, () => ({ buckets: 0 }));
    const total: OpenTotal = {
      metric,
      values,
      amount: 0,
      summed: null,
      loose: [],
      zeros: 0,
      first: 0,
      end: 0,
      game,
      next: this.byHash.get(hash),
    };
    this.byHash.set(hash, total);
    this.all.push(total);
    return total;
  }

  private record(total: OpenTotal, value: number): void {
    if (!(value > 0)) return void total.zeros++;
    if (!total.summed && total.loose.length < MOST_LOOSE) total.loose.push(value);
    else sumOf(total).record(value);
    const index = bucketIndex(value);
    this.cover(total, index, index + 1);
  }

  private cover(total: OpenTotal, first: number, end: number): void {
    const before = total.end - total.first;
    total.first = before === 0 ? first : Math.min(total.first, first);
    total.end = before === 0 ? end : Math.max(total.end, end);
    const gained = total.end - total.first - before;
    total.game.buckets += gained;
    this.buckets += gained;
  }
}

import type { Histogram } from '@framewatch/core/histogram';
import { groupBy } from '@framewatch/core/maps';
import type { GameMetric } from '@framewatch/core/metrics';
import type { Total, Totals } from './totals';

/** Even with the widest histograms and longest names, a request then stays under the Collector's 20 MiB. */
const POINTS_PER_BATCH = 1000;

export interface SealedPoint {
  labels: Record<string, string>;
  value: number | Histogram;
  /** How many of a histogram's values were 0, which has no bucket. */
  zeros?: number;
}

/** One OTLP request, complete in itself, so that it is the same whenever and by whichever release it is sent. */
export interface SealedBatch {
  /** Epoch ms. */
  start: number;
  end: number;
  /** In a restored store, the instance id to send it under. */
  instance?: string;
  metrics: Array<Pick<GameMetric, 'otlp' | 'type' | 'unit' | 'help'> & { points: SealedPoint[] }>;
}

/** An interval's totals as requests, made one at a time so that the caller can pause. It uses them up. */
export function* batchesOf(totals: Totals, start: number, end: number): Generator<SealedBatch> {
  for (let first = 0; first < totals.size; first += POINTS_PER_BATCH) {
    const length = Math.min(POINTS_PER_BATCH, totals.size - first);
    const some = Array.from({ length }, (_, place) => totals.take(first + place));
    const byMetric = groupBy(some, ({ metric }) => metric);
    const metrics = [...byMetric].map(([{ otlp, type, unit, help }, own]) => {
      return { otlp, type, unit, help, points: own.map(pointOf) };
    });
    yield { start, end, metrics };
  }
}

function pointOf({ metric, values, value, zeros }: Total): SealedPoint {
  const labels: SealedPoint['labels'] = {};
  metric.labels.forEach((label, place) => (labels[label] = values[place]!));
  return { labels, value, zeros: zeros || undefined };
}

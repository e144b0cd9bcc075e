import { entryOf } from '@framewatch/core/maps';
import { type GameMetric, OTHER } from '@framewatch/core/metrics';
import { hash53 } from '../hash';
import { HOUR_MS } from '../time';
import { LABEL_CAPS } from './label-budget';

/** A series' label values, in the order of its metric's labels. The first is the game. */
type Values = string[];

/** About how long Prometheus keeps a series in memory after its last point. */
const WINDOW_MS = 2 * HOUR_MS;
export const SERIES_PER_GAME = 30_000;
/** Once all games together have this many, each still has its reserve. */
export const SERIES_OF_ALL_GAMES = 150_000;
export const RESERVED_SERIES = 2000;

const FINE_LABELS = ['gpu', 'cpu', 'value', 'attributes', 'route'];
const ALL_DETAIL = [
  ...FINE_LABELS,
  'platform',
  'device_class',
  'gpu_tier',
  'scene',
  'preset',
  'event_type',
  'operation',
];

/** All that a sender can invent, but for the game. The phase stays too, since it has few values. */
const ALL_NAMES = [...ALL_DETAIL, ...Object.keys(LABEL_CAPS), 'from'].filter(
  (name) => !['game', 'phase'].includes(name),
);

/** A number, since the labels of one series can be kilobytes long. */
const seriesKey = (metric: GameMetric, values: Values): number => hash53(`${metric.otlp}\0${values.join('\0')}`);

const fold = ({ labels }: GameMetric, values: Values, names: string[]): Values =>
  values.map((value, place) => (names.includes(labels[place]!) ? OTHER : value));

export const withoutNames = (metric: GameMetric, values: Values): Values => fold(metric, values, ALL_NAMES);

/** The series of one game: whole, without the finest labels, and without any detail. */
type Live = [Set<number>, Set<number>, Set<number>];

/** Capped labels still multiply. This bounds the series that are live at once, for each game and for all. */
export class SeriesBudget {
  private window = 0;
  private total = 0;
  private readonly byGame = new Map<string, Live>();

  constructor(
    private readonly perGame = SERIES_PER_GAME,
    private readonly ofAll = SERIES_OF_ALL_GAMES,
    private readonly reserved = RESERVED_SERIES,
  ) {}

  /** The values themselves while there is room. Each coarser form has room for half as many, and the last needs none. */
  fit(metric: GameMetric, values: Values, time: number): Values {
    const window = Math.floor(time / WINDOW_MS);
    if (window !== this.window) {
      this.byGame.clear();
      this.total = 0;
    }
    this.window = window;

    const live = entryOf(this.byGame, values[0]!, (): Live => [new Set(), new Set(), new Set()]);
    const cap = this.total < this.ofAll ? this.perGame : this.reserved;
    const admit = (candidate: Values, series: Set<number>, most: number): Values | null => {
      const key = seriesKey(metric, candidate);
      if (series.has(key)) return candidate;
      if (series.size >= most) return null;
      series.add(key);
      this.total++;
      return candidate;
    };
    return (
      admit(values, live[0], cap) ??
      admit(fold(metric, values, FINE_LABELS), live[1], cap / 2) ??
      admit(fold(metric, values, ALL_DETAIL), live[2], cap / 2) ??
      withoutNames(metric, values)
    );
  }
}

import { entryOf } from '@framewatch/core/maps';
import { GAME_METRICS, type GameMetric, labelValue } from '@framewatch/core/metrics';
import { DIMENSIONS } from '@framewatch/core/report';
import { isEvent, type Stored } from './cursor';
import { LABEL_CAPS, type LabelBudget, scopeOf } from './label-budget';
import type { Measurement } from './measurements';

export interface Measured {
  item: Stored;
  measurements: Measurement[];
}

export interface Labelled extends Omit<Measurement, 'labels'> {
  /** In the order of the metric's labels. */
  values: string[];
}

const METRICS: GameMetric[] = Object.values(GAME_METRICS);
const EVENT_DIMENSIONS = ['game', 'version', 'platform', 'device_class'];
const isUsed = (name: string): boolean => METRICS.some(({ labels }) => labels.includes(name));
/** The labels that an item's measurements share. An event has only the first. */
const DIMENSION_LABELS = [...new Set([...EVENT_DIMENSIONS, ...DIMENSIONS.filter(isUsed)])];
/** Where each of a metric's labels stands among those, or a place past them for one of the measurement's own. */
const PLACES = new Map(
  METRICS.map((metric) => [metric, metric.labels.map((label) => [...DIMENSION_LABELS, label].indexOf(label))]),
);

/** Each tag or spec has its own cap on values, and each custom metric on attributes. Its name is the label before. */
function ownerOf(label: string, { labels }: GameMetric, before: string): string | null {
  if (label === 'attributes') return before;
  if (label !== 'value') return null;
  return labels.includes('tag') ? `${before}\0` : `\0${before}`;
}

/** Names as sent, with the label values that they have been given. */
type Names = Map<string | null, string>;

interface GameNames {
  game: string;
  /** In the order of `DIMENSION_LABELS`. */
  ofDimensions: Names[];
  /** By label and owner. */
  others: Map<string, Map<string | null, Names>>;
}

const newMap = <Key, Value>(): Map<Key, Value> => new Map();

/** Gives one interval's measurements their bounded label values. Only a name's first sight in it asks the budget. */
export class Labeller {
  private readonly games: Names = new Map();
  private readonly known = new Map<string, GameNames>();
  /** The labels that have folded for the item in hand. */
  private readonly folded: string[] = [];

  constructor(
    private readonly budget: LabelBudget,
    private readonly onFold: (label: string) => void,
  ) {}

  /** What would fold waits for the rest, so that a value's first reports keep its name once it has witnesses. */
  label(items: Stored[], measure: (item: Stored) => Measured, time: number, add: (labelled: Labelled) => void): void {
    const waiting: Measured[] = [];
    for (const item of items) {
      const measured = measure(item);
      const labelled = this.labelOne(measured, time);
      if (this.folded.length > 0) waiting.push(measured);
      else labelled.forEach(add);
    }
    for (const measured of waiting) {
      this.labelOne(measured, time).forEach(add);
      for (const label of this.folded) this.onFold(label);
    }
  }

  private labelOne({ item, measurements }: Measured, time: number): Labelled[] {
    if (this.folded.length > 0) this.folded.length = 0;
    const { game, ofDimensions, others } = this.namesOf(item, time);
    const shared = new Array<string>(DIMENSION_LABELS.length).fill('');
    shared[0] = game;
    for (let place = 1, end = isEvent(item) ? EVENT_DIMENSIONS.length : shared.length; place < end; place++) {
      const [label, names] = [DIMENSION_LABELS[place]!, ofDimensions[place]!];
      const sent = item[label as keyof Stored] as string | null;
      shared[place] = names.get(sent) ?? this.admit(names, label, sent, item, time, game);
    }
    return measurements.map(({ metric, value, labels }) => {
      const values = new Array<string>(metric.labels.length);
      const places = PLACES.get(metric)!;
      for (let position = 0; position < places.length; position++) {
        if (places[position]! < shared.length) {
          values[position] = shared[places[position]!]!;
          continue;
        }
        const label = metric.labels[position]!;
        const sent = labels[label] ?? null;
        const owner = ownerOf(label, metric, values[position - 1]!);
        const names = entryOf(
          entryOf(others, label, newMap<string | null, Names>),
          owner,
          newMap<string | null, string>,
        );
        values[position] = names.get(sent) ?? this.admit(names, label, sent, item, time, game, owner);
      }
      return { metric, value, values };
    });
  }

  private namesOf(item: Stored, time: number): GameNames {
    const game = this.games.get(item.game) ?? this.admit(this.games, 'game', item.game, item, time);
    return entryOf(this.known, game, () => ({
      game,
      ofDimensions: DIMENSION_LABELS.map((): Names => new Map()),
      others: new Map(),
    }));
  }

  private admit(
    names: Names,
    label: string,
    sent: string | null,
    witness: Stored,
    time: number,
    game?: string,
    owner?: string | null,
  ): string {
    const wanted = labelValue(sent);
    const cap = LABEL_CAPS[label];
    if (cap !== undefined) {
      const key = scopeOf(label, game, owner);
      this.budget.notice(key, cap, wanted, witness.session_id ?? `\0${witness.id}`, time);
      const resolved = this.budget.resolve(key, wanted);
      if (resolved !== wanted) {
        this.folded.push(label);
        return resolved;
      }
    }
    names.set(sent, wanted);
    return wanted;
  }
}

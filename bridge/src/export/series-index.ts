import { codeOfName, mixCodes } from '@framewatch/core/maps';
import type { GameMetric } from '@framewatch/core/metrics';

const FIRST_SLOTS = 256;
/** A key is the series' number and metric, and then its label values. */
const HEAD = 2;

export interface Series {
  metric: GameMetric;
  /** In the order of the metric's labels. */
  values: string[];
}

/** Numbers series from 0. A look-up builds no string, and reads two places in memory where a map of objects reads five. */
export class SeriesIndex {
  private readonly keys: Array<number | GameMetric | string> = [];
  private readonly starts: number[] = [];
  /** Pairs of a hash and its key's start plus 1, at most half of them in use. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  /** The measurements of one report share most of their labels, whose codes are then looked up once. */
  private readonly lastValues: string[] = [];
  private readonly lastCodes: number[] = [];

  get size(): number {
    return this.starts.length;
  }

  find(metric: GameMetric, values: string[]): number | undefined {
    const { slots, keys } = this;
    const hash = this.hashOf(metric, values);
    for (let at = (2 * hash) & (slots.length - 1); slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) {
      const start = slots[at + 1]! - 1;
      if (slots[at] === hash && this.isKeyOf(start, metric, values)) return keys[start] as number;
    }
    return undefined;
  }

  /** For a series that `find` has not found. */
  add(metric: GameMetric, values: string[]): number {
    const [number, start] = [this.size, this.keys.length];
    this.starts.push(start);
    this.keys.push(number, metric, ...values);
    if (4 * this.size > this.slots.length) this.grow();
    this.enter(this.hashOf(metric, values), start + 1);
    return number;
  }

  at(number: number): Series {
    const start = this.starts[number]!;
    const values = this.keys.slice(start + HEAD, this.starts[number + 1]) as string[];
    return { metric: this.keys[start + 1] as GameMetric, values };
  }

  private hashOf(metric: GameMetric, values: string[]): number {
    const { lastValues, lastCodes } = this;
    let hash = codeOfName(metric.otlp);
    for (let place = 0; place < values.length; place++) {
      const value = values[place]!;
      if (value !== lastValues[place]) lastCodes[place] = codeOfName((lastValues[place] = value));
      hash = mixCodes(hash, lastCodes[place]!);
    }
    return hash;
  }

  private isKeyOf(start: number, metric: GameMetric, values: string[]): boolean {
    const { keys } = this;
    if (keys[start + 1] !== metric) return false;
    for (let place = 0; place < values.length; place++) if (keys[start + HEAD + place] !== values[place]) return false;
    return true;
  }

  private enter(hash: number, entry: number): void {
    const { slots } = this;
    let at = (2 * hash) & (slots.length - 1);
    while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
    slots[at] = hash;
    slots[at + 1] = entry;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.enter(old[at]!, old[at + 1]!);
  }
}

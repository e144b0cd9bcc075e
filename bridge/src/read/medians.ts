// The typical report, which summaries count towards too.
import type { SummaryRow } from '@framewatch/core/api';
import type { Steps } from '@framewatch/core/predict';
import { NumberList, WholeList } from '../store/blocks/lists';
import { medianInSteps } from './order';
import { PerGroup } from './per-group';

/** In a read of more reports than this, a group with more than this is counted in bins, which do not grow. */
export const EXACT_UP_TO = { read: 2 ** 17, group: 1000 };
/** A float's exponent picks a page, and its next 8 bits a bin, which is at most 0.4% wide. */
const BINS_A_PAGE = 256;

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** For each bin, how many values fell into it, and the bits of one of them. */
class Bins {
  private count = 0;
  private readonly pages = new Array<Uint32Array | undefined>(256);

  add(value: number): void {
    float[0] = value;
    const page = (this.pages[bits[0]! >>> 23] ??= new Uint32Array(2 * BINS_A_PAGE));
    const place = 2 * ((bits[0]! >>> 15) & (BINS_A_PAGE - 1));
    page[place]!++;
    page[place + 1] = bits[0]!;
    this.count++;
  }

  median(): number {
    return (this.valueAt((this.count - 1) >> 1) + this.valueAt(this.count >> 1)) / 2;
  }

  private valueAt(rank: number): number {
    for (const page of this.pages) {
      for (let place = 0; page && place < page.length; place += 2) {
        if ((rank -= page[place]!) >= 0) continue;
        bits[0] = page[place + 1]!;
        // What a 32-bit float holds, so that 59.94 comes back as that.
        return Number(float[0]!.toPrecision(7));
      }
    }
    return NaN;
  }
}

const NO_VALUES = new Float64Array(0);

class Median {
  private values = NO_VALUES;
  private bins: Bins | null = null;

  /** Takes positive values. */
  add(more: Float64Array, mostExact: number): void {
    if (!this.bins && this.values.length + more.length <= mostExact) {
      const joined = new Float64Array(this.values.length + more.length);
      joined.set(this.values);
      joined.set(more, this.values.length);
      this.values = joined;
      return;
    }
    const bins = (this.bins ??= new Bins());
    for (const values of [this.values, more]) for (let at = 0; at < values.length; at++) bins.add(values[at]!);
    this.values = NO_VALUES;
  }

  *result(): Steps<number | null> {
    return this.bins ? this.bins.median() : yield* medianInSteps(this.values);
  }
}

/** One figure of all a read's groups. Values wait in one list and are dealt out together, which spares trips to memory. */
class Figure {
  private readonly groups = new WholeList();
  private readonly values = new NumberList();
  private readonly medians = new PerGroup(() => new Median());
  private groupCount = 0;
  private mostExact = Infinity;
  private sorted = NO_VALUES;

  add(group: number, value: number): void {
    if (Number.isNaN(value)) return;
    if (this.values.length === EXACT_UP_TO.read) {
      this.mostExact = EXACT_UP_TO.group;
      this.deal();
    }
    this.groups.push(group);
    this.values.push(value);
    if (group >= this.groupCount) this.groupCount = group + 1;
  }

  of(group: number): Steps<number | null> {
    if (this.values.length > 0) this.deal();
    return this.medians.at(group).result();
  }

  /** A counting sort. */
  private deal(): void {
    const [groups, values] = [this.groups.view(), this.values.view()];
    if (this.sorted.length < values.length) this.sorted = new Float64Array(values.length);
    const { sorted } = this;
    const ends = new Uint32Array(this.groupCount + 1);
    for (let at = 0; at < groups.length; at++) ends[groups[at]! + 1]!++;
    for (let group = 1; group < ends.length; group++) ends[group]! += ends[group - 1]!;
    for (let at = 0; at < groups.length; at++) sorted[ends[groups[at]!]!++] = values[at]!;
    for (let group = 0, start = 0; group < this.groupCount; start = ends[group++]!) {
      if (ends[group]! > start) this.medians.at(group).add(sorted.subarray(start, ends[group]), this.mostExact);
    }
    this.groups.length = this.values.length = 0;
  }
}

export class ReportMedians {
  private readonly averages = new Figure();
  private readonly lows = new Figure();

  /** NaN for a figure that the report lacks. */
  add(group: number, averageFps: number, lowFps: number): void {
    this.averages.add(group, averageFps);
    this.lows.add(group, lowFps);
  }

  *of(group: number): Steps<Pick<SummaryRow, 'median_avg_fps' | 'median_low_1_fps'>> {
    return { median_avg_fps: yield* this.averages.of(group), median_low_1_fps: yield* this.lows.of(group) };
  }
}

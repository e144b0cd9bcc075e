// The typical report, which summaries count towards too.
import type { SummaryRow } from '@framewatch/core/api';
import type { Steps } from '@framewatch/core/predict';
import { NumberList } from '../store/blocks/lists';
import { medianInSteps } from './order';

/** Once a read has kept this many reports' figures, a group with this many is counted in bins, which do not grow. */
export const EXACT_UP_TO = { read: 200_000, group: 1024 };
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

class Median {
  private values: NumberList | null = new NumberList();
  private bins: Bins | null = null;

  /** Takes a positive value, or NaN for none. */
  add(value: number, isCrowded: boolean): void {
    if (Number.isNaN(value)) return;
    if (this.bins) return this.bins.add(value);
    this.values!.push(value);
    if (!isCrowded || this.values!.length < EXACT_UP_TO.group) return;
    this.bins = new Bins();
    for (const kept of this.values!.view()) this.bins.add(kept);
    this.values = null;
  }

  *result(): Steps<number | null> {
    return this.bins ? this.bins.median() : yield* medianInSteps(this.values!.view());
  }
}

/** One group's. All those of a read share `tally`. */
export class ReportMedians {
  private readonly average = new Median();
  private readonly low = new Median();

  constructor(private readonly tally: { reports: number }) {}

  add(averageFps: number, lowFps: number): void {
    const isCrowded = ++this.tally.reports > EXACT_UP_TO.read;
    this.average.add(averageFps, isCrowded);
    this.low.add(lowFps, isCrowded);
  }

  *figures(): Steps<Pick<SummaryRow, 'median_avg_fps' | 'median_low_1_fps'>> {
    return { median_avg_fps: yield* this.average.result(), median_low_1_fps: yield* this.low.result() };
  }
}

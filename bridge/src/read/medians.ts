import type { SummaryRow } from '@framewatch/core/api';
import type { Steps } from '@framewatch/core/predict';
import type { Block } from '../store/blocks/block';
import { medianInSteps } from './order';

/** A report's place is its block's number in the high bits, and its position among that block's rows in these. */
const ROW_BITS = 16;
const ROW_MASK = (1 << ROW_BITS) - 1;
const PLACES_A_STEP = 2 ** 15;

interface Figures {
  values: Float64Array;
  count: number;
}

function gather(blocks: Float64Array[], places: Uint32Array, averages: Figures, lows: Figures): void {
  for (let at = 0; at < places.length; at++) {
    const pairs = blocks[places[at]! >>> ROW_BITS]!;
    const place = 2 * (places[at]! & ROW_MASK);
    if (!Number.isNaN(pairs[place])) averages.values[averages.count++] = pairs[place]!;
    if (!Number.isNaN(pairs[place + 1])) lows.values[lows.count++] = pairs[place + 1]!;
  }
}

/** The typical report, which summaries count towards too. Figures are kept once, however many groups a report is in. */
export class ReportMedians {
  /** For each block, each report's average and then its low, so that one trip to memory brings both. */
  private readonly blocks: Float64Array[] = [];
  private scratch = new Float64Array(0);

  /** Keeps these rows' figures. Gives the place of the first, from which those of the others count up. */
  keep(block: Block, rows: Uint32Array): number {
    const [averages, lows] = [block.numbers('avg_fps'), block.numbers('low_1_fps')];
    const pairs = new Float64Array(2 * rows.length);
    for (let at = 0; at < rows.length; at++) {
      pairs[2 * at] = averages[rows[at]!]!;
      pairs[2 * at + 1] = lows[rows[at]!]!;
    }
    return (this.blocks.push(pairs) - 1) * 2 ** ROW_BITS;
  }

  *of(places: Uint32Array): Steps<Pick<SummaryRow, 'median_avg_fps' | 'median_low_1_fps'>> {
    if (this.scratch.length < 2 * places.length) this.scratch = new Float64Array(2 * places.length);
    const averages = { values: this.scratch, count: 0 };
    const lows = { values: this.scratch.subarray(places.length), count: 0 };
    for (let from = 0; from < places.length; from += PLACES_A_STEP) {
      gather(this.blocks, places.subarray(from, from + PLACES_A_STEP), averages, lows);
      yield;
    }
    return {
      median_avg_fps: yield* medianInSteps(averages.values.subarray(0, averages.count)),
      median_low_1_fps: yield* medianInSteps(lows.values.subarray(0, lows.count)),
    };
  }
}

import type { DistributionRow, SummaryRow } from '@framewatch/core/api';
import { histogramFigures } from '@framewatch/core/lows';
import { startOf } from '../store/blocks/block';
import { Counts } from '../store/blocks/histograms';
import { Distinct } from './distinct';
import type { Read } from './group';
import { ReportMedians } from './medians';
import { PerGroup } from './per-group';

export const distribution: Read<DistributionRow> = () => {
  const pooled = new PerGroup(() => ({ counts: new Counts(), sum: 0, max: 0 }));
  return {
    add(block, rows, groups) {
      const [packed, ends] = [block.histograms('frames'), block.numbers('frames_end')];
      const [sums, maxima] = [block.numbers('frames_sum'), block.numbers('frames_max')];
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at]!;
        const frames = pooled.at(groups[at]!);
        frames.counts.addPacked(packed, startOf(ends, row), ends[row]! | 0, 1);
        frames.sum += sums[row]!;
        frames.max = Math.max(frames.max, maxima[row]!);
      }
    },
    *row(group, reports) {
      yield;
      const { counts, sum, max } = pooled.at(group);
      return { reports, histogram: { ...counts.used(), sum, max } };
    },
  };
};

export const summary: Read<SummaryRow> = () => {
  const pooled = distribution();
  const medians = new ReportMedians();
  const seen = new Distinct();
  const sessionCounts = new PerGroup(() => ({ count: 0 }));
  return {
    add(block, rows, groups) {
      pooled.add(block, rows, groups);
      const [averages, lows] = [block.numbers('avg_fps'), block.numbers('low_1_fps')];
      const sessions = block.numbers('session_key');
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at]!;
        const group = groups[at]!;
        medians.add(group, averages[row]!, lows[row]!);
        if (!Number.isNaN(sessions[row]) && seen.add(group, sessions[row]!)) sessionCounts.at(group).count++;
      }
    },
    *row(group, reports) {
      const sessions = sessionCounts.at(group).count;
      const { frames, avg_fps, low_1_fps, low_01_fps } = histogramFigures(
        (yield* pooled.row(group, reports)).histogram,
      );
      return { reports, sessions, frames, avg_fps, low_1_fps, low_01_fps, ...(yield* medians.of(group)) };
    },
  };
};

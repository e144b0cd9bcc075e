import type { PassesRow, PassFigures, PassStack } from '@framewatch/core/api';
import { bucketsOf, LOW_1_QUANTILE, valueAtQuantile } from '@framewatch/core/lows';
import type { Steps } from '@framewatch/core/predict';
import { BOUNDS, PASS_KINDS, type PassKind, THREADS } from '@framewatch/core/report';
import { type Block, startOf } from '../store/blocks/block';
import { Counts } from '../store/blocks/histograms';
import type { Read } from './group';
import { NamedTotals } from './named-totals';
import { sortedInSteps } from './order';
import { PerGroup } from './per-group';

interface PassTotal {
  ms: number;
  times: Counts;
}

interface StackTotal {
  kind: PassKind;
  reports: number;
  frameMs: number;
  passes: Map<string | null, PassTotal>;
}

interface GroupTotal {
  /** In the order of PASS_KINDS, THREADS and BOUNDS. */
  stacks: StackTotal[];
  threads: Array<{ ms: number; reports: number }>;
  bound: number[];
}

function addPasses(
  block: Block,
  rows: Uint32Array,
  totalAt: (at: number) => GroupTotal,
  named: NamedTotals<PassTotal>,
): void {
  const { names, codes } = block.names('pass_name');
  if (codes.length === 0) return;
  const [ends, kinds, ms] = [block.numbers('passes_end'), block.numbers('pass_kind'), block.numbers('pass_avg_ms')];
  const [packed, packedEnds] = [block.histograms('pass_times'), block.numbers('pass_times_end')];
  const averages = block.numbers('avg_fps');
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    if (Number.isNaN(averages[row])) continue;
    const { stacks } = totalAt(at);
    let kindsSeen = 0;
    for (let item = startOf(ends, row); item < ends[row]!; item++) {
      const kind = kinds[item]! | 0;
      const stack = stacks[kind]!;
      if ((kindsSeen & (1 << kind)) === 0) {
        kindsSeen |= 1 << kind;
        stack.reports++;
        stack.frameMs += 1000 / averages[row]!;
      }
      const pass = named.of(stack.passes, names[codes[item]!]!);
      pass.ms += ms[item]!;
      pass.times.addPacked(packed, startOf(packedEnds, item), packedEnds[item]! | 0, 1);
    }
  }
}

function addThreads(block: Block, rows: Uint32Array, totalAt: (at: number) => GroupTotal): void {
  const times = THREADS.map((thread) => block.numbers(`${thread}_thread_ms`));
  const bounds = block.numbers('bound');
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    const { threads, bound } = totalAt(at);
    for (let thread = 0; thread < times.length; thread++) {
      const ms = times[thread]![row]!;
      if (Number.isNaN(ms)) continue;
      threads[thread]!.ms += ms;
      threads[thread]!.reports++;
    }
    if (!Number.isNaN(bounds[row])) bound[bounds[row]! | 0]!++;
  }
}

function* stackOf({ kind, reports, frameMs, passes: totals }: StackTotal): Steps<PassStack> {
  const figures: PassFigures[] = [];
  for (const [name, { ms, times }] of totals) {
    const tail = valueAtQuantile(bucketsOf({ ...times.used(), sum: 0, max: 0 }), LOW_1_QUANTILE);
    figures.push({ name: name!, avg_ms: ms / reports, p99_ms: tail === null ? null : 1000 * tail });
    yield;
  }
  const sorted = yield* sortedInSteps(figures, (left, right) => right.avg_ms - left.avg_ms);
  return { kind, reports, frame_ms: frameMs / reports, passes: sorted };
}

export const passes: Read<PassesRow> = () => {
  const named = new NamedTotals<PassTotal>(() => ({ ms: 0, times: new Counts() }));
  const totals = new PerGroup<GroupTotal>(() => ({
    stacks: PASS_KINDS.map((kind) => ({ kind, reports: 0, frameMs: 0, passes: new Map() })),
    threads: THREADS.map(() => ({ ms: 0, reports: 0 })),
    bound: BOUNDS.map(() => 0),
  }));
  return {
    add(block, rows, groups) {
      const totalAt = (at: number): GroupTotal => totals.at(groups[at]!);
      addPasses(block, rows, totalAt, named);
      addThreads(block, rows, totalAt);
    },
    *row(group, reports) {
      const { stacks, threads, bound } = totals.at(group);
      const row: PassesRow = { reports, stacks: [], threads: {}, bound: {} };
      for (const stack of stacks) if (stack.reports > 0) row.stacks.push(yield* stackOf(stack));
      threads.forEach(({ ms, reports: timed }, thread) => {
        if (timed > 0) row.threads[THREADS[thread]!] = { avg_ms: ms / timed, reports: timed };
      });
      bound.forEach((count, limit) => {
        if (count > 0) row.bound[BOUNDS[limit]!] = count;
      });
      return row;
    },
  };
};

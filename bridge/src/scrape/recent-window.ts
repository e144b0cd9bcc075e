import { labelValue, OTHER } from '@framewatch/core/metrics';
import { GAMEPLAY } from '@framewatch/core/report';
import { groupRows } from '../read/grouping';
import { type Block, startOf } from '../store/blocks/block';
import type { ReportFilter, Reports } from '../store/reports';
import { MINUTE_MS } from '../time';
import { RecentFigures } from './recent-figures';

const WINDOW_MS = 15 * MINUTE_MS;
export const LABELS = ['game', 'version', 'scene', 'gpu_tier'] as const;
const REST = LABELS.map(() => OTHER).join('\0');
const GAMEPLAY_BY_ARRIVAL = { clock: 'arrival', where: { phase: [GAMEPLAY] } } satisfies Partial<ReportFilter>;

/** Running sums of the last minutes. Each move adds the reports that have come and takes out those that have left. */
export class RecentWindow {
  /** By the labels' values, joined with NUL. */
  private groups = new Map<string, RecentFigures>();
  /** The sums hold the reports that arrived since `from`, up to `lastId`. Null while they cannot be trusted. */
  private held: { from: number; lastId: number; deletions: number } | null = null;

  /** The busiest `maxGroups` keep their names, and the rest are added up as one. */
  constructor(
    private readonly reports: Reports,
    private readonly maxGroups: number,
  ) {}

  /** One call at a time. */
  async moveTo(now: number): Promise<ReadonlyMap<string, RecentFigures>> {
    const { blocks, deletions } = this.reports;
    const next = { from: now - WINDOW_MS, lastId: this.reports.lastId(), deletions: deletions.count };
    const { held } = this;
    const isIntact = (): boolean => deletions.count === held!.deletions || deletions.latestArrival < held!.from;
    this.held = null;

    let after = 0;
    if (held && isIntact() && next.from >= held.from && next.from - held.from < WINDOW_MS / 2) {
      const left: ReportFilter = { ...GAMEPLAY_BY_ARRIVAL, from: held.from, to: next.from - 1, ids: [0, held.lastId] };
      await blocks.visit(left, (block, rows) => this.add(block, rows, -1));
      if (isIntact()) after = held.lastId;
    }
    if (after === 0) this.groups = new Map();
    for (const [key, { reports }] of this.groups) if (reports === 0) this.groups.delete(key);

    await blocks.visit({ ...GAMEPLAY_BY_ARRIVAL, from: next.from, ids: [after, next.lastId] }, (block, rows) => {
      this.add(block, rows, 1);
      if (this.groups.size > 2 * this.maxGroups) this.groups = this.busiest();
    });
    this.held = next;
    return this.busiest();
  }

  private busiest(): Map<string, RecentFigures> {
    const named = [...this.groups].filter(([key]) => key !== REST);
    if (named.length <= this.maxGroups) return this.groups;
    named.sort((left, right) => right[1].reports - left[1].reports);
    const rest = new RecentFigures(0);
    for (const [, figures] of named.slice(this.maxGroups)) rest.absorb(figures);
    if (this.groups.has(REST)) rest.absorb(this.groups.get(REST)!);
    return new Map([...named.slice(0, this.maxGroups), [REST, rest]]);
  }

  private add(block: Block, rows: Uint32Array, sign: 1 | -1): void {
    const { keys, groups } = groupRows(block, rows, LABELS, 'arrival');
    const [ids, averages, lows] = [block.numbers('id'), block.numbers('avg_fps'), block.numbers('low_1_fps')];
    const [packed, ends, sums] = [block.histograms('frames'), block.numbers('frames_end'), block.numbers('frames_sum')];
    const found = keys.map((values) => {
      const key = values.map(labelValue).join('\0');
      if (sign > 0 && !this.groups.has(key)) this.groups.set(key, new RecentFigures(key === REST ? 0 : ids[rows[0]!]!));
      return this.groups.get(key);
    });
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at]!;
      const own = found[groups[at]!];
      const figures = own && ids[row]! >= own.firstId ? own : this.groups.get(REST)!;
      figures.reports += sign;
      figures.seconds += sign * sums[row]!;
      figures.frames.addPacked(packed, startOf(ends, row), ends[row]! | 0, sign);
      figures.averages.add(averages[row]!, sign);
      figures.lows.add(lows[row]!, sign);
    }
  }
}

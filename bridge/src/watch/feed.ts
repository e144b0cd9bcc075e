import { ReleaseEvidence, startingShares, WORTH_ANOTHER_START } from '@framewatch/core/regression';
import { GAMEPLAY } from '@framewatch/core/report';
import { reportReader } from '../store/blocks/unpack';
import type { ReportFilter, Reports } from '../store/reports';

const ROWS_BETWEEN_CLOCKS = 128;
/** Without session ids a sample is one of machines, which are few. So a version with many such reports starts whole. */
const ANONYMOUS_WEIGHT = -10;
/** Invented versions past these are not counted, and start whole. */
const MOST_COUNTED_VERSIONS = 10_000;

/**
 * Gives each game's evidence its reports, in order of arrival. Most of a large game's are outside its sample, and are
 * counted from their columns alone. `afterBlock` is called every few thousand.
 */
export function feed(
  reports: Reports,
  filter: ReportFilter,
  evidenceOf: (game: string) => ReleaseEvidence | undefined,
  afterBlock?: () => void,
): Promise<void> {
  return reports.blocks.visit(filter, async (block, rows, slices) => {
    const reportAt = reportReader(block, true);
    const [games, versions, phases] = [block.names('game'), block.names('version'), block.names('phase')];
    const [draws, lows, times] = [block.numbers('session_draw'), block.numbers('low_1_fps'), block.numbers('time')];
    const evidences = games.names.map((game) => evidenceOf(game!));
    const gameplay = phases.names.indexOf(GAMEPLAY);
    const take = (from: number, to: number): void => {
      for (let at = from; at < to; at++) {
        const row = rows[at]!;
        const evidence = evidences[games.codes[row]!]!;
        const version = versions.names[versions.codes[row]!] as string | null;
        const isJudged = phases.codes[row] === gameplay && version !== null && lows[row]! > 0;
        if (!isJudged || !evidence.passOver(version, draws[row]!, times[row]!)) evidence.add(reportAt(row));
      }
    };
    for (let from = 0; from < rows.length; from += ROWS_BETWEEN_CLOCKS) {
      if (slices.isOver()) await slices.next();
      take(from, Math.min(from + ROWS_BETWEEN_CLOCKS, rows.length));
    }
    afterBlock?.();
  });
}

/** Each version's gameplay reports. */
async function countByVersion(reports: Reports, filter: ReportFilter): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  await reports.blocks.visit({ ...filter, where: { ...filter.where, phase: [GAMEPLAY] } }, (block, rows) => {
    const [{ names, codes }, draws] = [block.names('version'), block.numbers('session_draw')];
    const own = new Float64Array(names.length);
    for (const row of rows) own[codes[row]!]! += Number.isNaN(draws[row]) ? ANONYMOUS_WEIGHT : 1;
    names.forEach((name, code) => {
      if (name === null || !own[code] || (counts.size >= MOST_COUNTED_VERSIONS && !counts.has(name))) return;
      counts.set(name, (counts.get(name) ?? 0) + own[code]);
    });
  });
  for (const [name, count] of counts) if (count <= 0) counts.delete(name);
  return counts;
}

/** New evidence of one game's reports. `onStart` gets it while it is empty, and again if it is gathered again. */
export async function gather(
  reports: Reports,
  filter: ReportFilter,
  mostBytes: number,
  hooks: { onStart?: (evidence: ReleaseEvidence) => void; afterBlock?: () => void } = {},
): Promise<ReleaseEvidence> {
  const counts = await countByVersion(reports, filter);
  for (let generosity = 1; ;) {
    const evidence = new ReleaseEvidence(mostBytes, startingShares(counts, generosity * mostBytes));
    hooks.onStart?.(evidence);
    await feed(reports, filter, () => evidence, hooks.afterBlock);
    const spare = evidence.settle();
    if (spare < WORTH_ANOTHER_START) return evidence;
    generosity *= spare;
  }
}

import type { ReleaseEvidence } from '@framewatch/core/regression';
import { GAMEPLAY } from '@framewatch/core/report';
import { reportReader } from '../store/blocks/unpack';
import type { ReportFilter, Reports } from '../store/reports';

const ROWS_BETWEEN_CLOCKS = 128;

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

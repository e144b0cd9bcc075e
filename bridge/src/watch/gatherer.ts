import { groupBy } from '@framewatch/core/maps';
import { keepWithin, MOST_EVIDENCE_BYTES, ReleaseEvidence } from '@framewatch/core/regression';
import { DEFAULT_RANGE_MS } from '../read/query';
import { yieldToIngest } from '../slices';
import type { ReportFilter, Reports } from '../store/reports';
import { DAY_MS, HOUR_MS } from '../time';
import { feed, gather } from './feed';
import { inTurns } from './turns';

export const MAX_WATCHED_GAMES = 100;
const EXPIRE_EVERY_MS = 6 * HOUR_MS;
/** With so many, a scan of its own costs a game less than starting its samples whole. */
const LARGE_GAME_REPORTS = 100_000;
const PERIOD_BYTES = MOST_EVIDENCE_BYTES / 3;

interface Gathered {
  evidence: ReleaseEvidence;
  expiredAt: number;
  lastId: number;
}

/** Keeps each game's evidence up to date with the store, all of it within one limit on memory. */
export class Gatherer {
  /** Scans and reviews pause, and evidence must have one user at a time. Call the methods that keep any inside this. */
  readonly inTurn = inTurns();
  private readonly gathered = new Map<string, Gathered>();
  private readonly isRetentionShorter: boolean;

  constructor(
    private readonly reports: Reports,
    retentionDays = 0,
  ) {
    this.isRetentionShorter = retentionDays > 0 && retentionDays * DAY_MS < DEFAULT_RANGE_MS;
  }

  busiest(): string[] {
    return this.reports.games(MAX_WATCHED_GAMES).map(({ game }) => game);
  }

  /** Adds what is new. `wantedIn` names the versions that must not be forgotten. */
  async catchUp(games: readonly string[], wantedIn: (game: string) => string[]): Promise<Map<string, ReleaseEvidence>> {
    const [from, lastId] = [Date.now() - DEFAULT_RANGE_MS, this.reports.lastId()];
    const entries = new Map<string, Gathered>();
    for (const game of games) {
      const entry = await this.withoutExpired(game, from);
      entry.evidence.wanted = new Set(wantedIn(game));
      entries.set(game, entry);
    }
    try {
      await this.bringUp(entries, from, lastId);
    } catch (error) {
      // Some reports may be in their evidence, and would be added again.
      for (const [game, entry] of entries) if (entry.lastId < lastId) this.gathered.delete(game);
      throw error;
    }
    this.fit();
    return new Map([...entries].map(([game, { evidence }]) => [game, evidence]));
  }

  retain(isKept: (game: string) => boolean): void {
    for (const game of this.gathered.keys()) if (!isKept(game)) this.gathered.delete(game);
  }

  /** Evidence of another period, which is not kept. */
  ofPeriod(game: string, range: Omit<ReportFilter, 'where'>): Promise<ReleaseEvidence> {
    return gather(this.reports, { ...range, where: { game: [game] } }, PERIOD_BYTES);
  }

  private async bringUp(entries: Map<string, Gathered>, from: number, lastId: number): Promise<void> {
    const afterBlock = (): void => this.fit();
    const filterOf = (games: string[], after: number): ReportFilter => ({
      from,
      clock: 'report',
      ids: [after, lastId],
      where: { game: games },
    });
    for (const [game, entry] of entries) {
      if (entry.lastId > 0 || this.reports.count(game) < LARGE_GAME_REPORTS) continue;
      const onStart = (evidence: ReleaseEvidence): void => {
        evidence.wanted = entry.evidence.wanted;
        entry.evidence = evidence;
      };
      await gather(this.reports, filterOf([game], 0), MOST_EVIDENCE_BYTES, { onStart, afterBlock });
      entry.lastId = lastId;
    }
    // Games that are equally far behind share a scan.
    for (const [after, behind] of groupBy(entries.keys(), (game) => entries.get(game)!.lastId)) {
      if (after >= lastId) continue;
      await feed(this.reports, filterOf(behind, after), (game) => entries.get(game)?.evidence, afterBlock);
      for (const game of behind) entries.get(game)!.lastId = lastId;
    }
  }

  private fit(): void {
    keepWithin(
      [...this.gathered.values()].map(({ evidence }) => evidence),
      MOST_EVIDENCE_BYTES,
    );
  }

  private async withoutExpired(game: string, from: number): Promise<Gathered> {
    const now = Date.now();
    const known = this.gathered.get(game);
    if (known && now - known.expiredAt < EXPIRE_EVERY_MS) return known;
    // Retention goes by arrival, which the evidence does not keep.
    const isSound = known !== undefined && !this.isRetentionShorter && known.evidence.expire(from);
    const entry = isSound
      ? { ...known, expiredAt: now }
      : { evidence: new ReleaseEvidence(), expiredAt: now, lastId: 0 };
    this.gathered.set(game, entry);
    if (known) await yieldToIngest();
    return entry;
  }
}

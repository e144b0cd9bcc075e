import {
  acceptRegression,
  EMPTY_MEMORY,
  type Evidence,
  pinBaseline,
  type ReleaseMemory,
  type ReleaseReview,
  reviewReleasesWithPauses,
  versionsIn,
} from '@framewatch/core/regression';
import { ifWritable } from '../errors';
import { yieldToIngest } from '../slices';
import type { ReportFilter } from '../store/reports';
import type { Store } from '../store/store';
import { Gatherer } from './gatherer';
import { inTurns } from './turns';

export { MAX_WATCHED_GAMES } from './gatherer';

const MEMORY_PREFIX = 'watch/memory/';

/** A whole fleet's evidence, which its judge reviews in place of its own. */
export interface Pool {
  games(): string[];
  has(game: string, version: string): boolean;
  /** Throws until the fleet has been read, since missing evidence would close regressions. */
  evidenceOf(game: string, own: Evidence): Promise<Evidence>;
  notes(): string[];
}

/** Has core's regression test review each game's evidence, and keeps what the test remembers in the store. */
export class Watch {
  private readonly latest = new Map<string, ReleaseReview>();
  /** One at a time, since each holds evidence of its own. */
  private readonly inTurnWithPeriods = inTurns();

  constructor(
    private readonly store: Store,
    readonly smallestEffect: number,
    private readonly gatherer = new Gatherer(store.reports),
    private readonly pool?: Pool,
  ) {}

  /** Those with reports, the busiest first. */
  games(): string[] {
    return [...new Set([...this.gatherer.busiest(), ...(this.pool?.games() ?? [])])];
  }

  /** The verdict on everything stored so far. It may open or close a regression. */
  look(game: string): Promise<ReleaseReview> {
    return this.gatherer.inTurn(async () => {
      const own = (await this.gatherer.catchUp([game], () => this.wantedIn(game))).get(game)!;
      const evidence = this.pool ? await this.pool.evidenceOf(game, own) : own;
      const before = this.memoryOf(game);
      const { review, memory } = await this.review(evidence, before, Date.now());
      // On a full disk the verdict can still be read, and a later look records it.
      if (JSON.stringify(memory) !== JSON.stringify(before)) ifWritable(() => this.remember(game, memory));
      review.notes.push(...(this.pool?.notes() ?? []));
      this.latest.set(game, review);
      return review;
    });
  }

  /** Before a look at several games, so that they share one scan. */
  async catchUp(games: readonly string[]): Promise<void> {
    await this.gatherer.inTurn(() => this.gatherer.catchUp(games, (game) => this.wantedIn(game)));
  }

  /** One game's failure does not keep the others from being looked at. */
  async lookAtAll(): Promise<void> {
    const games = new Set([...this.games(), ...this.memories().keys()]);
    await this.gatherer.inTurn(async () => this.gatherer.retain((game) => games.has(game)));
    await this.catchUp([...games]);
    const failures: unknown[] = [];
    for (const game of games) await this.look(game).catch((error: unknown) => failures.push(error));
    for (const game of this.latest.keys()) if (!games.has(game)) this.latest.delete(game);
    if (failures.length > 0) throw failures[0];
  }

  /** The verdict on another period. It opens and closes nothing. */
  lookBack(game: string, range: Omit<ReportFilter, 'where'>): Promise<ReleaseReview> {
    return this.inTurnWithPeriods(async () => {
      const evidence = await this.gatherer.ofPeriod(game, range);
      const memory = pinBaseline(EMPTY_MEMORY, this.memoryOf(game).pinned_baseline);
      const { review } = await this.review(evidence, memory, Math.min(range.to ?? Infinity, Date.now()));
      if (this.pool) review.notes.push("A chosen period is judged on one bridge's reports, not on the whole fleet's.");
      return review;
    });
  }

  /** False when the game has no open regression with this id. */
  accept(game: string, id: string): Promise<boolean> {
    return this.change(game, (memory) => acceptRegression(memory, id, Date.now()));
  }

  async pin(game: string, version: string | null): Promise<void> {
    await this.change(game, (memory) => pinBaseline(memory, version));
  }

  /** Whether any bridge of the fleet has the version. */
  isPooled(game: string, version: string): boolean {
    return this.pool?.has(game, version) ?? false;
  }

  /** Deletes a game's reports. Its open regressions are closed, not dropped, so that their alerts resolve. */
  forget(game: string): Promise<number> {
    return this.gatherer.inTurn(async () => {
      const deleted = await this.store.reports.deleteGame(game);
      this.gatherer.retain((other) => other !== game);
      this.latest.delete(game);
      const closed = { at: Date.now(), reason: 'expired', version: null } as const;
      const incidents = this.memoryOf(game).incidents.filter((incident) => incident.closed === null);
      this.remember(game, { ...EMPTY_MEMORY, incidents: incidents.map((incident) => ({ ...incident, closed })) });
      return deleted;
    });
  }

  memoryOf(game: string): ReleaseMemory {
    return this.store.state.get<ReleaseMemory>(MEMORY_PREFIX + game) ?? EMPTY_MEMORY;
  }

  memories(): Map<string, ReleaseMemory> {
    return this.store.state.under<ReleaseMemory>(MEMORY_PREFIX);
  }

  /** The latest look at each game, without taking another. */
  reviews(): ReadonlyMap<string, ReleaseReview> {
    return this.latest;
  }

  /** The versions that a game's verdict rests on. */
  wantedIn(game: string): string[] {
    const { baseline, candidate } = this.latest.get(game) ?? {};
    return [...new Set([...versionsIn(this.memoryOf(game)), baseline ?? [], candidate ?? []].flat())];
  }

  /** In turn, or a review that is under way would write the old memory back. */
  private change(game: string, changed: (memory: ReleaseMemory) => ReleaseMemory | null): Promise<boolean> {
    return this.gatherer.inTurn(async () => {
      const memory = changed(this.memoryOf(game));
      if (memory) this.remember(game, memory);
      return memory !== null;
    });
  }

  private remember(game: string, memory: ReleaseMemory): void {
    if (JSON.stringify(memory) === JSON.stringify(EMPTY_MEMORY)) this.store.state.delete(MEMORY_PREFIX + game);
    else this.store.state.set(MEMORY_PREFIX + game, memory);
  }

  private review(evidence: Evidence, memory: ReleaseMemory, now: number): ReturnType<typeof reviewReleasesWithPauses> {
    return reviewReleasesWithPauses(evidence, memory, { now, smallestEffect: this.smallestEffect }, yieldToIngest);
  }
}

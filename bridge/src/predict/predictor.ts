import {
  fitModel,
  HardwareEvidence,
  type HardwareFindings,
  hardwareFindings,
  type Model,
  MOST_PLAYS,
  type Steps,
} from '@framewatch/core/predict';
import { GAMEPLAY } from '@framewatch/core/report';
import { DEFAULT_RANGE_MS } from '../read/query';
import type { Settings } from '../settings/table';
import { inSlices } from '../slices';
import type { ReportFilter } from '../store/reports';
import { Rests } from '../store/rests';
import type { Store } from '../store/store';
import { HOUR_MS, MINUTE_MS } from '../time';
import { MAX_WATCHED_GAMES } from '../watch/watch';
import { orderFor } from './preset-orders';

/** Evidence only grows, so it is made anew this often to let old reports leave it. */
const REBUILD_AFTER_MS = 6 * HOUR_MS;
const LONGEST_REST_MS = { idle: MINUTE_MS, busy: 5 * MINUTE_MS };
/** Evidence seldom has room for the sessions of more reports than these, so a scan starts with the newest. */
const MOST_REPORTS_READ = 200_000;
/** Games share the room for evidence, but each has enough for a whole fit. */
const FEWEST_PLAYS = 12_000;
/** Minutes more of reports hardly move a model of so many, so questions do not wait for it to be fitted again. */
const LARGE = { reports: 20_000, refitAfterMs: MINUTE_MS, servedForMs: 10 * MINUTE_MS, servedUntilShareChanged: 0.25 };

export type Period = Omit<ReportFilter, 'where'>;

interface Kept {
  evidence: HardwareEvidence;
  builtAt: number;
  caughtUpAt: number;
  lastId: number;
  /** Epoch ms of the earliest arrival that the evidence has seen. */
  firstArrival: number;
  /** The game's reports in the store at `lastId`. Fewer than expected later means that some were deleted. */
  stored: number;
  model: Model;
}

/** Keeps a fitted model of each game. */
export class Predictor {
  private readonly kept = new Map<string, Kept>();
  private readonly turns = new Map<string, Promise<unknown>>();
  private readonly found = new WeakMap<Model, Promise<HardwareFindings>>();
  private readonly rests = new Rests(LONGEST_REST_MS);
  /** The thread's time that fits and findings have taken, in ms. */
  private spentMs = 0;
  /** The findings of the last background round. */
  readonly latestFindings = new Map<string, HardwareFindings>();

  constructor(
    private readonly store: Store,
    private readonly settings: Pick<Settings, 'presetOrder' | 'targetLowFps'>,
  ) {}

  /** The model of what is stored, or of another period. */
  async model(game: string, period?: Period): Promise<Model> {
    if (period) return this.inTurn(game, async () => this.fit(game, (await this.gather(game, period)).evidence));
    return this.largeModel(game, LARGE.servedForMs) ?? this.inTurn(game, () => this.catchUp(game));
  }

  /** The last model, or one without data. It reads nothing and fits nothing. */
  async cachedModel(game: string): Promise<Model> {
    return this.kept.get(game)?.model ?? this.fit(game, new HardwareEvidence());
  }

  findings(model: Model): Promise<HardwareFindings> {
    const findings = this.found.get(model) ?? this.run(hardwareFindings(model, this.settings.targetLowFps));
    this.found.set(model, findings);
    return findings;
  }

  /** One game's failure does not keep the others from being fitted. */
  async refreshAll(): Promise<void> {
    const games = this.store.reports.games(MAX_WATCHED_GAMES).map(({ game }) => game);
    for (const known of [this.kept, this.latestFindings]) {
      for (const game of known.keys()) if (!games.includes(game)) known.delete(game);
    }
    this.rests.retain(games);
    const failures: unknown[] = [];
    for (const game of games) {
      try {
        const standing = this.rests.isResting(game)
          ? this.kept.get(game)?.model
          : this.largeModel(game, LARGE.refitAfterMs);
        const model = standing ?? (await this.inTurn(game, () => this.catchUp(game)));
        const spentBefore = this.spentMs;
        this.latestFindings.set(game, await this.findings(model));
        this.rests.lengthen(game, this.spentMs - spentBefore);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  private largeModel(game: string, oldestMs: number): Model | undefined {
    const kept = this.kept.get(game);
    if (!kept || kept.evidence.reports < LARGE.reports || Date.now() - kept.caughtUpAt > oldestMs) return undefined;
    const changed = Math.abs(this.store.reports.count(game) - kept.stored);
    return changed <= LARGE.servedUntilShareChanged * kept.stored ? kept.model : undefined;
  }

  private run<Result>(steps: Steps<Result>): Promise<Result> {
    return inSlices(steps, (ms) => (this.spentMs += ms));
  }

  private fit(game: string, evidence: HardwareEvidence, earlier?: Model): Promise<Model> {
    return this.run(fitModel(evidence, { presetOrder: orderFor(this.settings.presetOrder, game), earlier }));
  }

  /** Whoever asked for it, so that the background does not fit again straight after a question has. */
  private async fitAndRest(game: string, evidence: HardwareEvidence, earlier?: Model): Promise<Model> {
    const spentBefore = this.spentMs;
    const model = await this.fit(game, evidence, earlier);
    this.rests.spend(game, this.spentMs - spentBefore);
    return model;
  }

  private roomFor(game: string): number {
    const { reports } = this.store;
    const others = reports.games(MAX_WATCHED_GAMES).filter((other) => other.game !== game);
    const [own, rest] = [reports.count(game), others.reduce((total, other) => total + other.reports, 0)];
    return Math.max(FEWEST_PLAYS, (MOST_PLAYS * own) / Math.max(1, own + rest));
  }

  private async gather(game: string, period: Period): Promise<Pick<Kept, 'evidence' | 'firstArrival'>> {
    const { reports } = this.store;
    const evidence = new HardwareEvidence(this.roomFor(game));
    const filter = { ...period, where: { game: [game] } };
    const upTo = period.ids?.[1] ?? reports.lastId();
    const after = await reports.idBeforeNewest(
      { ...filter, where: { game: [game], phase: [GAMEPLAY] } },
      MOST_REPORTS_READ,
    );
    let firstArrival = Infinity;
    await reports.scan({ ...filter, ids: [after, upTo] }, {}, (report) => {
      firstArrival = Math.min(firstArrival, report.received_at);
      evidence.add(report);
    });
    return { evidence, firstArrival };
  }

  /** Adds the new reports. False when some that the evidence has seen may have been deleted. */
  private async extend(game: string, kept: Kept, from: number, lastId: number, stored: number): Promise<boolean> {
    const { reports } = this.store;
    let expected = kept.stored;
    kept.evidence.mostPlays = this.roomFor(game);
    await reports.scan(
      { from: 0, clock: 'arrival', where: { game: [game] }, ids: [kept.lastId, lastId] },
      {},
      (report) => {
        expected++;
        kept.firstArrival = Math.min(kept.firstArrival, report.received_at);
        if (report.time >= from) kept.evidence.add(report);
      },
    );
    return expected === stored || reports.deletions.latestArrival < kept.firstArrival;
  }

  private async catchUp(game: string): Promise<Model> {
    const { reports } = this.store;
    const now = Date.now();
    const from = now - DEFAULT_RANGE_MS;
    const [lastId, stored] = [reports.lastId(), reports.count(game)];
    if (stored === 0) {
      this.kept.delete(game);
      return this.cachedModel(game);
    }
    try {
      let kept = this.kept.get(game);
      const usedBefore = kept?.evidence.reports;
      if (kept && (now - kept.builtAt > REBUILD_AFTER_MS || !(await this.extend(game, kept, from, lastId, stored))))
        kept = undefined;
      const { evidence, firstArrival } = kept ?? (await this.gather(game, { from, clock: 'report', ids: [0, lastId] }));
      const model =
        kept && evidence.reports === usedBefore ? kept.model : await this.fitAndRest(game, evidence, kept?.model);
      this.kept.set(game, {
        evidence,
        builtAt: kept?.builtAt ?? now,
        caughtUpAt: now,
        lastId,
        firstArrival,
        stored,
        model,
      });
      return model;
    } catch (error) {
      // Some reports are in its evidence and would be added again.
      this.kept.delete(game);
      throw error;
    }
  }

  /** Scans and fits yield, and two at once would change the evidence under each other. */
  private inTurn<Result>(game: string, work: () => Promise<Result>): Promise<Result> {
    const result = (this.turns.get(game) ?? Promise.resolve()).then(work);
    const turn: Promise<unknown> = result
      .catch(() => undefined)
      .then(() => this.turns.get(game) === turn && this.turns.delete(game));
    this.turns.set(game, turn);
    return result;
  }
}

import { entryOf } from '../maps';
import { GAMEPLAY, type Report } from '../report';
import { circumstancesOf, Cohorts, isSame } from './cohorts';
import { drawOf } from './hash';
import type { Mark } from './marks';
import { isAtCap, PACE, paceOf } from './pace';
import { BYTES, type KeptSession, newSession, VersionSample } from './sample';
import { SeenSessions } from './seen';
import { type Evidence, LEFT_OUT, type LeftOut, MOST_SESSIONS, nothingLeftOut } from './sessions';
import { dropUnmatchable, matchableIn, rarestOf, renumber, thin, thinLargest, usedCohorts } from './trimming';

const USUAL_REPORT_S = 60;
const LOWEST_FPS = 1;
const HIGHEST_FPS = 2000;
const DAY_MS = 86_400_000;
/** The pseudo-sessions that all kinds of machine share between them, when reports have no session ids. */
const ANONYMOUS_SESSIONS = 96;
const MOST_VERSIONS = 300;
const MOST_VOTES_A_SESSION = 128;
const REPORTS_BETWEEN_WEIGHINGS = 512;

export const MOST_EVIDENCE_BYTES = 40 * 2 ** 20;

/** Seconds into the session at the end of a report, from the best clock that it has. */
function ageOf(report: Report, session: KeptSession, durationS: number): number {
  if (report.session_time_s !== null) return report.session_time_s;
  if (session.machine !== null) return 0;
  const elapsedS = (report.time - session.start) / 1000;
  // A backlog without timestamps arrives all at once, and then only the play that it holds tells its age.
  const clockRuns = report.client_time !== null && elapsedS >= session.reports;
  return clockRuns ? elapsedS + Math.min(durationS, elapsedS / session.reports) : session.playedS;
}

/** What one game's reports say about its versions, in bounded room. It keeps sums for sessions, and no reports. */
export class ReleaseEvidence implements Evidence {
  readonly versions = new Map<string, VersionSample>();
  cohorts = new Cohorts();
  revision = 0;
  /** Versions that are never forgotten for being rare, and are the last to be thinned. */
  wanted: ReadonlySet<string> = new Set();
  private reports = 0;
  private readonly seen = new SeenSessions();
  private readonly machines = new Set<number>();
  private readonly leftOutByDay = new Map<number, LeftOut>();

  /** With `startingShares`, call `settle` after the reports that they were made for. */
  constructor(
    private readonly mostBytes = MOST_EVIDENCE_BYTES,
    private shares: ReadonlyMap<string, number> = new Map(),
  ) {}

  /** Takes reports in the order of their arrival. */
  add(report: Report): void {
    const low = report.low_1_fps;
    if (report.phase !== GAMEPLAY) this.leftOutAt(report.time).notGameplay++;
    else if (report.version === null) this.leftOutAt(report.time).noVersion++;
    else if (low === null || !(low > 0)) this.leftOutAt(report.time).noLow++;
    else this.count(report, report.version, low);
  }

  /**
   * In place of `add`, for gameplay with a 1% low, and quicker: counts a report whose session is outside the sample.
   * `draw` is the `drawOf` its session's id, or NaN. False, with nothing done, when `add` must take the report.
   */
  passOver(name: string, draw: number, time: number): boolean {
    const version = this.versions.get(name);
    if (!version || !(draw >= version.keptBelow)) return false;
    this.hear(version, time);
    this.mark(version, draw, time);
    this.weigh();
    return true;
  }

  get ignored(): LeftOut {
    const total = nothingLeftOut();
    for (const day of this.leftOutByDay.values()) for (const reason of LEFT_OUT) total[reason] += day[reason];
    return total;
  }

  /** An estimate of the memory that it holds. */
  get bytes(): number {
    let total = this.cohorts.bytes + this.seen.bytes;
    for (const version of this.versions.values()) total += version.bytes;
    return total;
  }

  sessionsOf(version: VersionSample): KeptSession[] {
    return [...version.identified.values()].concat(this.pseudoSessionsOf(version));
  }

  marksOf(version: VersionSample): Mark[] {
    // Kinds of machine outside the sample are not counted, so each one in it stands for its share of them.
    const upTo = (count: number): number => Math.round(count / version.keptBelow);
    const anonymous = this.pseudoSessionsOf(version).map(({ start, arrival }, at) => ({
      start,
      arrival,
      sessions: upTo(at + 1) - upTo(at),
    }));
    return version.marks.concat(anonymous);
  }

  /** Lets go of the sessions that began before a time. False when the rest should be gathered anew from the reports. */
  expire(before: number): boolean {
    this.revision++;
    for (const day of this.leftOutByDay.keys()) if ((day + 1) * DAY_MS <= before) this.leftOutByDay.delete(day);
    let isSound = true;
    for (const version of this.versions.values()) {
      isSound = version.expire(before) && isSound;
      if (version.size === 0 && version.marks.length === 0) this.versions.delete(version.name);
    }
    return isSound;
  }

  /** How many times larger a sample could have been, had it not started with only a share. */
  settle(): number {
    const versions = [...this.versions.values()];
    const unthinned = versions.filter(({ name, keptBelow }) => keptBelow === this.shares.get(name));
    this.shares = new Map();
    if (unthinned.length === 0) return 1;
    // Invented names would pass for a full sample.
    const isMatchable = matchableIn(versions, this.cohorts);
    for (const version of unthinned) {
      dropUnmatchable(version, isMatchable);
      version.sizeWhenThinned = version.size;
    }
    this.cohorts = renumber(versions, this.cohorts);
    this.revision++;
    const smallest = Math.min(...unthinned.map(({ size }) => size));
    const used = versions.reduce((total, { sampleBytes }) => total + sampleBytes, this.cohorts.bytes);
    return Math.min(MOST_SESSIONS / smallest, (this.mostBytes - (this.bytes - used)) / used);
  }

  /** Gives back some of its memory, from whichever part holds most. */
  trim(): void {
    this.revision++;
    const [before, versions] = [this.bytes, [...this.versions.values()]];
    const samples = versions.reduce((total, { sampleBytes }) => total + sampleBytes, this.cohorts.bytes);
    if (2 * this.seen.bytes > before) return this.seen.halve();
    if (4 * samples < before) return this.forgetRarest(versions.length >> 2);
    const used = usedCohorts(versions, this.cohorts);
    const unused = used.reduce((total, isUsed) => total + 1 - isUsed, 0) / Math.max(1, used.length);
    if (10 * unused * this.cohorts.bytes < before)
      thinLargest(versions, this.wanted, matchableIn(versions, this.cohorts));
    this.cohorts = renumber(versions, this.cohorts);
  }

  /** The more kinds of machine a game has, the likelier that one kind is one player, and the fewer votes it gets. */
  private pseudoSessionsOf(version: VersionSample): KeptSession[] {
    return version.pseudoSessions(Math.ceil(ANONYMOUS_SESSIONS / Math.max(1, this.machines.size)));
  }

  private leftOutAt(time: number): LeftOut {
    return entryOf(this.leftOutByDay, Math.floor(time / DAY_MS), nothingLeftOut);
  }

  private count(report: Report, name: string, low: number): void {
    const version = this.versions.get(name) ?? this.newVersion(name);
    this.hear(version, report.time);
    const session = report.session_id === null ? this.blockFor(report, version) : this.sessionFor(report, version);
    if (session) this.vote(report, version, session, Math.log(Math.min(Math.max(low, LOWEST_FPS), HIGHEST_FPS)));
    if (version.size > MOST_SESSIONS) thin(version, matchableIn(this.versions.values(), this.cohorts));
    this.weigh();
  }

  private hear(version: VersionSample, time: number): void {
    version.heardAt = ++this.reports;
    version.lastTime = time;
    version.reports++;
    this.revision++;
  }

  private mark(version: VersionSample, draw: number, time: number): void {
    if (this.seen.add((draw + version.salt) % 1)) version.mark(time, this.reports);
  }

  private weigh(): void {
    if (this.reports % REPORTS_BETWEEN_WEIGHINGS === 0) keepWithin([this], this.mostBytes);
  }

  private vote(report: Report, version: VersionSample, session: KeptSession, logLow: number): void {
    const durationS = report.duration_s ?? USUAL_REPORT_S;
    version.revision++;
    session.reports++;
    session.playedS += durationS;
    session.start = Math.min(session.start, report.time);
    session.end = Math.max(session.end, report.time);
    const pace = paceOf(report);
    if (pace > session.pace) session.pace = pace;

    const { votes } = session;
    const circumstances = circumstancesOf(report, ageOf(report, session, durationS), pace === PACE.heldAt30);
    const last = votes.length > 0 ? this.cohorts.all[votes[votes.length - 1]!.cohort] : undefined;
    const cohort = last && isSame(last, circumstances) ? last : this.cohorts.of(circumstances);
    let vote = votes.find((known) => known.cohort === cohort.index);
    if (!vote) {
      if (votes.length >= MOST_VOTES_A_SESSION) return;
      vote = { cohort: cohort.index, reports: 0, sum: 0, min: logLow, max: logLow, reportsAtCap: 0, costs: null };
      // A push would reserve room for sixteen more.
      session.votes = votes.concat([vote]);
      version.sampleBytes += BYTES.vote;
    }
    vote.reports++;
    vote.sum += logLow;
    vote.min = Math.min(vote.min, logLow);
    vote.max = Math.max(vote.max, logLow);
    if (isAtCap(report)) vote.reportsAtCap++;
    const { passes, hitches, threads } = report;
    if (passes.length > 0 || hitches || threads.game || threads.render || threads.gpu) {
      const slots = (vote.costs ??= []).length;
      version.costs.add(vote.costs, report, durationS);
      if (vote.costs.length > slots) vote.costs = vote.costs.slice();
      version.sampleBytes += BYTES.cost * (vote.costs.length - slots);
    }
  }

  private newVersion(name: string): VersionSample {
    if (this.versions.size >= MOST_VERSIONS) this.forgetRarest(MOST_VERSIONS / 3);
    const version = new VersionSample(name, (this.reports * Math.SQRT2) % 1);
    version.keptBelow = this.shares.get(name) ?? 1;
    this.versions.set(name, version);
    return version;
  }

  private forgetRarest(most: number): void {
    for (const { name, reports, lastTime } of rarestOf([...this.versions.values()], this.wanted, most)) {
      this.versions.delete(name);
      this.leftOutAt(lastTime).rareVersion += reports;
    }
  }

  private sessionFor({ session_id, time }: Report, version: VersionSample): KeptSession | undefined {
    const draw = drawOf(session_id!);
    let session = draw < version.keptBelow ? version.identified.get(draw) : undefined;
    if (session) return session;
    this.mark(version, draw, time);
    if (draw >= version.keptBelow) return undefined;
    version.identified.set(draw, (session = newSession(draw, time, this.reports, null)));
    version.sampleBytes += BYTES.session;
    return session;
  }

  private blockFor(report: Report, version: VersionSample): KeptSession | undefined {
    const { gpu, cpu, ram, vram, platform, screen, preset, resolution } = report;
    const machine = drawOf(`${gpu}\0${cpu}\0${ram}\0${vram}\0${platform}\0${screen}\0${preset}\0${resolution}`);
    if (this.machines.size < ANONYMOUS_SESSIONS && !this.machines.has(machine)) {
      this.machines.add(machine);
      for (const other of this.versions.values()) if (other.streams.size > 0) other.revision++;
    }
    if (machine >= version.keptBelow) return undefined;
    const stream = entryOf(version.streams, machine, () => ({ reports: 0, blocks: [] }));
    const last = stream.blocks[stream.blocks.length - 1];
    if (!last || last.reports > stream.reports / 32) {
      stream.blocks.push(newSession(machine, report.time, this.reports, machine));
      version.sampleBytes += BYTES.session;
    }
    stream.reports++;
    return stream.blocks[stream.blocks.length - 1]!;
  }
}

const MOST_TRIMS = 20;

/** Trims the largest of several games' evidence until all of it fits, so that a small game loses nothing to a large one. */
export function keepWithin(games: readonly ReleaseEvidence[], mostBytes: number): void {
  for (let trims = 0; trims < MOST_TRIMS; trims++) {
    const sizes = games.map(({ bytes }) => bytes);
    if (sizes.reduce((total, bytes) => total + bytes, 0) <= mostBytes) return;
    games[sizes.indexOf(Math.max(...sizes))]!.trim();
  }
}

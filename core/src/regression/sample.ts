import { median } from '../lows';
import { Costs } from './costs';
import { coarsen, type Mark, sessionsIn } from './marks';
import { PACE } from './pace';
import type { Session, Version, Vote } from './sessions';

/** What each takes on V8's heap, with its part of the comparisons that are kept between looks. */
export const BYTES = { version: 2000, mark: 90, session: 420, vote: 240, cost: 12 };
/** A kind of machine that sends this much more than the usual one may be a single player, and counts as one. */
const CHATTY = { reports: 60, timesUsual: 6 };
const MARKS = { exact: 512, fineness: 16 };
const DAY_MS = 86_400_000;

export interface KeptSession extends Session {
  /** From 0 to 1, by its id or its kind of machine. A sample is the sessions with the lowest. */
  draw: number;
  /** Epoch ms of its first report and of its last, and the first one's place in the order of arrival. */
  start: number;
  end: number;
  arrival: number;
  reports: number;
  playedS: number;
}

export function newSession(draw: number, start: number, arrival: number, machine: number | null): KeptSession {
  return { draw, start, end: start, arrival, reports: 0, playedS: 0, pace: PACE.under30, votes: [], machine };
}

/** Reports without a session id from one kind of machine, in blocks that grow, so that they stay few. */
interface Stream {
  reports: number;
  blocks: KeptSession[];
}

/** Joins neighbouring blocks into at most `limit` pseudo-sessions of about equal size. */
function joinBlocks({ reports, blocks }: Stream, limit: number): KeptSession[] {
  const joined: KeptSession[] = [];
  let seen = 0;
  for (const block of blocks) {
    if (seen >= (joined.length * reports) / limit) joined.push({ ...block, votes: [] });
    const last = joined[joined.length - 1]!;
    last.votes.push(...block.votes);
    if (block.pace > last.pace) last.pace = block.pace;
    seen += block.reports;
  }
  return joined;
}

const bytesOf = (votes: readonly Vote[]): number =>
  votes.reduce((total, { costs }) => total + BYTES.vote + BYTES.cost * (costs?.length ?? 0), BYTES.session);

/** One version: a count of all its sessions over time, and a random sample of whole ones. */
export class VersionSample implements Version {
  revision = 0;
  reports = 0;
  /** The game's count of reports when this version last sent one, and that report's time. */
  heardAt = 0;
  lastTime = 0;
  sampleBytes = 0;
  /** Sessions with a lower draw are kept. It only falls, so each kept one has all its reports. */
  keptBelow = 1;
  sizeWhenThinned = 0;
  /** Those with an id. */
  sessions = 0;
  marks: Mark[] = [];
  readonly costs = new Costs();
  readonly identified = new Map<number, KeptSession>();
  readonly streams = new Map<number, Stream>();
  private coarsenAt = MARKS.exact;

  /** `salt` makes a session that spans two versions new in each. */
  constructor(
    readonly name: string,
    readonly salt: number,
  ) {}

  get size(): number {
    return this.identified.size + this.streams.size;
  }

  get bytes(): number {
    return BYTES.version + BYTES.mark * this.marks.length + this.costs.bytes + this.sampleBytes;
  }

  /** When its middle session began: stragglers do not make an old version new. */
  get middleStart(): number {
    const starts = Float64Array.from(this.kept(), ({ start }) => start).sort();
    return starts[starts.length >> 1] ?? 0;
  }

  mark(start: number, arrival: number): void {
    this.sessions++;
    if (this.marks.push({ start, arrival, sessions: 1 }) < this.coarsenAt) return;
    this.marks = coarsen(this.marks, MARKS.fineness);
    this.coarsenAt = Math.max(MARKS.exact, 1.5 * this.marks.length);
  }

  /** Sessions, and the blocks of those without an id. */
  kept(): KeptSession[] {
    return [...this.identified.values()].concat([...this.streams.values()].flatMap(({ blocks }) => blocks));
  }

  pseudoSessions(perMachine: number): KeptSession[] {
    const streams = [...this.streams.values()];
    const chatty = Math.max(CHATTY.reports, CHATTY.timesUsual * (median(streams.map(({ reports }) => reports)) ?? 0));
    return streams.flatMap((stream) => joinBlocks(stream, stream.reports > chatty ? 1 : perMachine));
  }

  keepPart(part: number): void {
    if (this.size === 0) return;
    const draws = Float64Array.from([...this.identified.keys(), ...this.streams.keys()]).sort();
    this.keptBelow = draws[Math.floor(part * draws.length)]!;
    this.retain(({ draw }) => draw < this.keptBelow);
    this.sizeWhenThinned = this.size;
  }

  /** Drops the sessions that began before a time. False when what is left should be gathered anew. */
  expire(before: number): boolean {
    const isRecent = ({ start }: { start: number }): boolean => start >= before;
    const expired = this.kept().filter((session) => !isRecent(session));
    if (expired.length === 0 && this.marks.every(isRecent)) return true;
    this.marks = this.marks.filter(isRecent);
    this.retain(isRecent);
    this.sessions = sessionsIn(this.marks);
    const isDepleted = 2 * this.size < this.sizeWhenThinned;
    return !isDepleted && expired.every(({ end }) => end < before + DAY_MS);
  }

  /** `wanted` may also drop some of a session's votes. */
  retain(wanted: (session: KeptSession) => boolean): void {
    for (const [draw, session] of this.identified) if (!wanted(session)) this.identified.delete(draw);
    for (const [draw, stream] of this.streams) {
      stream.blocks = stream.blocks.filter(wanted);
      stream.reports = stream.blocks.reduce((total, { reports }) => total + reports, 0);
      if (stream.blocks.length === 0) this.streams.delete(draw);
    }
    this.sampleBytes = 0;
    for (const { votes } of this.kept()) this.sampleBytes += bytesOf(votes);
    this.revision++;
  }
}

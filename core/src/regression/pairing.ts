import { rigsAtCap, withoutPowerSaving } from './caps';
import { BALANCED, type Cohorts } from './cohorts';
import { tameOutliers } from './outliers';
import { MOST_SESSIONS, type Session } from './sessions';
import type { Steps } from './steps';
import { countSessions, keep, keepMatched, type Selection, tabulate, type VoteTable } from './table';

export interface Pairing extends VoteTable {
  /** The votes that can be compared. */
  usable: Selection;
  /** Each vote against a rough fit of its cohort, and their spread: enough to tell which slices deserve a full fit. */
  deviation: Float64Array;
  spread: number;
  /** From 1 up: a factor on the spreads of `BALANCED`, for a game whose cohorts stray further than those. */
  strain: number;
  rigsAtCap: ReadonlySet<number>;
  /** Of the candidate's sessions. */
  leftOut: { heldAt30: number; absurd: number };
}

const MOST_STRAIN = 3;
/** The rough fit has already absorbed about half of what the cohorts stray by. */
const USUAL_STRAY = Math.hypot(BALANCED.rig, BALANCED.deviceInScene, BALANCED.rigInScene) / 2;

/**
 * Vsync or a CPU limit makes a scene or setting cost one device much and another nothing. That shows as different
 * sessions of the baseline straying the same way in the same rig and scene.
 */
function strainOf(table: VoteTable, votes: Selection, deviation: Float64Array): number {
  const levels = table.cohorts.levels.rigInScene;
  const sums = new Float64Array(table.cohorts.numbers.rigInScene.size);
  const counts = sums.slice();
  const lastSession = new Int32Array(sums.length).fill(-1);
  const baseline = keep(votes, (vote) => table.session[vote]! < table.firstCandidate);
  const centre = baseline.reduce((total, vote) => total + deviation[vote]!, 0) / baseline.length;
  let [products, pairs] = [0, 0];
  for (const vote of baseline) {
    const level = levels[table.cohort[vote]!]!;
    if (lastSession[level] === table.session[vote]) continue;
    lastSession[level] = table.session[vote]!;
    if (counts[level]! > 0) {
      products += ((deviation[vote]! - centre) * sums[level]!) / counts[level]!;
      pairs++;
    }
    sums[level]! += deviation[vote]! - centre;
    counts[level]!++;
  }
  const stray = products > 0 ? Math.sqrt(products / pairs) : 0;
  return Math.min(Math.max(1, stray / USUAL_STRAY), MOST_STRAIN);
}

/** An even sample that hardly changes as sessions are added. */
function sample(sessions: Session[]): Session[] {
  if (sessions.length <= MOST_SESSIONS) return sessions;
  return sessions.filter((_, at) => ((at * Math.SQRT2) % 1) * sessions.length < MOST_SESSIONS);
}

/** Sets two versions side by side, and puts aside what must not be compared. */
export function* pair(baseline: Session[], candidate: Session[], cohorts: Cohorts): Steps<Pairing> {
  yield* cohorts.prepare();
  const table = tabulate(sample(baseline), sample(candidate), cohorts);
  yield;
  const free = withoutPowerSaving(table);
  const matched = keepMatched(table, free);
  yield;
  const { usable, deviation, spread } = yield* tameOutliers(table, matched);
  yield;
  const sessionsIn = (selection: Selection): number => countSessions(table, selection)[1];
  return {
    ...table,
    usable,
    deviation,
    spread,
    strain: strainOf(table, usable, deviation),
    rigsAtCap: rigsAtCap(table),
    leftOut: {
      heldAt30: table.sessions.length - table.firstCandidate - sessionsIn(free),
      absurd: sessionsIn(matched) - sessionsIn(usable),
    },
  };
}

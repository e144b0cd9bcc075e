// What gives way when the evidence outgrows its room. Nothing here looks at a frame rate, so no estimate is biased.
import type { Cohort, Cohorts } from './cohorts';
import type { VersionSample } from './sample';
import { MOST_SESSIONS, type Vote } from './sessions';

const NAMES: Array<(cohort: Cohort) => string | null> = [
  ({ scene }) => scene,
  ({ gpu }) => gpu,
  ({ preset }) => preset,
];
/** Who has played something, unless it is one session. */
const [NOBODY, SEVERAL] = [0, -1];
const THINNED_TO = 0.9;
/** The versions played last, and those that the memory names, get this many times the room of another. */
const FAVOURED = { versions: 4, room: 5 };

export type IsMatchable = (vote: Vote) => boolean;

const joined = (owner: number, other: number): number => (owner === NOBODY || owner === other ? other : SEVERAL);

/** Play in a scene, GPU or preset that only one session has ever named has nothing to be compared with. */
export function matchableIn(all: Iterable<VersionSample>, cohorts: Cohorts): IsMatchable {
  const owners = new Float64Array(cohorts.all.length);
  for (const sample of all) {
    for (const { draw, votes } of sample.kept()) {
      for (const { cohort } of votes) owners[cohort] = joined(owners[cohort]!, 1 + draw + sample.salt);
    }
  }
  const isMatchable = new Uint8Array(owners.length).fill(1);
  const used = cohorts.all.filter(({ index }) => owners[index] !== NOBODY);
  for (const nameOf of NAMES) {
    const byName = new Map<string | null, number>();
    for (const cohort of used) {
      const before = byName.get(nameOf(cohort)) ?? NOBODY;
      if (before !== SEVERAL) byName.set(nameOf(cohort), joined(before, owners[cohort.index]!));
    }
    if ([...byName.values()].every((owner) => owner === SEVERAL)) continue;
    for (const cohort of used) if (byName.get(nameOf(cohort)) !== SEVERAL) isMatchable[cohort.index] = 0;
  }
  return ({ cohort }) => isMatchable[cohort] === 1;
}

export function dropUnmatchable(version: VersionSample, isMatchable: IsMatchable): void {
  version.retain((session) => {
    if (!session.votes.every(isMatchable)) session.votes = session.votes.filter(isMatchable);
    return session.votes.length > 0;
  });
}

/** Frees a tenth of a sample's room. Play that cannot be matched goes first, so invented names crowd nobody out. */
export function thin(version: VersionSample, isMatchable: IsMatchable): void {
  const before = version.sampleBytes;
  dropUnmatchable(version, isMatchable);
  if (version.sampleBytes > THINNED_TO * before || version.size > MOST_SESSIONS) version.keepPart(THINNED_TO);
}

/** By cohort: 1 for those that a vote is in. */
export function usedCohorts(versions: readonly VersionSample[], cohorts: Cohorts): Uint8Array {
  const used = new Uint8Array(cohorts.all.length);
  for (const version of versions) {
    for (const { votes } of version.kept()) for (const { cohort } of votes) used[cohort] = 1;
  }
  return used;
}

/** Numbers the cohorts anew, without those that no vote is in. */
export function renumber(versions: readonly VersionSample[], old: Cohorts): Cohorts {
  const cohorts = old.narrowedTo(usedCohorts(versions, old));
  for (const version of versions) {
    version.revision++;
    for (const { votes } of version.kept()) for (const vote of votes) vote.cohort = old.all[vote.cohort]!.index;
  }
  return cohorts;
}

/** Frees about a fifth of the samples' room, from the versions that have most for their importance. */
export function thinLargest(
  versions: readonly VersionSample[],
  wanted: ReadonlySet<string>,
  isMatchable: IsMatchable,
): void {
  const used = (): number => versions.reduce((total, { sampleBytes }) => total + sampleBytes, 0);
  const goal = 0.8 * used();
  const newest = versions
    .filter(({ sampleBytes }) => 100 * sampleBytes > goal)
    .map((version) => ({ version, start: version.middleStart }))
    .sort((one, other) => other.start - one.start)
    .slice(0, FAVOURED.versions)
    .map(({ version }) => version);
  const excessOf = (version: VersionSample): number =>
    version.sampleBytes / (newest.includes(version) || wanted.has(version.name) ? FAVOURED.room : 1);
  while (used() > goal)
    thin(
      versions.reduce((one, other) => (excessOf(other) > excessOf(one) ? other : one)),
      isMatchable,
    );
}

/**
 * The versions to forget, so that about twice `most` stay. The most played stay, so invented names displace no
 * release, and so do the last heard from, so that a new release can grow among them.
 */
export function rarestOf(
  versions: readonly VersionSample[],
  wanted: ReadonlySet<string>,
  most: number,
): VersionSample[] {
  const players = (version: VersionSample): number => version.sessions + version.streams.size;
  return versions
    .filter(({ name }) => !wanted.has(name))
    .sort((one, other) => players(other) - players(one) || other.reports - one.reports || other.heardAt - one.heardAt)
    .slice(most)
    .sort((one, other) => other.heardAt - one.heardAt)
    .slice(most);
}

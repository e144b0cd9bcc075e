import { memoize } from '../hardware/memo';
import { codeOfName, mixCodes } from '../maps';
import type { Report } from '../report';
import type { Steps } from './steps';

/** A session is cut into stages at these ages, so that a leak or a hot laptop is compared at the same age. */
export const STAGE_STARTS_S = [0, 300, 600, 1200, 1800, 3600] as const;

/**
 * Play is compared only where both versions have each of these, and nothing is assumed about the size of their effects.
 * A device is a GPU, platform, declared cap and frame generation. A rig adds the preset and resolution.
 */
export const MATCHED = ['device', 'scene', 'preset', 'pixels', 'stage'] as const;

/**
 * These are balanced as far as the data allows. Each number is how far one level is assumed to stray from what the
 * matched factors predict, and any imbalance that is left widens the interval by that much.
 */
export const BALANCED = { rig: 0.08, deviceInScene: 0.06, rigInScene: 0.05, cpu: 0.08 } as const;

export type Factor = (typeof MATCHED)[number] | keyof typeof BALANCED;
export const FACTORS = [...MATCHED, ...Object.keys(BALANCED)] as Factor[];

/** What a loss can be confined to, and named by. */
export const TRAITS = ['scene', 'gpu_tier', 'gpu_vendor', 'gpu', 'preset', 'platform'] as const;
export type Trait = (typeof TRAITS)[number];

/** Play that is alike in everything that is known to move the frame rate, other than the version. */
export interface Circumstances extends Pick<Report, Trait | 'cpu'> {
  /** A class of resolutions. */
  pixels: string | null;
  /** The declared cap, and whether frames are generated. */
  limits: string;
  stageStart: number;
  /** Running at 30 FPS with no such cap declared. */
  heldAt30: boolean;
}

export interface Cohort extends Circumstances {
  index: number;
}

interface Entry extends Cohort {
  hash: number;
  /** Another with the same hash. */
  next: Entry | undefined;
}

/** What a cohort takes on V8's heap, and each letter of its names. */
const BYTES = { cohort: 400, letter: 2 };

/** Browser windows come in every size, so sizes within about 12% in pixels count as one. */
const pixelClass = memoize((resolution) => {
  const size = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(resolution);
  return size ? `#${Math.round(6 * Math.log2(Math.max(1, Number(size[1]) * Number(size[2]))))}` : resolution;
});

export function circumstancesOf(report: Report, ageS: number, heldAt30: boolean): Circumstances {
  const { scene, gpu, gpu_tier, gpu_vendor, preset, platform, cpu, resolution } = report;
  let stageStart = 0;
  for (const start of STAGE_STARTS_S) if (ageS > start) stageStart = start;
  const pixels = resolution === null ? null : pixelClass(resolution);
  const limits = `${Math.round(report.frame_cap ?? 0)}${report.frame_generation ? ' generated' : ''}`;
  return { scene, gpu, gpu_tier, gpu_vendor, preset, platform, cpu, pixels, limits, stageStart, heldAt30 };
}

export function isSame(one: Circumstances, other: Circumstances): boolean {
  return (
    one.stageStart === other.stageStart &&
    one.scene === other.scene &&
    one.heldAt30 === other.heldAt30 &&
    one.preset === other.preset &&
    one.pixels === other.pixels &&
    one.limits === other.limits &&
    one.gpu === other.gpu &&
    one.cpu === other.cpu &&
    one.platform === other.platform
  );
}

const namesOf = ({ gpu, platform, limits, preset, pixels, scene, cpu }: Circumstances): Array<string | null> => [
  gpu,
  platform,
  limits,
  preset,
  pixels,
  scene,
  cpu,
];

function hashOf(circumstances: Circumstances): number {
  let hash = 2 * circumstances.stageStart + Number(circumstances.heldAt30);
  for (const name of namesOf(circumstances)) hash = mixCodes(hash, codeOfName(name));
  return hash;
}

type Column = Factor | Trait;
/** The last four are made of the levels of earlier ones. */
const COLUMNS = [...TRAITS, 'cpu', 'pixels', 'stage', 'device', 'rig', 'deviceInScene', 'rigInScene'] as const;
const LEVELLED_A_STEP = 1000;
const byColumn = <T>(make: () => T): Record<Column, T> =>
  Object.fromEntries(COLUMNS.map((column) => [column, make()])) as Record<Column, T>;

/** Numbers one game's cohorts, the same for all its versions. */
export class Cohorts {
  bytes = 0;
  private readonly entries: Entry[] = [];
  private readonly byHash = new Map<number, Entry>();
  private readonly levelled = byColumn<number[]>(() => []);
  private readonly numbered = byColumn(() => new Map<unknown, number>());

  get all(): readonly Cohort[] {
    return this.entries;
  }

  /** For each factor and trait: every cohort's level. */
  get levels(): Record<Column, number[]> {
    this.level();
    return this.levelled;
  }

  /** For each factor and trait: the number of each value. */
  get numbers(): Record<Column, Map<unknown, number>> {
    this.level();
    return this.numbered;
  }

  of(circumstances: Circumstances): Cohort {
    const hash = hashOf(circumstances);
    let known = this.byHash.get(hash);
    while (known && !isSame(known, circumstances)) known = known.next;
    if (known) return known;
    const { scene, gpu, gpu_tier, gpu_vendor, preset, platform, cpu, pixels, limits, stageStart, heldAt30 } =
      circumstances;
    // prettier-ignore
    return this.enter({
      index: 0, scene, gpu, gpu_tier, gpu_vendor, preset, platform, cpu, pixels, limits, stageStart, heldAt30,
      hash, next: undefined,
    });
  }

  /** Moves the flagged cohorts to a new numbering, in the same order. This one must not be used afterwards. */
  narrowedTo(flags: Uint8Array): Cohorts {
    const narrowed = new Cohorts();
    for (const entry of this.entries) if (flags[entry.index]) narrowed.enter(entry);
    return narrowed;
  }

  /** Works out the levels ahead of their first use, which would otherwise do it in one go. */
  *prepare(): Steps<void> {
    for (; this.levelled.scene.length < this.entries.length; yield) this.level(LEVELLED_A_STEP);
  }

  private enter(entry: Entry): Entry {
    entry.index = this.entries.push(entry) - 1;
    entry.next = this.byHash.get(entry.hash);
    this.byHash.set(entry.hash, entry);
    this.bytes += BYTES.cohort;
    for (const name of namesOf(entry)) this.bytes += BYTES.letter * (name?.length ?? 0);
    return entry;
  }

  /** Only when asked, since most of a large game's cohorts leave the sample before any review. */
  private level(most = Infinity): void {
    const end = Math.min(this.entries.length, this.levelled.scene.length + most);
    for (let index = this.levelled.scene.length; index < end; index++) {
      for (const column of COLUMNS) {
        const [numbers, value] = [this.numbered[column], this.valueIn(column, this.entries[index]!)];
        let level = numbers.get(value);
        if (level === undefined) numbers.set(value, (level = numbers.size));
        this.levelled[column].push(level);
      }
    }
  }

  private valueIn(column: Column, cohort: Cohort): unknown {
    const [levels, { index }] = [this.levelled, cohort];
    switch (column) {
      case 'stage':
        return cohort.stageStart;
      case 'device':
        return `${levels.gpu[index]} ${levels.platform[index]} ${cohort.limits}`;
      case 'rig':
        return `${levels.device[index]} ${levels.preset[index]} ${levels.pixels[index]}`;
      case 'deviceInScene':
        return levels.device[index]! * 2 ** 24 + levels.scene[index]!;
      case 'rigInScene':
        return levels.rig[index]! * 2 ** 24 + levels.scene[index]!;
      default:
        return cohort[column];
    }
  }
}

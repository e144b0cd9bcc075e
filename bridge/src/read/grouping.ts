// Sorts a block's rows into groups.
import type { GroupKey } from '@framewatch/core/api';
import type { Block, Names } from '../store/blocks/block';
import { CLOCK_COLUMNS } from '../store/blocks/select';
import type { ReportFilter } from '../store/reports';
import { DAY_MS } from '../time';

export type Keys = Array<string | null>;

export interface Grouping {
  /** Each group's values of the `by` keys. */
  keys: Keys[];
  /** The group of each of the rows, in their order. */
  groups: Uint32Array;
}

/** Up to this many combinations are looked up in an array, and more in a map. */
const MOST_IN_ARRAY = 2 ** 16;

/** Equal for equal keys. A name is never empty and has no NUL. */
export const textOf = (keys: Keys): string => (keys.length === 1 ? (keys[0] ?? '') : keys.join('\0'));

function daysOf(times: Float64Array): Names {
  const codeOf = new Map<number, number>();
  const codes = new Uint32Array(times.length);
  for (let row = 0; row < times.length; row++) {
    const day = Math.floor(times[row]! / DAY_MS) | 0;
    let code = codeOf.get(day);
    if (code === undefined) codeOf.set(day, (code = codeOf.size));
    codes[row] = code;
  }
  return { names: [...codeOf.keys()].map((day) => new Date(day * DAY_MS).toISOString().slice(0, 10)), codes };
}

/** Splits the groups by one more key, in place, and gives their new keys. */
function split({ keys, groups }: Grouping, rows: Uint32Array, { names, codes }: Names): Keys[] {
  const finer: Keys[] = [];
  const combinations = keys.length * names.length;
  // These hold a group's number plus 1.
  const array = combinations <= MOST_IN_ARRAY ? new Uint32Array(combinations) : null;
  const map = new Map<number, number>();
  for (let at = 0; at < rows.length; at++) {
    const code = codes[rows[at]!]!;
    const combination = groups[at]! * names.length + code;
    let found = array ? array[combination] : map.get(combination);
    if (!found) {
      found = finer.push(keys[groups[at]!]!.concat([names[code] ?? null]));
      if (array) array[combination] = found;
      else map.set(combination, found);
    }
    groups[at] = found - 1;
  }
  return finer;
}

export function groupRows(
  block: Block,
  rows: Uint32Array,
  by: readonly GroupKey[],
  clock: ReportFilter['clock'],
): Grouping {
  const grouping: Grouping = { keys: [[]], groups: new Uint32Array(rows.length) };
  for (const key of by) {
    grouping.keys = split(
      grouping,
      rows,
      key === 'day' ? daysOf(block.numbers(CLOCK_COLUMNS[clock])) : block.names(key),
    );
  }
  return grouping;
}

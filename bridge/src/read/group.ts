import type { GroupKey, Rows } from '@framewatch/core/api';
import type { Steps } from '@framewatch/core/predict';
import { inSlices } from '../slices';
import type { Block } from '../store/blocks/block';
import type { Reports } from '../store/reports';
import { groupRows, type Keys, textOf } from './grouping';
import { sortedInSteps } from './order';
import type { ReadQuery } from './query';

/** Senders choose the names, so an answer holds the busiest groups only. */
export const MAX_GROUPS = 5000;
/** The search for the busiest follows up to this many times as many. */
const CANDIDATES_A_GROUP = 4;

/** Turns reports into one row for each group. Groups are numbered from 0. */
export interface Tally<Row> {
  /** `groups[n]` is the group of `rows[n]`. */
  add(block: Block, rows: Uint32Array, groups: Uint32Array): void;
  row(group: number, reports: number): Steps<Row>;
}

export type Read<Row> = () => Tally<Row>;

interface Group {
  number: number;
  keys: Keys;
  reports: number;
}

/** Puts 1.9 before 1.10, and 8 GB before 16 GB. */
export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

function compareGroups(left: Group, right: Group): number {
  for (const [position, key] of left.keys.entries()) {
    const other = right.keys[position] ?? null;
    if (key === other) continue;
    const order =
      key === null || other === null ? Number(key === null) - Number(other === null) : naturalOrder(key, other);
    if (order !== 0) return order;
  }
  return 0;
}

/** The groups with the most reports. The rarest are forgotten on the way, so among rare ones the choice is rough. */
async function busiestGroups(reports: Reports, { filter, by }: ReadQuery, most: number): Promise<Set<string>> {
  const sizes = new Map<string, number>();
  const keep = (count: number): void => {
    if (sizes.size <= count) return;
    const ascending = Uint32Array.from(sizes.values()).sort();
    const least = ascending[sizes.size - count]!;
    for (const [text, size] of sizes) if (size < least) sizes.delete(text);
    for (const [text, size] of sizes) if (size === least && sizes.size > count) sizes.delete(text);
  };
  await reports.blocks.visit(filter, (block, rows) => {
    const { keys, groups } = groupRows(block, rows, by, filter.clock);
    const counts = new Uint32Array(keys.length);
    for (const group of groups) counts[group]!++;
    keys.map(textOf).forEach((text, group) => sizes.set(text, (sizes.get(text) ?? 0) + counts[group]!));
    if (sizes.size > CANDIDATES_A_GROUP * most) keep((CANDIDATES_A_GROUP / 2) * most);
  });
  keep(most);
  return new Set(sizes.keys());
}

/** Gives the rows the read's numbers for their block's groups, drops those that have none, and says how many are left. */
function renumber(rows: Uint32Array, groups: Uint32Array, numbers: Int32Array, sizes: Uint32Array): number {
  let kept = 0;
  for (let at = 0; at < rows.length; at++) {
    const own = groups[at]!;
    if (numbers[own]! < 0) continue;
    sizes[own]!++;
    rows[kept] = rows[at]!;
    groups[kept++] = numbers[own]!;
  }
  return kept;
}

/** Null when there are over `most` groups. Those that are not among `chosen` are left out. */
async function tallyGroups<Row>(
  reports: Reports,
  { filter, by }: ReadQuery,
  tally: Tally<Row>,
  most: number,
  chosen?: Set<string>,
): Promise<Rows<Row> | null> {
  const known = new Map<string, Group>();
  let leftOut = 0;
  const groupOf = (keys: Keys): Group | undefined => {
    const text = textOf(keys);
    let group = known.get(text);
    if (!group && (chosen?.has(text) ?? true)) known.set(text, (group = { number: known.size, keys, reports: 0 }));
    return group;
  };
  await reports.blocks.visit(filter, (block, rows) => {
    const { keys, groups } = groupRows(block, rows, by, filter.clock);
    const found = keys.map(groupOf);
    if (known.size > most) return 'stop';
    const sizes = new Uint32Array(keys.length);
    const kept = renumber(rows, groups, new Int32Array(found.map((group) => group?.number ?? -1)), sizes);
    found.forEach((group, own) => group && (group.reports += sizes[own]!));
    leftOut += rows.length - kept;
    return tally.add(block, rows.subarray(0, kept), groups.subarray(0, kept));
  });
  if (known.size > most) return null;
  const rows = await inSlices(rowsOf([...known.values()], by, tally));
  return leftOut > 0 ? { rows, reports_left_out: leftOut } : { rows };
}

function* rowsOf<Row>(groups: Group[], by: GroupKey[], tally: Tally<Row>): Steps<Rows<Row>['rows']> {
  const rows: Rows<Row>['rows'] = [];
  for (const { number, keys, reports } of yield* sortedInSteps(groups, compareGroups)) {
    const named = Object.fromEntries(by.map((key, position) => [key, keys[position]]));
    rows.push({ ...named, ...(yield* tally.row(number, reports)) });
    yield;
  }
  return rows;
}

export async function readRows<Row>(
  reports: Reports,
  query: ReadQuery,
  read: Read<Row>,
  most = MAX_GROUPS,
): Promise<Rows<Row>> {
  return (
    (await tallyGroups(reports, query, read(), most)) ??
    (await tallyGroups(reports, query, read(), most, await busiestGroups(reports, query, most)))!
  );
}

import type { TagsRow } from '@framewatch/core/api';
import { MIN_RUNS_PER_GROUP } from '@framewatch/core/report';
import { hash53 } from '../hash';
import { startOf } from '../store/blocks/block';
import { Distinct } from './distinct';
import { naturalOrder, type Read } from './group';
import { ReportMedians } from './medians';
import { MAX_NAMED_TOTALS } from './named-totals';
import { sortedInSteps } from './order';
import { PerGroup } from './per-group';

/** So that a tag with a new value in every run, such as a seed, leaves room for the others. */
export const MAX_VALUES_A_TAG = 2000;

interface TagTotal {
  number: number;
  tag: string;
  value: string;
  runs: number;
  reports: number;
}

export const tags: Read<TagsRow> = () => {
  const medians = new ReportMedians();
  const [seenRuns, seenUntallied] = [new Distinct(), new Distinct()];
  const groupTotals = new PerGroup(() => ({ byTag: new Map<string, Map<string, TagTotal>>(), untallied: 0 }));
  let made = 0;

  /** Null when there is no room for it, and then it is only counted. */
  function totalOf(group: number, tag: string, value: string): TagTotal | null {
    const own = groupTotals.at(group);
    let values = own.byTag.get(tag);
    let total = values?.get(value);
    if (total) return total;
    if (made >= MAX_NAMED_TOTALS || values?.size === MAX_VALUES_A_TAG) {
      if (seenUntallied.add(group, hash53(`${tag}\0${value}`))) own.untallied++;
      return null;
    }
    if (!values) own.byTag.set(tag, (values = new Map()));
    values.set(value, (total = { number: made++, tag, value, runs: 0, reports: 0 }));
    return total;
  }

  return {
    add(block, rows, groups) {
      const names = block.names('tag_name');
      if (names.codes.length === 0) return;
      const [values, ends, runs] = [block.names('tag_value'), block.numbers('tags_end'), block.numbers('run_key')];
      const [averages, lows] = [block.numbers('avg_fps'), block.numbers('low_1_fps')];
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at]!;
        for (let item = startOf(ends, row); item < ends[row]!; item++) {
          const total = totalOf(groups[at]!, names.names[names.codes[item]!]!, values.names[values.codes[item]!]!);
          if (!total) continue;
          total.reports++;
          medians.add(total.number, averages[row]!, lows[row]!);
          // A report that belongs to no run stands for one.
          if (Number.isNaN(runs[row]) || seenRuns.add(total.number, runs[row]!)) total.runs++;
        }
      }
    },
    *row(group) {
      const { byTag, untallied } = groupTotals.at(group);
      const all = [...byTag.values()].flatMap((values) => [...values.values()]);
      const shown = yield* sortedInSteps(
        all.filter(({ runs }) => runs >= MIN_RUNS_PER_GROUP),
        (left, right) =>
          naturalOrder(left.tag, right.tag) || naturalOrder(left.value, right.value) || left.number - right.number,
      );
      const row: TagsRow = { tags: [], hidden: all.length - shown.length + untallied };
      for (const { tag, value, runs, reports, number } of shown) {
        row.tags.push({ tag, value, reports, runs, ...(yield* medians.of(number)) });
      }
      return row;
    },
  };
};

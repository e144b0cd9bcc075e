// A block holds a few thousand consecutive reports as columns, so that a read loads only what it needs and builds no
// objects. Blocks are derived from the `reports` table, and are made anew when the names of these columns change.
import { DIMENSIONS, THREADS } from '@framewatch/core/report';

/** Fields of a report that are copied as they are. */
export const FIGURES = [
  'id',
  'received_at',
  'time',
  'client_time',
  'session_time_s',
  'frame_cap',
  'duration_s',
  'avg_fps',
  'low_1_fps',
  'low_01_fps',
  'memory_peak_mb',
] as const;

/**
 * NaN is null. A list, such as the passes, has columns with an entry for each item, and an `_end` column that says
 * where each report's items end.
 */
export const NUMBER_COLUMNS = [
  ...FIGURES,
  'frame_generation',
  // Hashes, for counting distinct ones. Only a report with tags has its run's.
  'session_key',
  'run_key',
  // The regression test's `drawOf` the session's id.
  'session_draw',
  'frames_end',
  'frames_sum',
  'frames_max',
  'passes_end',
  'pass_kind',
  'pass_avg_ms',
  'pass_times_end',
  ...THREADS.map((thread) => `${thread}_thread_ms` as const),
  'bound',
  'has_hitches',
  'hitches_end',
  'hitch_ms',
  'hitch_count',
  'tags_end',
] as const;
export const NAME_COLUMNS = [...DIMENSIONS, 'session_id', 'pass_name', 'hitch_cause', 'tag_name', 'tag_value'] as const;
/** As `packHistogram` writes them. */
export const HISTOGRAM_COLUMNS = ['frames', 'pass_times'] as const;

export const COLUMNS = [...NUMBER_COLUMNS, ...NAME_COLUMNS, ...HISTOGRAM_COLUMNS];

export type Column = (typeof COLUMNS)[number];
export type NumberColumn = (typeof NUMBER_COLUMNS)[number];
export type NameColumn = (typeof NAME_COLUMNS)[number];
export type HistogramColumn = (typeof HISTOGRAM_COLUMNS)[number];

/** An entry's value is `names[codes[entry]]`. */
export interface Names {
  names: ReadonlyArray<string | null>;
  codes: Uint32Array;
}

/** Take all the columns that you need before any `await`. They last until the visit to this block ends. */
export interface Block {
  /** 1 for each row whose report has been deleted since. */
  readonly deleted: Uint8Array | null;
  numbers(column: NumberColumn): Float64Array;
  names(column: NameColumn): Names;
  histograms(column: HistogramColumn): Int32Array;
}

/** Where an entry's items start, by an `_end` column. */
export const startOf = (ends: Float64Array, entry: number): number => (entry === 0 ? 0 : ends[entry - 1]! | 0);

export const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** The first row whose id is above this one. */
export function rowAfter(ids: Float64Array, id: number): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ids[middle]! > id) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function byColumn<Column extends string, Value>(
  columns: readonly Column[],
  make: (column: Column) => Value,
): Record<Column, Value> {
  return Object.fromEntries(columns.map((column) => [column, make(column)])) as Record<Column, Value>;
}

// A report as a row of the `reports` table, and back.
import { DIMENSIONS, type Report } from '@framewatch/core/report';
import { checked, type Database, type SqlValue } from './database';

const NAME_COLUMNS = [...DIMENSIONS, 'event_id', 'session_id'] as const satisfies ReadonlyArray<keyof Report>;
const NUMBER_COLUMNS = [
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
] as const satisfies ReadonlyArray<keyof Report>;
const PLAIN_COLUMNS = [...NAME_COLUMNS, ...NUMBER_COLUMNS];

type Detail = Omit<Report, (typeof PLAIN_COLUMNS)[number] | 'frame_generation' | 'frames'>;

export interface StoredReport extends Report {
  /** Rises in the order of arrival. */
  id: number;
}

export const WRITTEN_COLUMNS = [...PLAIN_COLUMNS, 'frame_generation', 'frames', 'detail'];

/** About what the plain columns take. */
const PLAIN_BYTES = 250;

/** Appends the values of `WRITTEN_COLUMNS`, and gives about how many bytes they are. */
export function appendRow(values: SqlValue[], report: Report): number {
  const { passes, threads, hitches, tags, run, hardware_as_sent, client } = report;
  const detail = JSON.stringify({ passes, threads, hitches, tags, run, hardware_as_sent, client } satisfies Detail);
  const frames = report.frames && JSON.stringify(report.frames);
  for (const column of PLAIN_COLUMNS) values.push(report[column]);
  values.push(report.frame_generation === null ? null : Number(report.frame_generation), frames, detail);
  return PLAIN_BYTES + (frames?.length ?? 0) + detail.length;
}

/** All texts come as one, which is quicker. None is empty or has a NUL. */
const TEXTS = ['frames', 'detail', ...NAME_COLUMNS].map((column) => `coalesce(${column}, '')`).join(' || char(0) || ');
export const READ_COLUMNS = ['id', 'frame_generation', checked(TEXTS), ...NUMBER_COLUMNS].join();

/** Copied for each report, so that all have one layout. */
const BLANK = Object.fromEntries(['id', ...PLAIN_COLUMNS, 'frame_generation', 'frames'].map((key) => [key, null]));

/** From `READ_COLUMNS`. */
export function fromRow([id, generation, texts, ...numbers]: SqlValue[], database: Database): StoredReport {
  const [frames, detail, ...names] = (texts as string).split('\0');
  const report: Record<string, unknown> = Object.assign({ ...BLANK }, database.parse<Detail>(detail!));
  report.id = id;
  report.frame_generation = generation === null ? null : generation === 1;
  report.frames = frames ? database.parse(frames) : null;
  NAME_COLUMNS.forEach((column, place) => (report[column] = names[place] || null));
  NUMBER_COLUMNS.forEach((column, place) => (report[column] = numbers[place]));
  return report as unknown as StoredReport;
}

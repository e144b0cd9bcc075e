import { isObject } from './fields';
import type { IngestAnswer, Reader } from './intake';

const REPORT_FIELDS = ['frames', 'metrics', 'performance', 'average_fps', '1_percent_low_fps'];
const EVENT_FIELDS = ['event_type', 'operation', 'outcome', 'metric', 'vital'];

/** What is neither counts as a report, whose error says what it lacks. */
function isEvent(item: unknown): boolean {
  if (!isObject(item) || REPORT_FIELDS.some((field) => item[field] != null)) return false;
  return EVENT_FIELDS.some((field) => item[field] != null);
}

/** Reads reports and events from one batch. Both are kept in one turn, so they share a commit. */
export function mixedReader(reports: Reader, events: Reader): Reader {
  const both: Reader = function* (items, request) {
    const parts: Array<() => Promise<IngestAnswer>> = [];
    for (const read of [reports, events]) {
      const places = [...items.keys()].filter((place) => isEvent(items[place]) === (read === events));
      const keep = yield* read(
        places.map((place) => items[place]),
        request,
      );
      parts.push(async () => {
        const answer = await keep();
        return { ...answer, rejected: answer.rejected.map(({ index, error }) => ({ index: places[index]!, error })) };
      });
    }
    return async () => {
      const [first, second] = await Promise.all([parts[0]!(), parts[1]!()]);
      return {
        accepted: first.accepted + second.accepted,
        duplicates: first.duplicates + second.duplicates,
        rejected: [...first.rejected, ...second.rejected].sort((left, right) => left.index - right.index),
      };
    };
  };
  return (items, request) => (items.some(isEvent) ? both : reports)(items, request);
}

// docs/limits.md is made from the code. After a change, write it anew with `npm test -- docs/limits --update`.
import { expect, test } from 'vitest';
import { MAX_CAPTURE_BYTES } from '../../bridge/src/admin/captures';
import { MAX_RULES } from '../../bridge/src/events/ignore';
import * as texts from '../../bridge/src/events/normalise';
import * as event from '../../bridge/src/events/schema';
import { MAX_DEPTH, MAX_KEY_LENGTH } from '../../bridge/src/events/scrubber';
import { MAX_MAP_BYTES, MAX_RELEASE_BYTES, MAX_RELEASE_FILES } from '../../bridge/src/events/source-maps';
import { MAX_STACK_FRAMES } from '../../bridge/src/events/stack';
import { LABEL_CAPS, LABEL_CHARACTERS, WITNESSES_NEEDED } from '../../bridge/src/export/label-budget';
import { RESERVED_SERIES, SERIES_OF_ALL_GAMES, SERIES_PER_GAME } from '../../bridge/src/export/series-budget';
import { INTERVAL_BUCKETS } from '../../bridge/src/export/totals';
import { ADMIN_PORT, INGEST_PORT } from '../../bridge/src/http/connections';
import { KEEP_ALIVE_MS } from '../../bridge/src/http/server';
import * as ingest from '../../bridge/src/ingest/limits';
import { MAX_GROUPS } from '../../bridge/src/read/group';
import { SETTINGS } from '../../bridge/src/settings/table';
import { DAY_MS, MINUTE_MS } from '../../bridge/src/time';
import { SENIOR_SHARE } from '../../bridge/src/store/seniors';
import { MAX_WATCHED_GAMES } from '../../bridge/src/watch/gatherer';
import { HEAP_MB } from '../bad-input/support';

const n = (count: number) => count.toLocaleString('en-US');
function size(bytes: number) {
  const power = Math.floor(Math.log2(bytes) / 10);
  return `${bytes / 1024 ** power} ${['bytes', 'KiB', 'MiB', 'GiB'][power]}`;
}
function time(ms: number) {
  if (ms > DAY_MS) return `${ms / DAY_MS} days`;
  if (ms === DAY_MS) return '24 hours';
  return ms > 2 * MINUTE_MS ? `${ms / MINUTE_MS} minutes` : `${ms / 1000} s`;
}
const table = (...rows: Array<[what: string, limit: string, past: string]>) =>
  [['What', 'Limit', 'Past it'], ['---', '---', '---'], ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const used = new Set<string>();
const limit = new Proxy(ingest, { get: (all, name: string) => (used.add(name), all[name]) });

// prettier-ignore
const PAGE = `# Limits

<!-- Generated from the code: npm test -- docs/limits --update -->

Whatever passes a limit is refused with its cause, cut, or folded into \`other\`. After 408, 413, 429 or 503 nothing was
stored; [Sending reports](reports.md#the-request) says what a client then does. Only the rate limits are settings.

## Bodies

A message on the stream is a body too.

${table(
  ['Size, as sent and once inflated', size(limit.MAX_BODY_BYTES), '413. A message that is larger as sent closes its stream with 1009'],
  ['Reports or events', n(limit.MAX_ITEMS), '413'],
  ['`[` and `{`, also inside texts', n(limit.MAX_BRACKETS), '413. This bounds nesting too'],
  ['Histogram buckets, from the shortest time of each histogram to its longest', n(limit.MAX_BUCKETS_IN_BODY), '413'],
)}

## Rates

${table(
  ['Requests and messages a minute from one address, `--rate-limit`', n(Number(SETTINGS.rateLimit.fallback)), '429'],
  ['Reports and events a minute under one key, `--key-rate-limit`', Number(SETTINGS.keyRateLimit.fallback) ? SETTINGS.keyRateLimit.fallback : 'None unless set', '429'],
  ['Addresses counted in a minute', n(limit.MAX_COUNTED_ADDRESSES), 'Further ones go uncounted'],
)}

A body counts as one more request for each ${size(limit.WEIGHT_PER_REQUEST)} of its weight, even if it is refused. Its weight is its inflated
size, or ${limit.WEIGHT_OF.item} bytes an item and ${limit.WEIGHT_OF.bucket} a bucket if that is more. The body that passes a limit is taken whole, and the next is
refused. An IPv6 address counts with its /56 subnet. Each bridge counts for itself.

## Connections

${table(
  ['URL and headers', size(INGEST_PORT.headerBytes), '431'],
  ['Time for the headers', time(INGEST_PORT.headersMs), '408'],
  ['Time for a whole request or message', `${time(INGEST_PORT.requestMs)}; on the admin port ${time(ADMIN_PORT.requestMs)}`, '408, or the stream is dropped'],
  ['Idle time between requests', time(KEEP_ALIVE_MS), 'Closed'],
  ['Connections, apart from streams', `${n(INGEST_PORT.connections)}; on the admin port ${n(ADMIN_PORT.connections)}`, 'The oldest is closed'],
  ['Unfinished bodies and messages, and unread answers, of all senders', size(limit.MAX_HELD_BYTES), 'The oldest gets 503, or is dropped'],
  ['Whole bodies waiting to be read, of all senders', `${size(limit.MAX_WAITING_BYTES)}, each for ${time(limit.MAX_WAIT_MS)}`, '503, first for the address with the most'],
  [`Bodies that take over ${limit.TURN_MS} ms to read, at one time`, n(limit.MAX_SLOW_BODIES), '503'],
  ['Streams', n(limit.MAX_STREAMS), '429'],
  ['Unanswered messages of a stream', `${limit.MAX_UNANSWERED_MESSAGES}, or ${size(limit.MAX_BODY_BYTES)}`, 'It is not read until answers have left'],
  ['Frames of a message, and pieces in which a frame arrives', n(limit.MAX_MESSAGE_PIECES), 'The stream is closed'],
  ['Time to answer a ping', time(limit.PING_MS), 'The stream is dropped'],
)}

Addresses take turns at being read, and a slow body is read in slices, with other senders in between.

## Reports

A rejected report or event is listed in the answer, and the rest of its batch is taken.

${table(
  ['A name or an id', `${limit.MAX_NAME_LENGTH} characters`, 'Rejected'],
  ['GPU, CPU, OS and user agent', `${limit.MAX_DESCRIPTION_LENGTH} characters`, 'Cut'],
  ['Shortest frame', `${limit.MIN_FRAME_MS} ms`, 'Left out, as a coarse timer\'s 0 is. A negative time is rejected'],
  ['Longest frame', time(limit.MAX_FRAME_MS), 'Rejected'],
  ['Frames', `${n(limit.MAX_FRAMES)}, and ${time(1000 * limit.MAX_REPORT_SECONDS)}`, 'Rejected'],
  ["A histogram's scale", `6 to ${limit.FINEST_SCALE}`, 'Rejected'],
  ['Buckets of all its histograms', n(limit.MAX_BUCKETS_IN_REPORT), 'Rejected'],
  ['`passes`, and `cpu_passes`', `${limit.MAX_PASSES} each`, 'Rejected'],
  ['`hitches`', n(limit.MAX_HITCHES), 'Rejected'],
  ['`tags`', n(limit.MAX_TAGS), 'Rejected'],
  ["A run's `values`", n(limit.MAX_RUN_VALUES), 'Rejected'],
  ['`timestamp`', `${time(limit.MAX_CLOCK_AHEAD_MS)} ahead, ${time(limit.MAX_CLOCK_BEHIND_MS)} behind`, 'The time of arrival is used'],
)}

Every number has a range, which its rejection names and [the OpenAPI file](openapi.json) lists.

## Events

Names, user agents and timestamps have the limits of a report's.

${table(
  ['`message`', `${n(texts.MAX_MESSAGE_LENGTH)} characters`, 'Cut'],
  ['`stack`', `${n(texts.MAX_STACK_LENGTH)} characters, of which ${MAX_STACK_FRAMES} frames are read`, 'Cut'],
  ['`payload`', `${texts.PAYLOAD.values} values, ${MAX_DEPTH} levels, ${n(texts.PAYLOAD.characters)} characters, keys of ${MAX_KEY_LENGTH}`, 'Cut'],
  ['`breadcrumbs`', `${texts.MAX_BREADCRUMBS}, with texts of ${texts.MAX_BREADCRUMB_LENGTH} characters`, 'The newest are kept, and texts cut'],
  ['`data` of all breadcrumbs', `${texts.BREADCRUMB_DATA.values} values, ${n(texts.BREADCRUMB_DATA.characters)} characters`, 'Cut, the oldest first'],
  ['Parts of a `fingerprint`', n(event.MAX_FINGERPRINT_PARTS), 'Rejected'],
  ["A metric's `values`", `${n(event.MAX_VALUES)}, each within ±${event.MAX_VALUE.toExponential().replace('+', '')}`, 'Rejected'],
  ["A metric's `attributes`", n(event.MAX_ATTRIBUTES), 'Rejected'],
)}

## Invented names

The store and the logs keep every name. What goes to Prometheus is [folded](export.md#bounded-labels), so totals stay right.
A reserve is what a game still gets once other games have used up the limit of all.

${table(
  ['Games in labels', `${LABEL_CAPS.game}. [Each other label](reference.md#metrics-sent-over-otlp) has a cap within a game`, '`other`'],
  ["Characters of one label's values in a game", `${n(LABEL_CHARACTERS.each)}; of all labels and games ${n(LABEL_CHARACTERS.all)}; reserve ${n(LABEL_CHARACTERS.reserved)}`, '`other`'],
  ["A game's series in two hours", `${n(SERIES_PER_GAME)}; of all games ${n(SERIES_OF_ALL_GAMES)}; reserve ${n(RESERVED_SERIES)}`, 'Half as many again lose their finest labels, a further half all detail, and the rest every name but game and phase'],
  ["A game's histogram buckets in one export", `${n(INTERVAL_BUCKETS.each)}; of all games ${n(INTERVAL_BUCKETS.all)}; reserve ${n(INTERVAL_BUCKETS.reserved)}`, 'Its histograms lose every name but game and phase until the next export'],
  ['Games watched for regressions', `${n(MAX_WATCHED_GAMES)}: the ${SENIOR_SHARE * MAX_WATCHED_GAMES} that were heard from first, and then the busiest`, 'The others get no alerts. [The regression test](regressions.md) has the limits of its evidence'],
  ['Groups in a read', n(MAX_GROUPS), 'The busiest are given. [The read API](api.md) has the rest'],
)}

Half of each limit on labels is kept for values that ${WITNESSES_NEEDED} sessions have sent. Sessions can be invented too, so only
[a key for each game](going-public.md#keys) stops a sender from inventing games.

## On the admin port

${table(
  ['A capture', size(MAX_CAPTURE_BYTES), 'Refused. [Capture files](captures.md) has the rest'],
  ['A source map', size(MAX_MAP_BYTES), 'Refused'],
  ["A release's source maps", `${n(MAX_RELEASE_FILES)}, and ${size(MAX_RELEASE_BYTES)}`, 'Refused'],
  ['`--ignore-rules`', n(MAX_RULES), 'The bridge does not start'],
)}

The [game clients](clients.md) have smaller limits of their own. \`npm run test:full -- bad-input\` sends bad input to the
built bridge with its heap capped at ${HEAP_MB} MB.
`;

test('the page of limits says what the code does', async () => {
  await expect(PAGE).toMatchFileSnapshot('../../docs/limits.md');
});

test('it leaves out no limit of ingest', () => {
  expect(Object.keys(ingest).filter((name) => !used.has(name))).toEqual([]);
});

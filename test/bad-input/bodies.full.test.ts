// Bad bodies and bad senders, against the built bridge under a cap on its heap.
import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { INGEST_PORT } from '../../bridge/src/http/connections';
import { MAX_BODY_BYTES, MAX_BRACKETS, MAX_HELD_BYTES } from '../../bridge/src/ingest/limits';
import type { BridgeProcess } from '../support/bridge';
import { waitUntil } from '../support/wait';
import { HEAP_MB, numbered, openStream, startCappedBridge } from './support';

const json = JSON.stringify;
const WIDE = { times_ms: [0.001, 300_000] };
const BOMB = gzipSync(Buffer.alloc(100 * 2 ** 20));
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const passes = (count: number) => Object.fromEntries(numbered(count, (pass) => [`pass ${pass}`, WIDE]));
const wideReport = (count: number) => ({ frames: WIDE, passes: passes(count) });
const histogram = (fields: object) =>
  json({
    frames: { histogram: { scale: 6, offset: -380, counts: [1, 2, 0, 1], sum: 0.0665, max: 0.0169, ...fields } },
  });

let bridge: BridgeProcess;
let bystanders = 0;
beforeAll(async () => void (bridge = await startCappedBridge()));
afterAll(() => bridge?.stop());

async function sendAsBystander() {
  expect((await bridge.post({ game: 'bystander', frames: { times_ms: [10, 20] } })).status).toBe(202);
  bystanders++;
}
afterEach(async () => {
  await sendAsBystander();
  const { rows } = await bridge.read('/v1/summary?game=bystander');
  expect(rows).toMatchObject([{ reports: bystanders, frames: 2 * bystanders, avg_fps: expect.closeTo(66.67, 1) }]);
});

async function posted(body: string | Buffer, path: string) {
  const { status, body: answer } = await bridge.post(body, { path });
  return { status, ...answer };
}
async function streamed(body: string | Buffer) {
  const socket = await openStream(bridge);
  socket.send(body);
  return JSON.parse(String((await once(socket, 'message'))[0]));
}

type Case = [name: string, body: string | Buffer, status: number, error?: RegExp];

const ANY: Case[] = [
  ['a gzip bomb', BOMB, 413, /4 MiB/],
  ['gzip in gzip', gzipSync(BOMB), 400, /not valid JSON/],
  ['4 MiB of nested lists', nested(MAX_BODY_BYTES / 2), 413, /objects and lists/],
  ['4 MiB of lists that never close', '['.repeat(MAX_BODY_BYTES), 413, /objects and lists/],
  ['4 MiB of empty objects', `{"a":[${'{},'.repeat(1_390_000)}{}]}`, 413, /objects and lists/],
  ['as much nesting as is allowed', nested(MAX_BRACKETS), 400, /expected an object/],
  ['two million items', `[${'0,'.repeat(2_000_000)}0]`, 413, /1000 items/],
  ['two million lines', '0\n'.repeat(2_000_000), 413, /1000 items/],
  ['a bare NaN', '{"metrics":{"avg_fps":NaN}}', 400, /not valid JSON/],
];

const REPORTS: Case[] = [
  ['NaN as text', json({ frames: { times_ms: [16, 'NaN'] } }), 400, /^frames.times_ms\[1\]/],
  ['an infinite time', '{"frames":{"times_ms":[1e999]}}', 400, /^frames.times_ms\[0\].*Infinity/],
  ['a negative time', json({ frames: { times_ms: [-16] } }), 400, /^frames.times_ms\[0\]/],
  [
    'two million frames of minutes',
    `{"frames":{"times_ms":[${'9,'.repeat(2e6)}${'3e5,'.repeat(999)}9]}}`,
    400,
    /seconds/,
  ],
  ['a huge offset', histogram({ offset: 2 ** 31 }), 400, /^frames.histogram.offset/],
  ['a million buckets', histogram({ counts: new Array(1e6).fill(0) }), 400, /^frames.histogram.counts/],
  ['a huge count', histogram({ counts: [2 ** 52] }), 400, /^frames.histogram.counts/],
  ['a sum that the counts do not give', histogram({ sum: 5 }), 400, /^frames.histogram.sum/],
  ['a maximum outside its bucket', histogram({ max: 1 }), 400, /^frames.histogram.max/],
  ['a report that would store 200 KB', json(wideReport(64)), 400, /^passes: .*buckets/],
  ['a small body that would store 100 MB', gzipSync(json(numbered(1000, () => wideReport(30)))), 413, /buckets/],
  ['300,000 tags', `{"context":{"tags":{${numbered(300_000, (tag) => `"${tag}":1`)}}}}`, 400, /^context.tags/],
  [
    '1,000 long hardware names',
    json(
      numbered(1000, (id) => ({
        metrics: { avg_fps: 60 },
        hardware: { gpu_model: id + 'ANGLE ('.repeat(200), cpu_model: id + '/ '.repeat(900) },
      })),
    ),
    202,
  ],
];

const EVENTS: Case[] = [
  ['a deep payload', `{"event_type":"x","payload":${nested(200_000)}}`, 202],
  ['a deep message', `{"event_type":"x","message":${nested(200_000)}}`, 202],
  ['a stack of 4 MB', json({ event_type: 'x', stack: 'a:'.repeat(2e6) }), 202],
  [
    'a million values',
    json({ metric: { name: 'm', type: 'count', values: new Array(1e6).fill(1) } }),
    400,
    /^metric.values/,
  ],
  ['a negative duration', json({ operation: { kind: 'save', duration_ms: -1 } }), 400, /^operation.duration_ms/],
  ['a NaN vital', json({ vital: { name: 'LCP', value: 'NaN' } }), 400, /^vital.value/],
  ['a sample rate near 0', json({ event_type: 'x', sample_rate: 1e-300 }), 400, /^sample_rate/],
];

describe.each([
  ['posted as reports', (body) => posted(body, '/v1/reports'), [...ANY, ...REPORTS]],
  ['posted as events', (body) => posted(body, '/v1/events'), [...ANY, ...EVENTS]],
  ['on the stream', streamed, [...ANY, ...REPORTS, ...EVENTS]],
])('%s', (_way, send, cases) => {
  test.each(cases.map(([name, body, status, error]) => ({ name, body, status, error })))(
    '$name gets $status',
    async ({ body, status, error }) => {
      expect(await send(body)).toMatchObject({ status, ...(error && { error: expect.stringMatching(error) }) });
    },
  );
});

test('a mixed message that is too large stores none of its events either', async () => {
  const items = [{ game: 'mixed', event_type: 'x', digest: 'mixed' }, ...numbered(100, () => wideReport(30))];
  expect((await streamed(json(items))).status).toBe(413);
  expect((await bridge.read('/v1/events?digest=mixed')).events).toEqual([]);
});

test('players are answered while a body of half a million texts is scrubbed', async () => {
  const breadcrumbs = numbered(50, () => ({ data: numbered(5, () => 'a:b@c') }));
  const body = json(
    numbered(1000, () => ({ game: 'crumbs', event_type: 'x', breadcrumbs, payload: numbered(180, () => 'a:b') })),
  );
  const socket = await openStream(bridge);
  let answer;
  socket.on('message', (message) => (answer = JSON.parse(String(message))));
  await new Promise((resolve) => socket.send(gzipSync(body), resolve));
  const before = bystanders;
  while (!answer) await sendAsBystander();
  expect(answer).toMatchObject({ status: 202, accepted: 1000 });
  expect(bystanders - before).toBeGreaterThan(5);
});

test('__proto__ is a name like any other, and changes no other report', async () => {
  const poison = '"__proto__":{"game":"bystander","version":"poison","avg_ms":1}';
  const report = `{${poison},"game":"__proto__","metrics":{"avg_fps":60},"passes":{${poison}},
    "context":{"scene_name":"constructor","tags":{"__proto__":"x"}}}`;
  const event = `{${poison},"game":"__proto__","event_type":"__proto__","digest":"proto","payload":{${poison}}}`;
  expect(await streamed(`[${report},${event}]`)).toMatchObject({ accepted: 2 });
  expect((await bridge.read('/v1/summary?game=__proto__&by=scene,version')).rows).toMatchObject([
    { scene: 'constructor', version: null, reports: 1 },
  ]);
  const [{ payload }] = (await bridge.read('/v1/events?digest=proto')).events;
  expect(json(payload)).toBe(`{${poison}}`);
  await sendAsBystander();
  expect((await bridge.read('/v1/summary?game=bystander&by=version')).rows).toMatchObject([{ version: null }]);
});

test('reports from clocks that are years off count at their arrival', async () => {
  const times = ['1970-01-02', '2001-01-01T00:00:00Z', '2099-01-01', -1, 1e300, '9999-12-31'];
  await bridge.post(times.map((timestamp) => ({ game: 'clocks', timestamp, metrics: { avg_fps: 60 } })));
  expect((await bridge.read('/v1/summary?game=clocks')).rows).toMatchObject([{ reports: times.length }]);
});

test('a short name cut from a long text does not keep that text in memory', async () => {
  // With one wide character in it, each of these takes 8 MB.
  for (let round = 0; round < HEAP_MB / 8 + 2; round++) {
    const hardware = { gpu_model: `界 card number ${round} `.padEnd(4e6, 'x') };
    expect((await bridge.post({ game: 'cut', metrics: { avg_fps: 60 }, hardware })).status).toBe(202);
  }
});

test('100 bombs at once, and bodies that swell as they are read, are each answered', async () => {
  const swelling = gzipSync(`{"metrics":{"avg_fps":60},"unknown":[${'{},'.repeat(240_000)}{}]}`);
  const socket = await openStream(bridge);
  const statuses = [];
  socket.on('message', (answer) => statuses.push(JSON.parse(String(answer)).status));
  const bodies = numbered(120, (index) => (index < 20 ? swelling : BOMB));
  for (const body of bodies.slice(0, 30)) socket.send(body);
  const answers = await Promise.all(bodies.map((body) => bridge.post(body)));
  await waitUntil('the answers on the stream', () => statuses.length === 30);
  statuses.push(...answers.map(({ status }) => status));
  expect(statuses.filter((status) => ![202, 413, 503].includes(status))).toEqual([]);
  expect(statuses).toContain(202);
});

describe('senders that never finish', () => {
  const SENDERS = 40;
  const PART = Buffer.alloc(MAX_BODY_BYTES - 1, ' ');
  const ENDED = SENDERS - MAX_HELD_BYTES / MAX_BODY_BYTES;

  function open(head: string) {
    const socket = connect(Number(new URL(bridge.ingestUrl).port), '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void socket.destroy());
    const sender = { socket, answer: '' };
    socket
      .on('data', (chunk) => (sender.answer += chunk))
      .write(`POST /v1/reports HTTP/1.1\r\nHost: x\r\n${head}\r\n\r\n`);
    return sender;
  }

  test('push out each other with 503, and not a player', async () => {
    const senders = numbered(SENDERS, () => open(`Content-Length: ${MAX_BODY_BYTES}`));
    await Promise.all(senders.map(({ socket }) => new Promise((resolve) => socket.write(PART, resolve))));
    const refused = () => senders.filter(({ answer }) => /^HTTP\/1.1 503.*Retry-After.*slowest/s.test(answer));
    await waitUntil('the refusals', () => refused().length >= ENDED);
    const large = json({ game: 'large', metrics: { avg_fps: 60 } }).padEnd(MAX_BODY_BYTES);
    expect((await bridge.post(large)).status).toBe(202);
  });

  test('lose their streams', async () => {
    const sockets = await Promise.all(numbered(SENDERS, () => openStream(bridge)));
    for (const socket of sockets) socket.send(PART, { fin: false });
    const ended = () => sockets.filter((socket) => socket.readyState === socket.CLOSED);
    // Less than the time after which an unfinished message ends its stream anyway.
    await waitUntil('the streams to end', () => ended().length >= ENDED, INGEST_PORT.requestMs - 5000);
    expect(await streamed(json({ metrics: { avg_fps: 60 } }))).toMatchObject({ status: 202 });
  });

  test('a body without a length is refused at the limit, and one in 100,000 pieces is read', async () => {
    const endless = open('Transfer-Encoding: chunked');
    endless.socket.write(`${(2 * MAX_BODY_BYTES).toString(16)}\r\n${PART}  `);
    const pieces = open('Transfer-Encoding: chunked');
    const body = json({ metrics: { avg_fps: 60 } }).padStart(100_000);
    pieces.socket.write(`${body.replace(/./g, '1\r\n$&\r\n')}0\r\n\r\n`);
    await waitUntil('both answers', () => endless.answer && pieces.answer);
    expect([endless.answer.slice(9, 12), pieces.answer.slice(9, 12)]).toEqual(['413', '202']);
  });
});

test('nothing can be read on the ingest port', async () => {
  const reads =
    'status summary regressions alerts issues release-health events operations predict findings presets hitches preset reports';
  const paths = [
    '/',
    '/metrics',
    '/example/',
    '/runbooks/',
    '/%2e%2e/metrics',
    ...reads.split(' ').map((read) => `/v1/${read}`),
  ];
  for (const path of paths) {
    const response = await fetch(`${bridge.ingestUrl}${path}?game=bystander`);
    expect([path, response.status, Object.keys(await response.json())]).toEqual([path, 404, ['error']]);
  }
  expect((await fetch(`${bridge.ingestUrl}/v1/games/bystander`, { method: 'DELETE' })).status).toBe(404);
});

// The limits that take thousands of streams or a minute to reach, made small.
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { INGEST_PORT } from '../http/connections';
import { bridgeForTest } from '../testing/fixtures';

vi.mock('./limits', async (original) => ({ ...(await original<object>()), MAX_STREAMS: 2 }));

const REPORT = JSON.stringify({ metrics: { avg_fps: 60 } });

async function open(bridge) {
  const socket = new WebSocket(`${bridge.ingestUrl.replace('http', 'ws')}/v1/stream`);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

async function statusOf(socket, message) {
  socket.send(message);
  return JSON.parse(String((await once(socket, 'message'))[0])).status;
}

test('one stream too many gets 429 until another ends, and posts are still taken', async () => {
  const bridge = await bridgeForTest();
  const [first] = [await open(bridge), await open(bridge)];
  await expect(open(bridge)).rejects.toThrow('429');
  expect((await bridge.post(REPORT)).status).toBe(202);
  first.close();
  expect(await statusOf(await vi.waitFor(() => open(bridge), { timeout: 10_000 }), REPORT)).toBe(202);
});

test('a message that is not finished in time ends its stream, and a finished or an idle one does not', async () => {
  const bridge = await bridgeForTest();
  const [stuck, slow] = [await open(bridge), await open(bridge)];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  for (const socket of [stuck, slow]) {
    socket.send(' '.repeat(2000), { fin: false });
    // The pong shows that the bridge has read what came before the ping.
    socket.ping();
    await once(socket, 'pong');
  }
  expect(await statusOf(slow, REPORT)).toBe(202);
  vi.advanceTimersByTime(INGEST_PORT.requestMs);
  await once(stuck, 'close');
  expect(await statusOf(slow, REPORT)).toBe(202);
});

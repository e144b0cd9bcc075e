import { performance } from 'node:perf_hooks';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Rests } from './rests';

test.each([
  ['an idle', 0.05, 20, 200],
  ['a busy', 0.9, 20, 2000],
  ['an idle', 0.05, 9000, 1000],
  ['a busy', 0.9, 9000, 5000],
])('on %s bridge, with a load of %d, work of %i ms rests for %i', (_state, utilization, workMs, restMs) => {
  onTestFinished(() => void vi.restoreAllMocks());
  vi.spyOn(performance, 'eventLoopUtilization').mockReturnValue({ idle: 0, active: 0, utilization });
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const rests = new Rests({ idle: 1000, busy: 5000 });
  rests.spend('skyforge', workMs - 5);
  for (const game of ['skyforge', 'tidewater']) rests.lengthen(game, 5);
  now.mockReturnValue(restMs - 1);
  expect([rests.isResting('skyforge'), rests.isResting('tidewater')]).toEqual([true, false]);
  now.mockReturnValue(restMs);
  expect(rests.isResting('skyforge')).toBe(false);
});

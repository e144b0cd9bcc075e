import { expect, onTestFinished, test, vi } from 'vitest';
import { MAX_SLOW_BODIES, TURN_MS } from './limits';
import { SlowLane } from './slow-lane';

test('a quick body passes slow ones, and one slow body too many is refused with nothing kept', async () => {
  let clock = 0;
  const now = vi.spyOn(performance, 'now').mockImplementation(() => clock);
  onTestFinished(() => now.mockRestore());
  const [lane, kept, ended] = [new SlowLane(), [], []];
  function* reading(name, turns) {
    try {
      for (let turn = 0; turn < turns; turn++) yield void (clock += TURN_MS);
      return async () => kept.push(name);
    } finally {
      ended.push(name);
    }
  }
  const slow = Array.from({ length: MAX_SLOW_BODIES }, () => lane.run(reading('slow', 5)));
  await expect(lane.run(reading('refused', 5))).rejects.toMatchObject({ status: 503, retryAfterS: 5 });
  await Promise.all([...slow, lane.run(reading('quick', 0))]);
  await lane.run(reading('later', 5));
  expect(kept).toEqual(['quick', ...slow.map(() => 'slow'), 'later']);
  expect(ended).toEqual(['refused', ...kept]);
});

import { Random } from '@framewatch/core/random';
import { ReleaseEvidence } from '@framewatch/core/regression';
import { describe, expect, test, vi } from 'vitest';
import { storeForTest } from '../testing/fixtures';
import { normalised } from '../testing/samples';
import { feed, gather } from './feed';

const EVERYTHING = { from: 0, clock: 'arrival', where: {} };

test('evidence that is fed from columns equals evidence that is given every report', async () => {
  const [store, random] = [storeForTest(), new Random(1)];
  const wire = () => ({
    version: random.pick(['1', '2', '2', null]),
    session_id: random.chance(0.05) ? null : `s${random.integer(1, 1500)}`,
    context: { phase: random.chance(0.1) ? 'menu' : null, scene_name: random.pick(['Town', 'Caves']) },
    metrics: { avg_fps: 90, low_1_fps: random.chance(0.1) ? null : 60 * random.factor(0.1) },
  });
  await store.add(Array.from({ length: 6000 }, (_, at) => normalised(wire(), 1.8e12 + 1000 * at)));
  const [fed, given] = [new ReleaseEvidence(400_000), new ReleaseEvidence(400_000)];
  const add = vi.spyOn(fed, 'add');
  await feed(store.reports, EVERYTHING, () => fed);
  await store.reports.scan(EVERYTHING, { detail: true }, (report) => given.add(report));
  expect(add.mock.calls.length).toBeLessThan(5000);
  add.mockRestore();
  expect([fed.versions, fed.ignored, fed.cohorts.all]).toEqual([given.versions, given.ignored, given.cohorts.all]);
});

describe('a sample that starts with a share of the sessions', () => {
  const ROOM = 700_000;
  async function sizesOf(count, wireAt) {
    const store = storeForTest();
    const base = { version: '1', metrics: { low_1_fps: 60 } };
    await store.add(Array.from({ length: count }, (_, at) => normalised({ ...base, ...wireAt(at) }, 1.8e12 + at)));
    const whole = new ReleaseEvidence(ROOM);
    await feed(store.reports, EVERYTHING, () => whole);
    const starts = [];
    const shared = await gather(store.reports, EVERYTHING, ROOM, { onStart: (evidence) => starts.push(evidence) });
    const [before, after] = [whole, shared].map((evidence) => evidence.versions.get('1'));
    expect([after.reports, after.sessions]).toEqual([before.reports, before.sessions]);
    return { starts: starts.length, share: after.size / before.size, sample: after.kept() };
  }

  test('is gathered once for a varied game, holds whole sessions, and is about as large', async () => {
    const { starts, share, sample } = await sizesOf(8000, (at) => ({
      session_id: `s${at % 2000}`,
      context: { scene_name: `scene ${Math.floor(at / 2000)}` },
    }));
    expect([starts, share > 0.75, sample.every(({ reports }) => reports === 4)]).toEqual([1, true, true]);
  });

  test('is gathered again for a plain game with long sessions', async () => {
    const { starts, share } = await sizesOf(8000, (at) => ({ session_id: `s${at % 100}` }));
    expect([starts > 1, share]).toEqual([true, 1]);
  });

  test('is not crowded out by invented scenes', async () => {
    const { sample } = await sizesOf(8100, (at) => ({
      session_id: `s${at}`,
      context: { scene_name: at < 100 ? 'Town' : `junk ${at}` },
    }));
    expect(sample.filter(({ start }) => start < 1.8e12 + 100)).toHaveLength(100);
  });

  test('is whole without session ids', async () => {
    const { starts, share } = await sizesOf(8000, (at) => ({ hardware: { gpu_model: `RTX ${3060 + 10 * (at % 3)}` } }));
    expect([starts, share]).toEqual([1, 1]);
  });
});

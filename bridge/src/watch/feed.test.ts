import { Random } from '@framewatch/core/random';
import { ReleaseEvidence } from '@framewatch/core/regression';
import { expect, test, vi } from 'vitest';
import { storeForTest } from '../testing/fixtures';
import { normalised } from '../testing/samples';
import { feed } from './feed';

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

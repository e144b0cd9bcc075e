import { groupBy } from '@framewatch/core/maps';
import { finish } from '@framewatch/core/predict';
import { Random } from '@framewatch/core/random';
import { expect, onTestFinished, test, vi } from 'vitest';
import { errorEvent, normalisedEvent } from '../testing/events';
import { folderForTest, storeForTest } from '../testing/fixtures';
import { normalised } from '../testing/samples';
import { SessionNotes } from './session-notes';
import { Tallies } from './tallies';

const START = Date.UTC(2026, 11, 1);
const SINCE = START + 200;
const sessionsIn = (events) => new Set(events.flatMap(({ session_id }) => session_id ?? [])).size;
const errorsIn = (events) => events.filter(({ level }) => level === 'error');
const recentIn = (events) => events.filter(({ time }) => time >= SINCE);

test.each([1, 3, 20, 2000])('counts and deletions in steps of %i rows equal those made at once', async (rowsAStep) => {
  const random = new Random(rowsAStep);
  const store = storeForTest();
  const wire = () =>
    errorEvent({
      version: random.pick(['1', '2']),
      level: random.pick(['error', 'warning']),
      session_id: random.chance(0.2) ? undefined : `s${random.integer(1, 40)}`,
      fingerprint: `f${Math.floor(12 ** random.uniform())}`,
    });
  await store.addEvents(Array.from({ length: 300 }, (_, number) => normalisedEvent(wire(), START + number)));
  const tallies = new Tallies(store.database, new SessionNotes(store.database, store.state, store.reports), rowsAStep);
  const own = store.events.after(0).filter(({ version }) => version === '1');

  expect(finish(tallies.sessions('skyforge', '1', SINCE))).toEqual({
    sessions: sessionsIn(own),
    error_sessions: sessionsIn(errorsIn(own)),
    recent: sessionsIn(recentIn(own)),
    denominator: 'errors',
  });
  const issues = [...groupBy(own, ({ issue }) => issue)].map(([issue, events]) => ({
    issue,
    events: events.length,
    sessions: sessionsIn(events),
    recent_sessions: sessionsIn(recentIn(errorsIn(events))),
    is_error: errorsIn(events).length > 0,
    first_seen: events[0].time,
    last_seen: events.at(-1).time,
    last_event: events.at(-1).id,
  }));
  expect(finish(tallies.issues('skyforge', '1', SINCE))).toEqual(new Map(issues.map((count) => [count.issue, count])));

  await tallies.deleteArrivedBefore(SINCE);
  expect(finish(tallies.sessions('skyforge', '1', 0)).sessions).toBe(sessionsIn(recentIn(own)));
  await tallies.deleteGame('skyforge');
  expect(store.database.value('SELECT count(*) FROM sessions')).toBe(0);
});

test("a count has every report's session, also those that were still to be noted at a stop", async () => {
  const folder = folderForTest();
  const first = storeForTest(folder);
  const play = (store, session_id) =>
    store.add([normalised({ game: 'skyforge', version: '1', session_id, metrics: { avg_fps: 60 } }, SINCE)]);
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  for (const session of 'abca') await play(first, session);
  expect(first.database.value('SELECT count(*) FROM sessions')).toBe(1);
  first.close();

  const second = storeForTest(folder);
  expect(finish(second.tallies.sessions('skyforge', '1', SINCE))).toMatchObject({ sessions: 3, recent: 3 });
  await play(second, 'd');
  expect(second.tallies.sessionsSince('skyforge', '1', 'reports', SINCE).sessions).toBe(4);
});

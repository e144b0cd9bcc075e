import type { AlertsAnswer } from '@framewatch/core/api';
import { DEFAULT_GAME } from '@framewatch/core/report';
import { json, Router } from 'express';
import type { Diagnostics } from '../diagnostics/diagnostics';
import { UserError } from '../errors';
import { HttpError } from '../http/errors';
import { explain, type Field } from '../ingest/field';
import { name, object } from '../ingest/fields';
import { RANGE_PARAMETERS, readRange, refuseUnknown } from '../read/query';
import type { Reports } from '../store/reports';
import { regressionRule } from '../watch/alert-rule';
import type { Watch } from '../watch/watch';
import { parametersOf } from './reads';

export function bodyAs<Body>(schema: Field<Body>, body: unknown): Body {
  const parsed = schema.safeParse(body);
  if (!parsed.success) throw new UserError(explain(parsed.error));
  return parsed.data;
}

/** The game that a request without one means. */
export function onlyGame(all: string[]): string {
  if (all.length > 1 && !all.includes(DEFAULT_GAME))
    throw new UserError(`game: say which of ${all.slice(0, 10).join(', ')}.`);
  return all.length === 1 ? all[0]! : DEFAULT_GAME;
}

/** Routes that read or change what the regression test remembers. */
export function releaseRoutes(watch: Watch, reports: Reports, diagnostics: Diagnostics): Router {
  const games = (): string[] => watch.games();
  const gameOrOnly = (named: string | null): string => named || onlyGame(games());
  const readJson = json({ type: () => true });
  const router = Router();

  router.get('/v1/regressions', async (request, response) => {
    const parameters = parametersOf(request);
    refuseUnknown(parameters, ['game', ...RANGE_PARAMETERS]);
    const game = gameOrOnly(parameters.get('game'));
    const isOtherPeriod = RANGE_PARAMETERS.some((parameter) => parameters.get(parameter));
    const review = await (isOtherPeriod ? watch.lookBack(game, readRange(parameters)) : watch.look(game));
    response.json({
      game,
      ...review,
      pinned_baseline: watch.memoryOf(game).pinned_baseline,
      smallest_effect: watch.smallestEffect,
    });
  });

  router.get('/v1/alerts', async (request, response) => {
    const parameters = parametersOf(request);
    refuseUnknown(parameters, ['game']);
    const named = parameters.get('game');
    const asked = named ? [named] : games();
    await watch.catchUp(asked);
    const reviewed = await Promise.all(
      asked.map(async (game) => ({
        game,
        review: await watch.look(game),
        memory: watch.memoryOf(game),
      })),
    );
    response.json({ rules: [regressionRule(reviewed, watch.smallestEffect)] } satisfies AlertsAnswer);
  });

  router.post('/v1/regressions/accept', readJson, async (request, response) => {
    const body = bodyAs(object({ game: name, id: name }), request.body);
    const game = gameOrOnly(body.game);
    const open = (await watch.look(game)).findings.map(({ id }) => id);
    if (body.id === null || !(await watch.accept(game, body.id))) {
      throw new HttpError(404, `id: ${game} has no such open regression. Open now: ${open.join(', ') || 'none'}.`);
    }
    await watch.look(game);
    response.json({ game, accepted: body.id });
  });

  router.put('/v1/baseline', readJson, async (request, response) => {
    const { version, ...body } = bodyAs(object({ game: name, version: name }), request.body);
    const game = gameOrOnly(body.game);
    if (
      version !== null &&
      !watch.isPooled(game, version) &&
      !(await reports.hasAny({ from: 0, clock: 'arrival', where: { game: [game], version: [version] } }))
    ) {
      throw new HttpError(404, `version: ${game} has no reports from "${version}".`);
    }
    await watch.pin(game, version);
    await watch.look(game);
    response.json({ game, pinned_baseline: version });
  });

  router.delete('/v1/games/:game', async ({ params: { game } }, response) => {
    const deleted = await watch.forget(game);
    const { events, sourceMaps } = await diagnostics.forget(game);
    if (deleted + events + sourceMaps === 0)
      throw new HttpError(404, `There are no reports or events of a game named "${game}".`);
    response.json({ game, deleted_reports: deleted, deleted_events: events });
  });
  return router;
}

import cors from 'cors';
import type { Express, RequestHandler } from 'express';
import type { Logger } from 'pino';
import { baseApp } from '../http/app';
import { answerErrors, HttpError, notFound } from '../http/errors';
import type { Predictor } from '../predict/predictor';
import { presetRoute } from '../predict/routes';
import type { Health } from '../scrape/health';
import type { Settings } from '../settings/table';
import type { Tracing } from '../tracing';
import type { Intake } from './intake';
import type { Reception } from './reception';
import { readRequestBody } from './request-body';
import type { Streams } from './stream';

const REPORT_PATHS = ['/v1/reports', '/v1/telemetry/performance'];
const EVENT_PATH = '/v1/events';
/** Only a list of rejections is longer. */
const SHORT_ANSWER_BYTES = 1024;

export interface IngestParts {
  settings: Settings;
  predictor: Predictor;
  intake: Intake;
  eventIntake: Intake;
  tracing: Tracing;
  health: Health;
  log: Logger;
  isReady: () => boolean;
}

function allowOrigins(allowed: string[]): RequestHandler {
  return cors({
    origin: (origin, decide) => {
      // Refused outright: a text/plain post has no preflight, so missing headers alone would not stop it.
      if (origin === undefined || allowed.includes('*') || allowed.includes(origin)) decide(null, true);
      else decide(new HttpError(403, "This page's origin is not in the bridge's --cors-origins."));
    },
    // A beacon always includes credentials. Ingest reads none and reveals nothing private, so allowing them is safe.
    credentials: true,
    methods: ['GET', 'POST'],
    exposedHeaders: ['Retry-After'],
    maxAge: 7200,
  });
}

export function ingestApp(parts: IngestParts, reception: Reception, streams: Streams): Express {
  const { settings, tracing, health, log } = parts;
  const app = baseApp(parts.isReady);
  app.set('trust proxy', settings.trustProxy);

  const origins = allowOrigins(settings.corsOrigins);
  const count: RequestHandler = (_request, response, next) => {
    response.once('finish', () => health.ingestRequests.inc({ status: response.statusCode }));
    next();
  };
  const receive =
    (intake: Intake): RequestHandler =>
    async (request, response) => {
      const sender = reception.senderOf(request);
      const bytes = await readRequestBody(request, reception.held);
      const { status, body } = await reception.receive(bytes, sender, intake.read, request.headers['content-encoding']);
      const answer = JSON.stringify(body);
      if (answer.length > SHORT_ANSWER_BYTES && !request.socket.destroyed) {
        const evict = (): void => void request.socket.destroy();
        response.once('close', () => reception.held.set(evict, 0));
        reception.held.set(evict, answer.length);
      }
      // Not `json()`, whose work on headers is a tenth of a small report's cost.
      response.statusCode = status;
      response.setHeader('Content-Type', 'application/json; charset=utf-8').end(answer);
    };

  app.use(tracing.requests(log));
  app.post(REPORT_PATHS, count, origins, receive(parts.intake));
  app.post(EVENT_PATH, count, origins, receive(parts.eventIntake));
  app.use(origins);
  app.get('/v1/stream', streams.route);
  app.get(
    '/v1/preset',
    presetRoute(parts, (request) => reception.senderOf(request).keyGame ?? null),
  );

  app.use(
    notFound(
      'This is the ingest port: POST reports to /v1/reports and events to /v1/events. The viewer is on the admin port.',
    ),
  );
  app.use(answerErrors(log));
  return app;
}

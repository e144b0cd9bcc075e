import type { ErrorAnswer } from '@framewatch/core/api';
import type { ErrorRequestHandler, RequestHandler } from 'express';
import { randomBytes } from 'node:crypto';
import type { Logger } from 'pino';
import { DamagedBlockError, StoreDamagedError, StoreUnavailableError, UserError } from '../errors';

const STORE_RETRY_AFTER_S = 10;

/** A refusal whose message is meant for the sender. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly retryAfterS?: number,
  ) {
    super(message);
  }
}

/** Express and its body parsers mark the sender's faults with a 4xx `status`. */
function refusalStatus(error: unknown): number | null {
  if (error instanceof UserError) return 400;
  if (error instanceof HttpError) return error.status;
  const status = error instanceof Error && 'status' in error ? error.status : null;
  return typeof status === 'number' && status >= 400 && status < 500 ? status : null;
}

export function notFound(hint: string): RequestHandler {
  return () => {
    throw new HttpError(404, `No such route. ${hint}`);
  };
}

export interface Failure {
  status: number;
  body: ErrorAnswer;
  retryAfterS?: number;
}

function adviceOn(error: StoreUnavailableError): string {
  if (error instanceof DamagedBlockError) return 'A copy of some reports was damaged, and is made anew. Ask again.';
  return error instanceof StoreDamagedError
    ? "Nothing was stored. The store is damaged, and the bridge's log says what to do."
    : 'Nothing was stored. Try again later.';
}

/** What the sender is told. Of a fault that is ours, that is a reference to the log and no detail. */
export function failureOf(error: unknown, log: Logger, path: string): Failure {
  const status = refusalStatus(error);
  if (status !== null) {
    return { status, body: { error: (error as Error).message }, retryAfterS: (error as HttpError).retryAfterS };
  }
  const reference = randomBytes(6).toString('hex');
  log.error({ err: error, reference, path }, 'A request failed');
  if (!(error instanceof StoreUnavailableError)) return { status: 500, body: { error: 'Internal error.', reference } };
  return { status: 503, body: { error: adviceOn(error), reference }, retryAfterS: STORE_RETRY_AFTER_S };
}

export function answerErrors(log: Logger): ErrorRequestHandler {
  return (error: unknown, request, response, next) => {
    if (response.headersSent) return next(error);
    const { status, body, retryAfterS } = failureOf(error, log, request.path);
    if (retryAfterS !== undefined) response.set('Retry-After', String(retryAfterS));
    response.status(status).json(body);
  };
}

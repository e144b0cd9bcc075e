import { setImmediate as nextTurn } from 'node:timers/promises';
import { DraftState, type State } from '../store/state';
import { MINUTE_MS } from '../time';
import { inTurns } from '../watch/turns';
import { type Cursor, isEvent } from './cursor';
import { logLineOfEvent } from './event-records';
import { acceptedLogTime } from './future';
import { logLineOf } from './log-records';
import type { LogRequest } from './log-request';

/** Well under the 6 MB that Loki takes at once. */
const BYTES_PER_REQUEST = 1.5 * 2 ** 20;
/** Lines are stamped for the clock as it was, with this much to spare. */
const SET_BACK_MS = MINUTE_MS / 2;

interface LogLink {
  newRequest(): LogRequest;
  /** False when it is to be sent again. */
  send(request: LogRequest): Promise<boolean>;
}

/** Writes reports and events into a request as they arrive. The stored cursor moves once the request has been taken. */
export class LogQueue {
  /** Past what is in the request. */
  readonly cursor: Cursor;
  private readonly draft: DraftState;
  private readonly inTurn = inTurns();
  private request: LogRequest | null = null;
  private latestStamp = 0;

  constructor(
    state: State,
    sent: Cursor,
    private readonly link: LogLink,
  ) {
    this.draft = new DraftState(state);
    this.cursor = sent.keptIn(this.draft);
  }

  /** Sends what has arrived, or only the requests that it fills. False when the Collector has not taken one. */
  send(which: 'all' | 'full'): Promise<boolean> {
    return this.inTurn(async () => {
      let isTaken = false;
      try {
        return (isTaken = await this.drain(which));
      } finally {
        if (!isTaken) this.startOver();
      }
    });
  }

  private async drain(which: 'all' | 'full'): Promise<boolean> {
    if (Date.now() < this.latestStamp - SET_BACK_MS) this.startOver();
    const request = (this.request ??= this.link.newRequest());
    for (const hasMore = this.cursor.backlog(); hasMore(); await nextTurn()) {
      this.gatherStep(request, Date.now());
      if (request.size >= BYTES_PER_REQUEST && !(await this.flush(request))) return false;
    }
    return which === 'full' || this.flush(request);
  }

  private gatherStep(request: LogRequest, now: number): void {
    const items = this.cursor.take(now);
    // What was too old has been passed for good, whatever becomes of the request.
    if (request.lines === 0) this.draft.save();
    let taken = 0;
    for (; taken < items.length && request.size < BYTES_PER_REQUEST; taken++) {
      const item = items[taken]!;
      const line = isEvent(item) ? logLineOfEvent(item) : logLineOf(item);
      if (!line) continue;
      line.time = acceptedLogTime(line.time, now);
      request.add(line);
    }
    this.latestStamp = Math.max(this.latestStamp, now);
    this.cursor.movePast(items.slice(0, taken));
  }

  private async flush(request: LogRequest): Promise<boolean> {
    if (request.lines > 0 && !(await this.link.send(request))) return false;
    this.draft.save();
    request.clear();
    return true;
  }

  /** With a new request, since a socket may still be reading the last. */
  private startOver(): void {
    this.draft.discard();
    this.request = null;
    this.latestStamp = 0;
  }
}

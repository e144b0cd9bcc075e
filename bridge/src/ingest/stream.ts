// /v1/stream: each message is a body, and gets the answer that a request would, in the order of the messages.
import type { RequestHandler } from 'express';
import type { Socket } from 'node:net';
import type { Logger } from 'pino';
import { type WebSocket, WebSocketServer } from 'ws';
import { failureOf, HttpError } from '../http/errors';
import { asksForWebSocket } from '../http/server';
import type { Health } from '../scrape/health';
import type { Reader } from './intake';
import { MAX_BODY_BYTES, MAX_MESSAGE_PIECES, MAX_STREAMS, MAX_UNANSWERED_MESSAGES, PING_MS } from './limits';
import type { Reception, Sender } from './reception';
import { watchBacklog } from './stream-backlog';

const GOING_AWAY = 1001;
const FULL_RETRY_AFTER_S = 60;

interface StreamParts {
  reception: Reception;
  reader: Reader;
  health: Health;
  log: Logger;
}

export class Streams {
  private readonly server = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_BODY_BYTES,
    maxFragments: MAX_MESSAGE_PIECES,
    maxBufferedChunks: MAX_MESSAGE_PIECES,
    skipUTF8Validation: true,
    // Answered with the backlog in view: a peer that pings and never reads would fill the memory with pongs.
    autoPong: false,
  });
  private readonly pinged = new WeakSet<WebSocket>();
  private readonly pinging = setInterval(() => this.ping(), PING_MS).unref();
  private readonly finishers = new Set<() => void>();

  constructor(private readonly parts: StreamParts) {}

  readonly route: RequestHandler = (request, response) => {
    const sender = this.parts.reception.senderOf(request);
    if (!asksForWebSocket(request)) {
      throw new HttpError(426, 'This route is a WebSocket. Without one, POST to /v1/reports.');
    }
    if (this.server.clients.size >= MAX_STREAMS) {
      throw new HttpError(429, `This bridge holds ${MAX_STREAMS} streams. POST to /v1/reports.`, FULL_RETRY_AFTER_S);
    }
    const { socket } = request;
    response.detachSocket(socket);
    this.server.handleUpgrade(request, socket, Buffer.alloc(0), (webSocket) => this.serve(webSocket, socket, sender));
  };

  /** Each stream answers what it has taken, and closes. */
  close(): void {
    clearInterval(this.pinging);
    this.server.close();
    for (const finish of this.finishers) finish();
  }

  private serve(socket: WebSocket, connection: Socket, sender: Sender): void {
    const recount = watchBacklog(socket, connection, this.parts.reception.held);
    /** In the order of the messages, each with its text once that is known. */
    const answers: Array<{ text: string | null; size: number }> = [];
    let messages = 0;
    let bytes = 0;
    let isFinishing = false;
    let isSendDue = false;
    const isFull = (): boolean => messages >= MAX_UNANSWERED_MESSAGES || bytes >= MAX_BODY_BYTES;
    const sendReady = (): void => {
      isSendDue = false;
      connection.cork();
      while (answers[0]?.text) {
        const { text, size } = answers.shift()!;
        // Counted until the answer has left, so a peer that reads none is not read either.
        socket.send(text!, () => {
          messages--;
          bytes -= size;
          recount();
          if (socket.isPaused && !isFull()) socket.resume();
        });
      }
      connection.uncork();
      recount();
      if (isFinishing && answers.length === 0) socket.close(GOING_AWAY, 'The bridge is stopping.');
    };
    /** The answers of one commit leave in one write. */
    const sendSoon = (): void => {
      if (answers.length === 1) return sendReady();
      if (!isSendDue) process.nextTick(sendReady);
      isSendDue = true;
    };
    const take = (message: Buffer): void => {
      const answer: (typeof answers)[number] = { text: null, size: message.length };
      answers.push(answer);
      messages++;
      bytes += answer.size;
      if (isFull()) socket.pause();
      void this.answer(message, sender, (text) => {
        answer.text = text;
        sendSoon();
      });
    };
    const finish = (): void => {
      socket.off('message', take);
      isFinishing = true;
      sendReady();
    };
    this.finishers.add(finish);
    socket.on('message', take);
    socket.on('pong', () => this.pinged.delete(socket));
    socket.on('close', () => this.finishers.delete(finish));
    // The library has already closed the stream with a code that names the fault.
    socket.on('error', () => undefined);
  }

  private async answer(message: Buffer, sender: Sender, reply: (text: string) => void): Promise<void> {
    const { reception, reader, health, log } = this.parts;
    let answer: { status: number; retry_after?: number };
    try {
      reception.limits.arrive(sender.address);
      const { status, body } = await reception.receive(message, sender, reader);
      answer = { status, ...body };
    } catch (error) {
      const { status, body, retryAfterS } = failureOf(error, log, '/v1/stream');
      answer = { status, ...body, retry_after: retryAfterS };
    }
    health.ingestRequests.inc({ status: answer.status });
    reply(JSON.stringify(answer));
  }

  private ping(): void {
    for (const socket of this.server.clients) {
      if (this.pinged.has(socket)) socket.terminate();
      else socket.ping();
      this.pinged.add(socket);
    }
  }
}

// What a request and a message on a stream have in common: who sent it, and what becomes of its bytes.
import type { ErrorAnswer } from '@framewatch/core/api';
import type { Steps } from '@framewatch/core/regression';
import type { Request } from 'express';
import { HttpError } from '../http/errors';
import type { Health } from '../scrape/health';
import type { Settings } from '../settings/table';
import { type Address, addressOf } from './address';
import type { Arrival } from './arrival';
import { decodeItems, inflate } from './body';
import { explain } from './field';
import { HeldBytes } from './held';
import type { IngestAnswer, Keep, Reader } from './intake';
import { type IngestKey, keyChecker } from './keys';
import { MAX_BUCKETS_IN_BODY, WEIGHT_OF } from './limits';
import { RateLimits } from './rate-limits';
import { wireDefaults } from './schema';
import { SlowLane } from './slow-lane';
import { Turns } from './turns';

export interface Sender extends Pick<Arrival, 'keyGame' | 'game' | 'version'> {
  key: IngestKey | null;
  address: Address;
}

export interface Outcome {
  status: number;
  body: IngestAnswer | (IngestAnswer & ErrorAnswer);
}

export class Reception {
  readonly limits: RateLimits;
  readonly held = new HeldBytes();
  private readonly turns = new Turns();
  private readonly slowLane = new SlowLane();
  private readonly checkKey: ReturnType<typeof keyChecker>;

  constructor(
    settings: Settings,
    private readonly health: Health,
  ) {
    this.limits = new RateLimits(settings);
    this.checkKey = keyChecker(settings.keys);
  }

  /** Counts the request against its address, and throws unless it may write. */
  senderOf(request: Request): Sender {
    const address = addressOf(request.ip);
    this.limits.arrive(address);
    const { query } = request;
    const key = this.checkKey(
      request.get('x-framewatch-key') || (typeof query.key === 'string' ? query.key : undefined),
    );
    const { data, error } = wireDefaults.safeParse(query);
    if (error) throw new HttpError(400, `?${explain(error)}`);
    return { key, address, keyGame: key?.game, game: data.game, version: data.version };
  }

  async receive(bytes: Buffer, sender: Sender, reader: Reader, encoding?: string): Promise<Outcome> {
    const start = performance.now();
    const answer = await this.turns.run(sender.address, bytes.length, () =>
      this.slowLane.run(this.read(bytes, sender, reader, encoding)),
    );
    this.health.ingestDuration.observe((performance.now() - start) / 1000);
    if (answer.accepted + answer.duplicates > 0) return { status: 202, body: answer };
    return { status: 400, body: { error: answer.rejected[0]!.error, ...answer } };
  }

  /** All is weighed by the time that it ends, whether it was refused or not. */
  private *read(bytes: Buffer, sender: Sender, reader: Reader, encoding?: string): Steps<Keep> {
    const { address, key, keyGame, game, version } = sender;
    this.limits.admit(address, key);
    let size = 0;
    let count = 0;
    let buckets = 0;
    const onBuckets = (more: number): void => {
      if ((buckets += more) <= MAX_BUCKETS_IN_BODY) return;
      throw new HttpError(413, `The body's times fill over ${MAX_BUCKETS_IN_BODY} buckets. Send smaller batches.`);
    };
    try {
      const items = decodeItems(inflate(bytes, encoding, (inflated) => (size = inflated)));
      count = items.length;
      return yield* reader(items, { keyGame, game, version, onBuckets });
    } finally {
      const weight = Math.max(size, count * WEIGHT_OF.item + buckets * WEIGHT_OF.bucket);
      this.turns.spend(weight);
      this.limits.charge(address, key, weight, count);
    }
  }
}

import type { Steps } from '@framewatch/core/regression';
import { inSlices } from '../slices';
import { busy } from './held';
import type { IngestAnswer, Keep } from './intake';
import { MAX_SLOW_BODIES, TURN_MS } from './limits';

/** A body can hold a million texts to scrub. What outlasts a turn goes on in slices, with other senders in between. */
export class SlowLane {
  private bodies = 0;

  run(reading: Steps<Keep>): Promise<IngestAnswer> {
    try {
      for (const start = performance.now(); performance.now() - start < TURN_MS;) {
        const step = reading.next();
        if (step.done) return step.value();
      }
      // Thrown from within, so that the reading cleans up.
      if (this.bodies >= MAX_SLOW_BODIES) reading.throw(busy('this body is slow to read, as are others before it'));
      return this.finish(reading);
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  private async finish(reading: Steps<Keep>): Promise<IngestAnswer> {
    this.bodies++;
    try {
      return await (
        await inSlices(reading)
      )();
    } finally {
      this.bodies--;
    }
  }
}

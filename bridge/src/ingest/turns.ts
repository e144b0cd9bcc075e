import { entryOf } from '@framewatch/core/maps';
import type { Address } from './address';
import { busy } from './held';
import { MAX_BODY_BYTES, MAX_WAIT_MS, MAX_WAITING_BYTES, TURN_MS } from './limits';

/** What a waiting request costs beside its body. */
const BYTES_PER_REQUEST = 4096;

interface Waiting {
  bytes: number;
  since: number;
  start(): void;
  refuse(error: Error): void;
}

/**
 * A small body can inflate a thousandfold, and what is read from it stays in memory until the commit at the end of
 * the event loop's turn. So each turn reads a bounded amount, and the rest wait as they were sent, address by address.
 */
export class Turns {
  private readonly lines = new Map<Address, Waiting[]>();
  private waitingBytes = 0;
  private weight = 0;
  private startedAt: number | null = null;

  /** `work` does its reading before it first waits, and tells `spend` how much that was. */
  run<Result>(address: Address, bodyBytes: number, work: () => Promise<Result>): Promise<Result> {
    if (this.lines.size === 0 && this.hasRoom()) return work();
    return new Promise((resolve, refuse) => {
      const bytes = bodyBytes + BYTES_PER_REQUEST;
      const start = (): void => resolve(work());
      entryOf(this.lines, address, () => []).push({ bytes, since: performance.now(), start, refuse });
      this.waitingBytes += bytes;
      if (this.waitingBytes > MAX_WAITING_BYTES) this.shed();
    });
  }

  spend(weight: number): void {
    this.weight += weight;
  }

  private hasRoom(): boolean {
    if (this.startedAt !== null) return this.weight < MAX_BODY_BYTES && performance.now() - this.startedAt < TURN_MS;
    this.startedAt = performance.now();
    setImmediate(() => this.nextTurn());
    return true;
  }

  private nextTurn(): void {
    this.startedAt = null;
    this.weight = 0;
    // A map's loop also visits what it gains, so an address with more comes round again.
    for (const [address, line] of this.lines) {
      if (!this.hasRoom()) return;
      const next = line.shift()!;
      this.lines.delete(address);
      if (line.length > 0) this.lines.set(address, line);
      this.waitingBytes -= next.bytes;
      if (performance.now() - next.since > MAX_WAIT_MS) next.refuse(busy('this body waited too long to be read'));
      else next.start();
    }
  }

  /** Refuses the bodies of the addresses that have most waiting, a quarter at once so that this is seldom done. */
  private shed(): void {
    const sized = [...this.lines].map(([address, line]) => {
      return { address, line, bytes: line.reduce((sum, { bytes }) => sum + bytes, 0) };
    });
    const error = busy('too many bodies wait to be read');
    for (const { address, line } of sized.sort((left, right) => right.bytes - left.bytes)) {
      while (line.length > 0) {
        if (this.waitingBytes <= 0.75 * MAX_WAITING_BYTES) return;
        const last = line.pop()!;
        this.waitingBytes -= last.bytes;
        last.refuse(error);
      }
      this.lines.delete(address);
    }
  }
}

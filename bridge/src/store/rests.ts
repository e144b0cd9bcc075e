import { type EventLoopUtilization, performance } from 'node:perf_hooks';

/** Work rests this many times as long as it took, so on a busy bridge it has about 1% of the thread. */
const REST_FACTORS = { idle: 10, busy: 100 };
const BUSY_SHARE = 0.15;

interface Spent {
  ms: number;
  endedAt: number;
  load: EventLoopUtilization;
}

/** Keeps repeated background work, game by game, to a small share of the thread. */
export class Rests {
  private readonly spent = new Map<string, Spent>();

  constructor(private readonly longestMs: Record<keyof typeof REST_FACTORS, number>) {}

  /** Starts a rest, after work that took this much of the thread. */
  spend(game: string, ms: number): void {
    this.spent.set(game, { ms, endedAt: performance.now(), load: performance.eventLoopUtilization() });
  }

  /** For more work that belongs to the last. */
  lengthen(game: string, ms: number): void {
    const spent = this.spent.get(game);
    if (spent) spent.ms += ms;
  }

  isResting(game: string): boolean {
    const spent = this.spent.get(game);
    if (!spent) return false;
    const state = performance.eventLoopUtilization(spent.load).utilization > BUSY_SHARE ? 'busy' : 'idle';
    return performance.now() - spent.endedAt < Math.min(REST_FACTORS[state] * spent.ms, this.longestMs[state]);
  }

  retain(games: readonly string[]): void {
    for (const game of this.spent.keys()) if (!games.includes(game)) this.spent.delete(game);
  }
}

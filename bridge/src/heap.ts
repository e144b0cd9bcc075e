import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/**
 * On a machine with much memory, V8 lets its heap grow to four times what is alive before it collects. Here it may grow
 * by about this much. Less means less memory, and more time spent collecting.
 */
const GROWTH = { bytes: 15 * 2 ** 20, leastPercent: 15, mostPercent: 40 };
const ADJUST_EVERY_MS = 1000;

/** V8 takes the growth only as a share of the heap. */
function limitGrowth(): void {
  const old = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'old_space')?.space_used_size ?? 0;
  const percent = Math.min(Math.max((100 * GROWTH.bytes) / old, GROWTH.leastPercent), GROWTH.mostPercent);
  setFlagsFromString(`--heap-growing-percent=${Math.round(percent)}`);
}

export function keepHeapTight(): void {
  if (!process.execArgv.some((flag) => flag.startsWith('--heap-growing-percent'))) {
    limitGrowth();
    setInterval(limitGrowth, ADJUST_EVERY_MS).unref();
  }
  // After one busy moment V8 would put short-lived objects straight among the old ones, where only a full collection
  // frees them.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // So few objects survive that waking other threads costs more than they save.
  setFlagsFromString('--no-parallel-scavenge');
}

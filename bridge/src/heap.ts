import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with much memory, V8 lets its heap grow to four times what is alive before it collects. A lower figure
 * here means less memory, and more time spent collecting.
 */
const GROWTH_PERCENT = 30;

export function keepHeapTight(): void {
  const isChosen = process.execArgv.some((flag) => flag.startsWith('--heap-growing-percent'));
  if (!isChosen) setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`);
  // After one busy moment V8 would put short-lived objects straight among the old ones, where only a full collection
  // frees them.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // So few objects survive that waking other threads costs more than they save.
  setFlagsFromString('--no-parallel-scavenge');
}

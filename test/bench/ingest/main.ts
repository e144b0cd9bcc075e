// npm run bench [-- --seconds 30] [--only PATTERN] [--players 40000,60000,80000]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { printTable } from '../support/table';
import { footprint, steadyLoad } from './capacity';
import { bridgeCost, floorCost, type Load, startReference } from './cost';

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '30' },
    only: { type: 'string' },
    players: { type: 'string', default: '40000,60000,80000' },
  },
});
const seconds = Number(values.seconds);
const isWanted = (name: string) => new RegExp(values.only ?? '', 'i').test(name);

const singly = (shape: Load['shape']): Load => ({ shape, batch: 1, senders: 64 });
const batched = (shape: Load['shape']): Load => ({ shape, batch: 100, senders: 4 });
const streamed = (batch: number, senders: number, streams: number): Load => ({
  shape: 'histogram',
  batch,
  senders,
  streams,
});

const stock = await startReference('stock', { ...singly('raw'), senders: 4 });
const RUNS: Array<[name: string, target: number | null, measure: () => ReturnType<typeof bridgeCost>]> = [
  ['Floor, raw frames', null, () => floorCost(stock, singly('raw'), seconds / 6)],
  ['Floor, histograms', null, () => floorCost(stock, singly('histogram'), seconds / 6)],
  ['Raw frames', 15, () => bridgeCost(stock, singly('raw'), seconds)],
  ['Histograms, one a request', 50, () => bridgeCost(stock, singly('histogram'), seconds)],
  ['Histograms, 100 a request', 150, () => bridgeCost(stock, batched('histogram'), seconds)],
  ['Histograms, one a message on 4 WebSockets', 150, () => bridgeCost(stock, streamed(1, 256, 4), seconds)],
  ['Histograms, one a message on 256 WebSockets', 150, () => bridgeCost(stock, streamed(1, 256, 256), seconds)],
  ['Histograms, ten a message on 32 WebSockets', 150, () => bridgeCost(stock, streamed(10, 32, 32), seconds)],
  [
    'Histograms, each on a new connection',
    null,
    () => bridgeCost(stock, { ...singly('histogram'), keepAlive: false }, seconds),
  ],
  ['With six passes, one a request', null, () => bridgeCost(stock, singly('passes'), seconds)],
  ['With six passes, 100 a request', null, () => bridgeCost(stock, batched('passes'), seconds)],
];

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}. All players are simulated.`);
const rows = [['Server', 'CPU ms a report', 'Stock pipeline meanwhile', 'Times cheaper', 'Target', 'Peak MB']];
for (const [name, target, measure] of RUNS.filter(([name]) => isWanted(name))) {
  const { ms, stockMs, peakMb, reports } = await measure();
  console.error(`${name}: ${ms.toFixed(3)} ms beside ${stockMs.toFixed(1)} ms, from ${reports} reports`);
  const verdict = target === null ? '' : `${target}: ${stockMs / ms >= target ? 'met' : 'MISSED'}`;
  rows.push([name, ms.toPrecision(3), stockMs.toPrecision(3), (stockMs / ms).toFixed(0), verdict, peakMb.toFixed(0)]);
}
await stock.close();
if (rows.length > 1) printTable('Cost', rows);

if (isWanted('steady')) {
  const steady = [['Players', 'Share of a core', 'Median ms', '99th percentile ms', 'Slowest ms', 'Peak MB']];
  for (const players of values.players.split(',').map(Number)) {
    const { coreShare, medianMs, p99Ms, maxMs, peakMb } = await steadyLoad(players, seconds);
    const figures = [medianMs, p99Ms, maxMs, peakMb].map((figure) => figure.toFixed(0));
    steady.push([String(players), `${(100 * coreShare).toFixed(0)}%`, ...figures]);
  }
  printTable('A steady load', steady);
}

if (isWanted('footprint')) {
  const sizes = [['Reports', 'Store GB a day', 'Prometheus series', 'Log GB a day, uncompressed']];
  for (const shape of ['histogram', 'passes'] as const) {
    const { diskGbADay, series, logGbADay } = await footprint(shape);
    sizes.push([shape, diskGbADay.toFixed(2), String(series), logGbADay.toFixed(2)]);
  }
  printTable('1,000 players online round the clock', sizes);
}

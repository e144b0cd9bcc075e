// Server CPU per report, at full load.
import { fileURLToPath } from 'node:url';
import { startCollectorStandIn } from '../support/collector';
import { forSeconds, overHttp, overStream, saturate } from '../support/load';
import { Players, type Shape } from '../support/players';
import { startMeasured } from '../support/server';
import { startRig } from './rig';

export const ONLINE = 30_000;
const REFERENCES = fileURLToPath(new URL('references.js', import.meta.url));
const WARM_UP_S = 4;
const ROUND_S = { measured: 3, stock: 0.5 };

export interface Load {
  shape: Shape;
  /** Reports a request or message. */
  batch: number;
  /** Requests or messages under way at once. */
  senders: number;
  /** WebSockets that the senders share. Without any, they make requests. */
  streams?: number;
  keepAlive?: boolean;
}

/** A server under a load, which can be put on and taken off. */
async function loaded(server, url: string, load: Load) {
  const players = new Players(load.shape, ONLINE);
  const channel = load.streams ? await overStream(url, load.streams) : overHttp(url, load.keepAlive);
  const next = () => Array.from({ length: load.batch }, () => players.next());
  let [reports, mark] = [0, { reports: 0, cpuMs: 0 }];
  return {
    run: async (goOn: (sent: number) => boolean) =>
      void (reports += await saturate(channel.send, next, load.senders, goOn)),
    /** Since the last call. */
    async cost() {
      const { cpuMs, peakMb } = await server.usage();
      const ms = (cpuMs - mark.cpuMs) / (reports - mark.reports);
      mark = { reports, cpuMs };
      return { ms, peakMb, reports };
    },
    close: channel.close,
  };
}
type Loaded = Awaited<ReturnType<typeof loaded>>;

export async function startReference(mode: 'stock' | 'floor', load: Load) {
  const collector = await startCollectorStandIn({ keep: false });
  const server = await startMeasured(REFERENCES, [mode, collector.origin], /Listening on (\S+)\./);
  const reference = await loaded(server, server.printed[0], load);
  await reference.run(forSeconds(WARM_UP_S));
  return {
    ...reference,
    async close() {
      reference.close();
      await server.stop();
      await collector.close();
    },
  };
}

/** A shared machine's speed can halve within a minute, so the stock pipeline takes short turns with what is measured. */
async function costBeside(stock: Loaded, measured: Loaded, seconds: number, drained = async () => {}) {
  await Promise.all([stock.cost(), measured.cost()]);
  for (let left = seconds; left > 0; left -= ROUND_S.measured) {
    await measured.run(forSeconds(Math.min(left, ROUND_S.measured)));
    await stock.run(forSeconds(ROUND_S.stock));
  }
  const { ms: stockMs } = await stock.cost();
  await drained();
  return { ...(await measured.cost()), stockMs };
}

export async function floorCost(stock: Loaded, load: Load, seconds: number) {
  const floor = await startReference('floor', load);
  return costBeside(stock, floor, seconds).finally(floor.close);
}

export async function bridgeCost(stock: Loaded, load: Load, seconds: number) {
  const rig = await startRig();
  const bridge = await loaded(rig, rig.url, load);
  // Once round all players, a comparison and a fit, so that all is as on a running bridge.
  await bridge.run((sent) => sent < ONLINE);
  for (const route of ['regressions', 'findings']) await (await fetch(`${rig.adminUrl}/v1/${route}`)).text();
  await rig.drained();
  const cost = await costBeside(stock, bridge, seconds, rig.drained);
  bridge.close();
  await rig.finish(cost.reports);
  return cost;
}

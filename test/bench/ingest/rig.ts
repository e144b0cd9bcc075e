import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCollectorStandIn } from '../support/collector';
import { bytesIn } from '../support/disk';
import { FRAMES_A_REPORT } from '../support/players';
import { startMeasuredBridge } from '../support/server';

const SCRAPE_MS = 15_000;
const IDLE_CPU_MS = 50;

/** A bridge on a new store, which exports and is scraped as in the stack. */
export async function startRig() {
  const data = mkdtempSync(join(tmpdir(), 'framewatch-bench-'));
  const collector = await startCollectorStandIn();
  const bridge = await startMeasuredBridge(data, collector.origin);
  const scrape = async () => (await fetch(`${bridge.adminUrl}/metrics`)).text();
  const scraping = setInterval(scrape, SCRAPE_MS);
  const lastExport = () => collector.requests.findLast(({ path }) => path === '/v1/metrics')?.at ?? 0;
  return {
    ...bridge,
    /** Waits until the work that the reports so far cause is done. */
    async drained() {
      const since = Date.now();
      while (lastExport() < since && Date.now() - since < 20_000) await sleep(100);
      do await sleep(500);
      while (/^framewatch_export_backlog\S+ (?!0$)/m.test(await scrape()));
      // A comparison or a fit may still be under way.
      for (let before = -Infinity, now; (now = (await bridge.usage()).cpuMs) - before > IDLE_CPU_MS; before = now) {
        await sleep(500);
      }
    },
    /** Throws unless the export holds every frame and a log record for each report. */
    async finish(reports: number) {
      clearInterval(scraping);
      await bridge.stop();
      await collector.close();
      const diskBytes = bytesIn(data);
      rmSync(data, { recursive: true });
      const received = collector.received();
      if (received.frames !== reports * FRAMES_A_REPORT || received.logRecords !== reports) {
        throw new Error(`${reports} reports were sent, but the export has ${JSON.stringify(received)}`);
      }
      return { ...received, diskBytes };
    },
  };
}

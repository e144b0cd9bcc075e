// The built viewer, served by the real bridge under its own Content-Security-Policy.
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type BridgeProcess, startBridgeProcess } from '../support/bridge';
import { launchBrowser, openPage, type WatchedPage } from '../support/browser';
import { distributionFigures } from '../support/panel-host';
import { waitUntil } from '../support/wait';
import { HOSTILE_NAMES } from './samples';

const VIEWS = ['distribution', 'releases', 'matrix', 'hardware', 'passes', 'hitches', 'tags', 'alerts'];

let browser: Browser;
let opened: WatchedPage[] = [];
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());
afterEach(async () => {
  const open = opened;
  opened = [];
  for (const { page } of open) await page.close();
  expect(open.flatMap(({ errors }) => errors)).toEqual([]);
});

async function visit(url: string, options = {}): Promise<Page> {
  opened.push(await openPage(browser, { viewport: { width: 1400, height: 900 }, colorScheme: 'dark', ...options }));
  await opened.at(-1)!.page.goto(url);
  return opened.at(-1)!.page;
}

/** For a test that makes requests fail: the browser logs each of them, and nothing else may be logged. */
function forgiveFailedRequests(): void {
  const { errors } = opened.at(-1)!;
  const others = errors.filter((error) => !error.startsWith('Failed to load resource'));
  errors.splice(0, Infinity, ...others);
}

async function emptyBridge(env: Record<string, string> = {}): Promise<BridgeProcess> {
  const bridge = await startBridgeProcess({ env });
  onTestFinished(async () => void (await bridge.stop()));
  return bridge;
}

const eventually = <T>(probe: () => Promise<T> | T) => expect.poll(probe, { timeout: 90_000, interval: 200 });
const viewsOn = (page: Page) => page.$$eval('[data-view]', (views) => views.map(({ dataset }) => dataset.view));
const seriesOn = async (page: Page) => (await distributionFigures(page)).map(({ name }) => name);
const searchOf = (page: Page) => decodeURIComponent(new URL(page.url()).search);

describe('with an empty store', () => {
  test('the page says how to send a report, and fills in when that one arrives', async () => {
    const bridge = await emptyBridge();
    const page = await visit(bridge.adminUrl);
    const [, url, body] = /^curl (\S+) -d '(.+)'$/.exec(await page.innerText('[data-command^=macOS] code'))!;
    expect(url).toBe(`${bridge.ingestUrl}/v1/reports`);
    expect(await page.innerText('[data-command=PowerShell] code')).toBe(
      `Invoke-RestMethod ${url} -Method Post -Body '${body}'`,
    );
    expect(await page.innerText('main')).toMatch(/npm run framewatch -- import FILE[^]*npm start -- --demo/);
    const example = await page
      .getByRole('link', { name: 'Play the example game' })
      .evaluateAll((links: any) => links.map(({ href }: any) => href));
    const isServed = (await bridge.read('/v1/status')).example;
    expect(example).toEqual(
      isServed ? [`${bridge.adminUrl}/example/?url=${encodeURIComponent(bridge.ingestUrl)}`] : [],
    );

    await fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });
    await eventually(() => distributionFigures(page)).toMatchObject([{ name: '0.1.0', frames: 4, avg_fps: 43.7 }]);
    expect(await page.getByText('Simulated data').count()).toBe(0);
    await bridge.post(body);
    await eventually(() => distributionFigures(page)).toMatchObject([{ frames: 8 }]);
  });

  test('a dropped capture is imported, and a file that is not one is explained', async () => {
    const page = await visit((await emptyBridge()).adminUrl);
    await page.waitForSelector('main');
    const rows = Array.from({ length: 600 }, (_, frame) => `game.exe,1,0x1,${(frame + 1) / 50},20`);
    const csv = ['Application,ProcessID,SwapChainAddress,TimeInSeconds,msBetweenPresents', ...rows].join('\n');
    const dataTransfer = await page.evaluateHandle((text) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([text], 'run #1.csv'));
      return dropped;
    }, csv);
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await page.getByLabel('Game', { exact: true }).fill('sky & sea');
    await page.getByLabel('Version').fill('2.0');
    await page.getByRole('button', { name: 'Import', exact: true }).click();
    expect(await page.innerText('[data-imported]')).toContain('Added 600 frames to sky & sea');
    await page.getByRole('button', { name: 'Close' }).click();
    await eventually(() => distributionFigures(page)).toMatchObject([{ name: '2.0', frames: 600, avg_fps: 50 }]);

    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByText('Import a capture').click()]);
    await chooser.setFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('milk, eggs\n') });
    await page.getByRole('button', { name: 'Import', exact: true }).click();
    expect(await page.innerText('dialog [role=alert]')).toContain('notes.txt');
    forgiveFailedRequests();
  });

  test('ranges go by report time, and summaries feed the matrix but no distribution', async () => {
    const bridge = await emptyBridge();
    const daysAgo = (days: number) => ({
      timestamp: new Date(Date.now() - days * 86_400_000).toISOString(),
      metrics: { avg_fps: 70, low_1_fps: 41 },
    });
    await bridge.post([daysAgo(3), daysAgo(10)]);
    const page = await visit(bridge.adminUrl);
    const reports = () => page.locator('[data-total=reports]').allTextContents();
    await eventually(reports).toEqual(['2']);
    expect(await page.innerText('[data-cell]')).toMatch(/41\s*thin/);
    expect(await page.innerText('[aria-label="Frame times"] [data-message]')).toContain('No frames');
    await page.getByLabel('7 days').check();
    await eventually(reports).toEqual(['1']);
    await page.getByLabel('1 day').check();
    await page.getByText('Show all time, unfiltered').click();
    await eventually(reports).toEqual(['2']);
    expect(searchOf(page)).toBe('?game=default&range=all');
  });

  test('hostile names stay text, and inside a phone screen', async () => {
    const bridge = await emptyBridge();
    const names = HOSTILE_NAMES.map((name) => name.slice(0, 60).trim());
    const report = (name: string) => ({
      game: names[4],
      version: name,
      context: { scene_name: name, tags: { [name]: name } },
      frames: { times_ms: [16, 17, 60] },
      passes: { [name]: { avg_ms: 3 } },
      hitches: [{ ms: 60, cause: name }],
    });
    expect((await bridge.post([...names, ...names, ...names].map(report))).body.accepted).toBe(15);
    const page = await visit(bridge.adminUrl, { viewport: { width: 360, height: 700 }, colorScheme: 'light' });
    await eventually(() => viewsOn(page)).toEqual(
      expect.arrayContaining(['distribution', 'matrix', 'passes', 'hitches', 'tags']),
    );
    await page.click('[data-filter=scene] button');
    await page.getByRole('checkbox', { name: names[0] }).check();
    await eventually(() => seriesOn(page)).toEqual([names[0]]);
    expect(await page.locator('main img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('behind a token it works, and when the bridge stops it says so', async () => {
    const password = 'a-token-for-this-test-only';
    const bridge = await emptyBridge({ FRAMEWATCH_ADMIN_TOKEN: password });
    await bridge.post({ frames: { times_ms: [20] } });
    const page = await visit(bridge.adminUrl, { httpCredentials: { username: 'any', password } });
    await eventually(() => distributionFigures(page)).toMatchObject([{ frames: 1 }]);
    await bridge.stop();
    await page.getByText('Not live').waitFor();
    await page.close();
    forgiveFailedRequests();
  });
});

describe('with --demo', () => {
  let bridge: BridgeProcess;
  let finding: any;
  beforeAll(async () => {
    bridge = await startBridgeProcess({ args: ['--demo'] });
    finding = await waitUntil(
      "the demo's regression",
      async () => (await bridge.read('/v1/regressions')).findings[0],
      300_000,
    );
  });
  afterAll(() => bridge?.stop());

  test("every view is drawn, marked as simulated, with the read API's figures", async () => {
    const page = await visit(bridge.adminUrl);
    await eventually(() => viewsOn(page)).toEqual(VIEWS);
    expect(await page.getByText('Simulated data').count()).toBe(1);
    expect(await page.innerText('[data-finding]')).toMatch(
      new RegExp(`${finding.version} runs worse than ${finding.baseline}`),
    );
    // The oldest version gets no more reports.
    const [oldest] = (await bridge.read('/v1/summary?by=version')).rows;
    expect((await distributionFigures(page)).at(-1)).toMatchObject({
      name: oldest.version,
      frames: oldest.frames,
      low_1_fps: Number(oldest.low_1_fps.toFixed(1)),
    });
  });

  test("a Slack link's filters apply, and clicks keep theirs in the URL", async () => {
    const link = `?game=demo-simulated&version=${finding.baseline}&version=${finding.version}&scene=Harbor`;
    const page = await visit(`${bridge.adminUrl}/${link}`);
    await eventually(() => seriesOn(page)).toEqual([finding.version, finding.baseline]);
    expect(await page.getByLabel(`Compare with ${finding.baseline}`).isChecked()).toBe(true);
    await page.click('[data-row=Harbor][data-column=mid]');
    await eventually(() => page.locator('[data-cell]').count()).toBe(1);
    expect(searchOf(page)).toBe(`${link}&gpu_tier=mid`);
    await page.goBack();
    await eventually(() => page.locator('[data-cell]').count()).toBeGreaterThan(1);
    await page.getByText('Clear filters').click();
    await eventually(() => seriesOn(page)).toHaveLength(3);
    await page.getByText('Filter to it').first().click();
    await eventually(() => seriesOn(page)).toEqual([finding.version, finding.baseline]);
  });

  test('a view that fails to load or to draw leaves the others standing, and can be retried', async () => {
    const page = await visit('about:blank');
    // With time stopped nothing polls, so only the buttons can bring the views back.
    await page.clock.install({ time: Date.now() - 60_000 });
    await page.clock.pauseAt(Date.now());
    await page.route('**/v1/hitches?*', (route) =>
      route.fulfill({ status: 500, json: { error: 'It broke.', reference: 'abc123' } }),
    );
    await page.route('**/v1/passes?*', (route) => route.fulfill({ json: { rows: [{ version: '1' }] } }));
    await page.goto(bridge.adminUrl);
    await eventually(() => page.getByRole('button', { name: 'Retry' }).count()).toBe(2);
    await eventually(() => viewsOn(page)).toEqual(VIEWS.filter((view) => view !== 'hitches' && view !== 'passes'));
    expect(await page.innerText('[aria-label="Hitch causes"]')).toContain('It broke. Reference: abc123');

    await page.unrouteAll({ behavior: 'wait' });
    for (const card of ['Hitch causes', 'Render passes'])
      await page.dispatchEvent(`[aria-label="${card}"] button`, 'click');
    await eventually(() => viewsOn(page)).toEqual(VIEWS);
    forgiveFailedRequests();
    expect(opened[0].errors.splice(0).filter((error) => !error.startsWith('TypeError'))).toEqual([]);
  });

  test('the theme follows the system until one is chosen', async () => {
    const page = await visit(bridge.adminUrl, { colorScheme: 'light' });
    const scheme = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
    await eventually(scheme).toBe('light');
    await page.getByText('Dark theme').click();
    await page.reload();
    await eventually(scheme).toBe('dark');
  });

  test('the baseline can be pinned and unpinned, and a regression accepted', async () => {
    const page = await visit(bridge.adminUrl);
    const review = () => bridge.read('/v1/regressions');
    const picker = page.getByRole('combobox', { name: 'Baseline' });
    for (const version of [finding.baseline, '']) {
      await picker.selectOption(version);
      await eventually(async () => (await review()).pinned_baseline).toBe(version || null);
      await eventually(() => picker.inputValue()).toBe(version);
    }
    const banner = page.locator(`[data-finding="${(await review()).findings[0].id}"]`);
    await banner.getByText('Accept…').click();
    await banner.getByText('Accept the loss').click();
    await banner.waitFor({ state: 'detached' });
    expect((await review()).notes.join(' ')).toContain('was accepted');
  });
});

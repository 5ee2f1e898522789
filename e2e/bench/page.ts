import { readFileSync } from 'node:fs';
import { type Browser, chromium, type Page } from '@playwright/test';
import { WebSocket } from 'ws';
import { connectApi } from '../../shared/api/channel.ts';
import { serveApp } from '../pages/hosts.ts';
import { LkupWindow } from '../pages/lkup-window.ts';
import { findChromium } from '../servers/programs.js';

const MIB = 2 ** 20;
const SAMPLE_MS = 50;

export const launchBrowser = (): Promise<Browser> =>
  chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });

export interface Watched {
  /** Zero if none took 50 ms. */
  longestTask: number;
  slowestCall: number;
  /** With its garbage. */
  peakHeapMib: number;
}

/** The built app in Chromium, signed in, with what it takes to watch it. */
export class BenchedApp {
  readonly page: Page;
  readonly lkup: LkupWindow;
  private readonly served: Awaited<ReturnType<typeof serveApp>>;

  private constructor(page: Page, served: BenchedApp['served']) {
    this.page = page;
    this.served = served;
    this.lkup = new LkupWindow({ page } as LkupWindow['app']);
  }

  static async use<Result>(home: string, args: string[], work: (app: BenchedApp) => Promise<Result>): Promise<Result> {
    const [browser, served] = await Promise.all([launchBrowser(), serveApp(home, ...args)]);
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 800 } });
      page.setDefaultTimeout(300_000);
      await page.goto(served.url);
      await page.locator('[role=treeitem][aria-level="2"]').first().waitFor();
      // The browser is still starting its other processes.
      await page.waitForTimeout(1500);
      return await work(new BenchedApp(page, served));
    } finally {
      await browser.close();
      await served.stop();
    }
  }

  /** The peak of the main process. Needs Linux. */
  get mainMib(): number {
    return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${this.served.pid}/status`, 'utf8'))?.[1]) / 1024;
  }

  /** What the page holds, without its garbage. */
  async heapMib(): Promise<number> {
    const session = await this.page.context().newCDPSession(this.page);
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize = 0 } = await session.send('Runtime.getHeapUsage');
    return (usedSize + backingStorageSize) / MIB;
  }

  /** Clicks in the page itself, and gives the time until each of the selectors matches and its frame begins. */
  timeClick(target: string, ...awaited: string[]): Promise<number[]> {
    return this.page.evaluate(
      async ([clicked, selectors]) => {
        const start = performance.now();
        document.querySelector<HTMLElement>(clicked)?.click();
        const times: number[] = [];
        for (const selector of selectors) {
          await new Promise<void>((resolve) => {
            const observer = new MutationObserver(
              () => document.querySelector(selector) && resolve(observer.disconnect()),
            );
            if (document.querySelector(selector)) resolve();
            else observer.observe(document.body, { subtree: true, childList: true, attributes: true });
          });
          await new Promise(requestAnimationFrame);
          times.push(performance.now() - start);
        }
        return times;
      },
      [target, awaited] as const,
    );
  }

  /** Meanwhile, a second window keeps calling the main process. */
  async watching(work: () => Promise<unknown>): Promise<Watched> {
    const { origin } = new URL(this.served.url);
    const socket = new WebSocket(`${this.served.url.replace('http', 'ws')}api`, { origin });
    await new Promise((resolve) => socket.once('open', resolve));
    const { api } = connectApi(
      { send: (message) => socket.send(message), onMessage: (listener) => socket.on('message', listener) },
      () => undefined,
    );
    const tasks = await this.page.evaluateHandle(() => {
      const durations = [0];
      const observer = new PerformanceObserver((list) =>
        durations.push(...list.getEntries().map((each) => each.duration)),
      );
      observer.observe({ type: 'longtask' });
      return durations;
    });
    const calls: Promise<number>[] = [];
    const session = await this.page.context().newCDPSession(this.page);
    const heaps: Promise<number>[] = [];
    const timer = setInterval(() => {
      if (calls.length % 5 === 0)
        heaps.push(session.send('Runtime.getHeapUsage').then(({ usedSize }) => usedSize / MIB));
      const start = performance.now();
      calls.push(api.listConnections({}).then(() => performance.now() - start));
    }, SAMPLE_MS);
    await work().finally(() => clearInterval(timer));
    const slowestCall = Math.max(...(await Promise.all(calls)));
    socket.close();
    await this.page.waitForTimeout(200);
    return {
      slowestCall,
      peakHeapMib: Math.max(...(await Promise.all(heaps))),
      longestTask: await tasks.evaluate((durations) => Math.max(...durations)),
    };
  }
}

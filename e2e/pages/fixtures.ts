import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { type BrowserContext, test as base, expect, type Page } from '@playwright/test';
import { findElectronBinary, hasDisplay } from '../../electron/cli/electron-binary.ts';
import { temporaryProfile } from '../../electron/profiles/profile-rules.ts';
import { ProfileStore } from '../../electron/profiles/profile-store.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { asAdmin, OPENLDAP, type ServerChoice } from '../servers/every-server.ts';
import { type OpenLdap, type OpenLdapOptions, startOpenLdap } from '../servers/openldap.ts';
import { ADMIN } from '../servers/slapd-config.ts';
import type { TestServer } from '../servers/test-server.ts';
import { startInBrowser, startInElectron } from './hosts.ts';
import { LkupWindow } from './lkup-window.ts';

export { expect };

interface Fixtures {
  host: 'browser' | 'electron';
  home: string;
  startServer(options?: OpenLdapOptions): Promise<OpenLdap>;
  /** Each test has a server of its own. */
  server: OpenLdap;
  saveProfile(url: string, more?: Partial<Profile>): Promise<void>;
  launch(...args: string[]): Promise<LkupWindow>;
  /** Starts the app and signs in to `url` as the administrator. */
  connectTo(url: string, more?: Partial<Profile>): Promise<LkupWindow>;
  /** Starts that kind of server with the team in it, or skips the test, and signs in as the administrator. */
  connectOn(choice: ServerChoice, options?: OpenLdapOptions): Promise<{ lkup: LkupWindow; server: TestServer }>;
  /** The app, signed in to `server`. */
  lkup: LkupWindow;
}

function electronObstacle() {
  if (!findElectronBinary()) return 'The Electron binary is not installed.';
  return hasDisplay() ? undefined : 'There is no display for Electron.';
}

/** The text goes to the log, which may be all that a CI run keeps. */
async function recordFailure(page: Page) {
  await page.screenshot({ path: base.info().outputPath('window.png') });
  const texts = await page.locator('[role=dialog], [role=alert]').allInnerTexts();
  console.error(`Dialogs and alerts when "${base.info().title}" failed:`, texts);
}

export const test = base.extend<Fixtures>({
  host: [
    async ({ browserName: _ }, use, { project }) => {
      const isElectron = project.name === 'electron';
      const obstacle = isElectron ? electronObstacle() : undefined;
      // A release must not pass because all was skipped.
      if (obstacle && process.env.LKUP_REQUIRE_ELECTRON) throw new Error(obstacle);
      base.skip(!!obstacle, obstacle);
      await use(isElectron ? 'electron' : 'browser');
    },
    { auto: true },
  ],

  home: async ({ host }, use) => {
    const home = mkdtempSync(path.join(tmpdir(), `lkup-${host}-`));
    await use(home);
    rmSync(home, { recursive: true, force: true });
  },

  startServer: async ({ host: _ }, use) => {
    const servers: OpenLdap[] = [];
    await use(async (options) => {
      base.skip(!!OPENLDAP.obstacle, OPENLDAP.obstacle);
      servers.push(await startOpenLdap(options));
      return servers.at(-1) as OpenLdap;
    });
    for (const server of servers) await server.stop();
  },

  server: async ({ startServer }, use) => use(await startServer()),

  saveProfile: ({ home }, use) =>
    use((url, more) =>
      new ProfileStore(home).save({
        ...temporaryProfile(url, { bindDn: ADMIN.dn }),
        id: crypto.randomUUID(),
        name: 'Staging',
        ...more,
      }),
    ),

  launch: async ({ host, home, context }, use) => {
    const windows: LkupWindow[] = [];
    // Any uncaught error, and anything that the security policy blocks, fails the test.
    const errors: string[] = [];
    const watch = (pages: BrowserContext) =>
      pages
        .on('weberror', (error) => errors.push(String(error.error())))
        .on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
    watch(context);
    await use(async (...args) => {
      const app = await (host === 'electron' ? startInElectron(home) : startInBrowser(context, home, ...args));
      if (host === 'electron') watch(app.page.context());
      windows.push(new LkupWindow(app));
      return windows.at(-1) as LkupWindow;
    });
    for (const { app, page } of windows) {
      if (base.info().errors.length > 0 && !page.isClosed()) await recordFailure(page);
      await app.stop();
    }
    expect(errors).toEqual([]);
  },

  connectTo: ({ saveProfile, launch }, use) =>
    use(async (url, more) => {
      await saveProfile(url, more);
      const lkup = await launch();
      await lkup.connect(more?.name);
      return lkup;
    }),

  connectOn: async ({ saveProfile, launch }, use) => {
    const servers: TestServer[] = [];
    await use(async ({ obstacle, start }, options) => {
      base.skip(!!obstacle, obstacle);
      const server = await start(options);
      servers.push(server);
      const { password, ...settings } = asAdmin(server);
      await saveProfile(server.url, settings);
      const lkup = await launch();
      await lkup.connect(undefined, password);
      return { lkup, server };
    });
    for (const server of servers) await server.stop();
  },

  lkup: async ({ server, connectTo }, use) => use(await connectTo(server.url)),
});

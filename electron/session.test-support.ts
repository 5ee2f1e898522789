import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ADMIN } from '../e2e/servers/slapd-config.ts';
import { connectApi } from '../shared/api/channel.ts';
import { App } from './app.ts';
import { temporaryProfile } from './profiles/profile-rules.ts';
import { Session } from './session.ts';

export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'lkup-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const profileFor = (url, more = {}) => ({
  ...temporaryProfile(url, { bindDn: ADMIN.dn }),
  id: 'test',
  name: 'Test',
  ...more,
});

/** The main process as a window sees it: through the real gate and the real serialisation. */
export function startSession(home = scratchFolder(), host = {}) {
  const app = new App(host, home);
  onTestFinished(() => app.close());
  const listeners = {};
  const end = (own, other) => ({
    send: (message) => queueMicrotask(() => listeners[other](message)),
    onMessage: (listener) => {
      listeners[own] = listener;
    },
  });
  new Session(app, end('main', 'window'));
  const events = [];
  const { api } = connectApi(end('window', 'main'), (name, event) => events.push({ name, ...event }));
  return { app, api, events, home };
}

/** `call` is the API with the connection filled in. */
export async function connectedSession(url, { password = ADMIN.password, home, ...profile } = {}) {
  const session = startSession(home);
  await session.api.saveProfile({ profile: profileFor(url, profile) });
  const connectionId = profile.id ?? 'test';
  await session.api.connect({ profileId: connectionId, password });
  const call = new Proxy({}, { get: (_, name) => (input) => session.api[name]({ connectionId, ...input }) });
  return { ...session, call };
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

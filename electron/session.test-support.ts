import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { ADMIN } from '../e2e/servers/slapd-config.ts';
import { connectApi } from '../shared/api/channel.ts';
import { App } from './app.ts';
import { diskFile } from './files/file-source.ts';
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
  const connectionId = url.startsWith('file:')
    ? session.app.addFile(diskFile(fileURLToPath(url))).id
    : (profile.id ?? 'test');
  if (!url.startsWith('file:')) await session.api.saveProfile({ profile: profileFor(url, profile) });
  await session.api.connect({ profileId: connectionId, password });
  const call = new Proxy({}, { get: (_, name) => (input) => session.api[name]({ connectionId, ...input }) });
  const review = () => call.review();
  const apply = async (more) => {
    const result = await call.applyChanges({ reviewId: (await review()).reviewId, ...more });
    return result.summary ?? result;
  };
  return {
    ...session,
    call,
    review,
    apply,
    edit: (dn, ...edits) => call.stageEdits({ dn, edits }),
    rename: (dn, newRdn, newParent, deleteOldRdn = true) => call.stageRename({ dn, newRdn, newParent, deleteOldRdn }),
    remove: async (...dns) =>
      call.stageDelete({ selection: { dns }, count: (await call.countSubtrees({ selection: { dns } })).total }),
    undo: ({ id }) => call.stageUndo({ setId: id }).then(() => apply()),
    ldif: async () => (await call.previewLdif()).replaceAll('\n ', '').split('\n').slice(2).filter(Boolean),
    steps: async () => (await call.stagedSteps({ start: 0, count: 1000 })).rows,
  };
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

export const add = (description, ...texts) => ({
  kind: 'add',
  description,
  values: texts.map((text) => Buffer.from(text)),
});
export const remove = (...args) => ({ ...add(...args), kind: 'remove' });
export const replace = (...args) => ({ ...add(...args), kind: 'replace' });
export const change = (description, from, to) => ({
  kind: 'change',
  description,
  from: Buffer.from(from),
  to: Buffer.from(to),
});

/** All that lkup has stored, with base64 values decoded beside it. */
export function storedText(home) {
  const files = readdirSync(home, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
  const text = files.map((file) => readFileSync(path.join(file.parentPath, file.name), 'utf8')).join('\n');
  return (
    text +
    text
      .split('"')
      .map((part) => Buffer.from(part, 'base64').toString())
      .join('\n')
  );
}

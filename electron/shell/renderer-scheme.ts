import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { protocol } from 'electron';
import { SECURITY_HEADERS } from '../content-security-policy.ts';

// A scheme of our own, not file:, so that the page has an origin and the policy's 'self' means only these files.
const SCHEME = 'lkup-app';
export const APP_URL = `${SCHEME}://window/`;

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Must be called before the app is ready. */
export function registerAppScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function serveRenderer(folder: string): void {
  protocol.handle(SCHEME, async (request) => {
    const { pathname } = new URL(request.url);
    const file = path.join(folder, pathname === '/' ? 'index.html' : pathname);
    const type = CONTENT_TYPES[path.extname(file)];
    const content = type && file.startsWith(folder + path.sep) && (await readFile(file).catch(() => undefined));
    if (!content) return new Response('Not found.', { status: 404 });
    return new Response(content, { headers: { ...SECURITY_HEADERS, 'Content-Type': type } });
  });
}

import type { ServerResponse } from 'node:http';
import type { SaveResult } from '../../shared/api/entries.ts';

const EXPIRES_MS = 60_000;

/** Files that wait for the browser to fetch them, once each. */
export class Downloads {
  private readonly waiting = new Map<string, { name: string; content: Uint8Array }>();

  offer(name: string, content: Uint8Array): SaveResult {
    const url = `download/${crypto.randomUUID()}`;
    this.waiting.set(`/${url}`, { name, content });
    setTimeout(() => this.waiting.delete(`/${url}`), EXPIRES_MS).unref();
    return { kind: 'download', url };
  }

  serve(path: string, response: ServerResponse): boolean {
    const download = this.waiting.get(path);
    if (!download) return false;
    this.waiting.delete(path);
    // RFC 8187
    const name = Array.from(Buffer.from(download.name), (byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename*=UTF-8''${name}`,
      'Cache-Control': 'no-store',
    });
    response.end(download.content);
    return true;
  }
}

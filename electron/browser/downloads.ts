import { createReadStream, rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream';
import type { SaveResult } from '../../shared/api/files.ts';

const EXPIRES_MS = 60_000;

/** Finished files that wait, each in a private folder, for the browser to fetch them once. */
export class Downloads {
  private readonly waiting = new Map<string, { name: string; folder: string }>();

  async offer(name: string, write: (file: string) => Promise<void>): Promise<SaveResult> {
    const url = `download/${crypto.randomUUID()}`;
    const folder = await mkdtemp(path.join(tmpdir(), 'lkup-download-'));
    this.waiting.set(`/${url}`, { name, folder });
    await write(path.join(folder, 'file')).catch((error) => {
      this.drop(`/${url}`);
      throw error;
    });
    setTimeout(() => this.drop(`/${url}`), EXPIRES_MS).unref();
    return { kind: 'download', url };
  }

  serve(url: string, response: ServerResponse): boolean {
    const download = this.waiting.get(url);
    if (!download) return false;
    this.waiting.delete(url);
    // RFC 8187
    const name = Array.from(Buffer.from(download.name), (byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename*=UTF-8''${name}`,
      'Cache-Control': 'no-store',
    });
    pipeline(createReadStream(path.join(download.folder, 'file')), response, () => remove(download.folder));
    return true;
  }

  close(): void {
    for (const url of this.waiting.keys()) this.drop(url);
  }

  private drop(url: string): void {
    const download = this.waiting.get(url);
    if (download) remove(download.folder);
    this.waiting.delete(url);
  }
}

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });

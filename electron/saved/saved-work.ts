import path from 'node:path';
import { z } from 'zod';
import { id } from '../../shared/api/call.ts';
import type { Emit } from '../../shared/api/events.ts';
import {
  DEFAULT_LAYOUT,
  type PaneLayout,
  paneLayout,
  type StoredWorkspace,
  storedWorkspace,
} from '../../shared/api/saved.ts';
import { toProblem } from '../../shared/problem.ts';
import { readStored, removeStored, type StoredFormat, writeStored } from '../storage/stored-file.ts';
import { SavedItems } from './saved-items.ts';
import { isSecretSearch } from './secret-search.ts';

const openServer = z.object({ id, file: z.object({ name: z.string(), path: z.string() }).optional() });
export type OpenServer = z.infer<typeof openServer>;

const WORKSPACE = { version: 1, content: storedWorkspace };
const LAYOUT = { version: 1, content: paneLayout };
const OPEN_SERVERS = { version: 1, content: z.object({ servers: z.array(openServer) }) };
const WRITE_DELAY_MS = 500;

/** Bookmarks, searches, tabs and panes. Its reads and writes happen one at a time, in the order asked. */
export class SavedWork {
  private readonly folder: string;
  private readonly emit: Emit;
  /** The latest write for each file that is still to be made. */
  private readonly waiting = new Map<string, () => Promise<void>>();
  private readonly reported = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  constructor(home: string, emit: Emit) {
    this.folder = path.join(home, 'saved');
    this.emit = emit;
  }

  withItems<Result>(connectionId: string, use: (items: SavedItems) => Promise<Result>): Promise<Result> {
    return this.inTurn(() => use(new SavedItems(path.join(this.folder, connectionId, 'items'))));
  }

  changeItems(connectionId: string, change: (items: SavedItems) => Promise<void>): Promise<void> {
    return this.withItems(connectionId, change).finally(() => this.emit('savedChanged', { connectionId }));
  }

  workspace(connectionId: string): Promise<StoredWorkspace | undefined> {
    return this.read(path.join(connectionId, 'tabs.json'), WORKSPACE);
  }

  keepWorkspace(connectionId: string, workspace: StoredWorkspace): void {
    const tabs = workspace.tabs.filter(({ search }) => !search || !isSecretSearch(search));
    this.keep(path.join(connectionId, 'tabs.json'), WORKSPACE, { ...workspace, tabs });
  }

  async layout(): Promise<PaneLayout> {
    return (await this.read('panes.json', LAYOUT)) ?? DEFAULT_LAYOUT;
  }

  keepLayout(layout: PaneLayout): void {
    this.keep('panes.json', LAYOUT, layout);
  }

  async openServers(): Promise<OpenServer[]> {
    return (await this.read('open-servers.json', OPEN_SERVERS))?.servers ?? [];
  }

  keepOpenServers(servers: OpenServer[]): void {
    this.keep('open-servers.json', OPEN_SERVERS, { servers });
  }

  async forget(profileId: string): Promise<void> {
    const open = await this.openServers().catch(() => []);
    const others = open.filter((server) => server.id !== profileId);
    if (others.length < open.length) this.keepOpenServers(others);
    await this.flush();
    await this.inTurn(() => removeStored(path.join(this.folder, profileId)));
  }

  /** Makes the waiting writes now. */
  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const write of this.waiting.values()) this.inTurn(write).catch(this.report);
    this.waiting.clear();
    await this.queue;
  }

  readonly report = (error: unknown): void => {
    const problem = toProblem(error);
    if (!this.reported.has(problem.message)) this.emit('keepingFailed', problem);
    this.reported.add(problem.message);
  };

  private async read<Content extends z.ZodType>(
    name: string,
    format: StoredFormat<Content>,
  ): Promise<z.output<Content> | undefined> {
    if (this.waiting.has(name)) void this.flush();
    return this.inTurn(() => readStored(path.join(this.folder, name), format));
  }

  private keep<Content extends z.ZodType>(
    name: string,
    format: StoredFormat<Content>,
    content: z.output<Content>,
  ): void {
    const file = path.join(this.folder, name);
    this.waiting.set(name, async () => {
      // Throws for a damaged or newer file, which then stays.
      await readStored(file, format);
      await writeStored(file, format, content);
    });
    this.timer ??= setTimeout(() => void this.flush(), WRITE_DELAY_MS);
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}

import { mkdir, readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { FileHandle, FolderListing } from '../../shared/api/files.ts';
import { naturalKey } from '../../shared/ldap/natural-order.ts';
import { inputError } from '../../shared/problem.ts';
import { fileError } from '../storage/file-problems.ts';
import { diskFile, type FileSource, memoryFile } from './file-source.ts';

const MAX_UPLOAD_BYTES = 1024 * 1024 * 1024;
const DIRECTORY_FILES = /\.(ldif|ldf|json|dsml|xml|csv|tsv|xlsx)$/i;

/** The files that a window may refer to: those that it sent, and those that the host offered it. */
export class FileHandles {
  private readonly paths = new Map<string, string>();
  private readonly uploads = new Map<string, { name: string; parts: Uint8Array[]; size: number }>();

  offer(file: string): FileHandle {
    const id = crypto.randomUUID();
    this.paths.set(id, file);
    return { id, name: path.basename(file) || file };
  }

  append(id: string, name: string, chunk: Uint8Array): void {
    const upload = this.uploads.get(id) ?? { name, parts: [], size: 0 };
    upload.parts.push(chunk);
    upload.size += chunk.length;
    this.uploads.set(id, upload);
    if (upload.size <= MAX_UPLOAD_BYTES) return;
    this.release(id);
    throw inputError(`${name} is larger than 1 GiB.`, 'Use `lkup apply` or `lkup convert` for it.');
  }

  release(id: string): void {
    this.uploads.delete(id);
  }

  source(id: string): FileSource {
    const upload = this.uploads.get(id);
    return upload ? memoryFile(upload.name, upload.parts) : diskFile(this.pathOf(id));
  }

  /** Without an id: the one in which lkup was started. */
  folder(id?: string): string {
    return id === undefined ? (process.env.INIT_CWD ?? process.cwd()) : this.pathOf(id);
  }

  /** The folder of that name, which is made if need be. Without a name, the folder itself. */
  async within(folderId: string | undefined, name: string): Promise<FileHandle> {
    if (/^\.|[\p{Cc}/\\:]/u.test(name))
      throw inputError('The name of a folder cannot start with a dot, or hold / \\ or :.', 'Give one plain name.');
    const folder = path.join(this.folder(folderId), name);
    await mkdir(folder, { recursive: true }).catch((error) => {
      throw fileError('written', folder, error);
    });
    return this.offer(folder);
  }

  async list(folderId?: string): Promise<FolderListing> {
    const folder = this.folder(folderId);
    const names = await readdir(folder).catch((error) => {
      throw fileError('read', folder, error);
    });
    const listing: FolderListing = { path: folder, folders: [], files: [] };
    if (path.dirname(folder) !== folder) listing.parent = this.offer(path.dirname(folder));
    for (const name of names
      .filter((each) => !each.startsWith('.'))
      .sort((a, b) => (naturalKey(a) < naturalKey(b) ? -1 : 1))) {
      const file = path.join(folder, name);
      const stats = await stat(file).catch(() => undefined);
      if (stats?.isDirectory()) listing.folders.push(this.offer(file));
      else if (stats?.isFile() && DIRECTORY_FILES.test(name)) listing.files.push(this.offer(file));
    }
    return listing;
  }

  private pathOf(id: string): string {
    const file = this.paths.get(id);
    if (file === undefined) throw inputError('This file is no longer open.', 'Choose it again.');
    return file;
  }
}

import { z } from 'zod';
import { entryType } from '../entry-types/entry-type.ts';
import { call, dn, id } from './call.ts';
import type { FileHandle } from './files.ts';

/** `js` suits a compiler or a bundler, and `ts` suits Node's type stripping. */
export const IMPORT_EXTENSIONS = ['js', 'ts'] as const;
export type ImportExtension = (typeof IMPORT_EXTENSIONS)[number];

export interface ModelFile {
  /** Within the model's folder. */
  path: string;
  text: string;
}

export const FATES = {
  written: 'Written',
  extended: 'Yours, with lines for new attributes',
  kept: 'Yours, kept',
  removed: 'Removed',
  unchanged: 'Up to date',
} as const;

export interface ModelReport {
  files: { path: string; fate: keyof typeof FATES }[];
  notices: string[];
}

const request = {
  connectionId: id,
  schemaDn: dn.optional(),
  types: z.array(entryType),
  /** Each makes a type whose entries are at `base`. */
  classes: z.array(z.string()),
  base: dn,
  extension: z.enum(IMPORT_EXTENSIONS).optional(),
};

export const modelCalls = {
  previewModel: call(request).returns<{ files: ModelFile[]; notices: string[] }>(),
  writeModel: call({ ...request, folderId: id }).returns<ModelReport>(),
  /** The system's dialog. `browse` where the host has none, and the page shows folders itself. */
  chooseFolder: call({}).returns<FileHandle | 'browse' | null>(),
  /** The folder of that name within this one, which is made if need be. Without a name, this one. */
  folderWithin: call({ folderId: id.optional(), name: z.string().max(255) }).returns<FileHandle>(),
};

import { z } from 'zod';
import { entryType } from '../entry-types/entry-type.ts';
import { FORMATS } from '../formats/record.ts';
import { type TableMapping, tableMapping } from '../formats/table-mapping.ts';
import { bytes, call, dn, id, type RowWindow, rowRange } from './call.ts';
import { type StepView, selection } from './changes.ts';
import type { Profile } from './profiles.ts';
import { searchRequest } from './search.ts';

export type SaveResult = { kind: 'saved'; name: string } | { kind: 'cancelled' } | { kind: 'download'; url: string };

/** How the window refers to a file or folder. It never names a path. */
export interface FileHandle {
  id: string;
  name: string;
}

export interface FolderListing {
  path: string;
  parent?: FileHandle;
  folders: FileHandle[];
  files: FileHandle[];
}

const ldifOptions = z.object({
  hasVersionLine: z.boolean(),
  /** 0 for no folding. */
  wrapColumn: z
    .int()
    .refine((column) => column === 0 || column >= 20, 'Lines fold at 20 characters or more, or at 0 for never.'),
  sortsAttributes: z.boolean(),
  lowerCaseNames: z.boolean(),
});
export type LdifOptions = z.infer<typeof ldifOptions>;

const IMPORT_MODES = ['add', 'update', 'both'] as const;
export type ImportMode = (typeof IMPORT_MODES)[number];

export interface FileSurvey {
  /** For CSV and workbooks, which need their columns mapped. */
  table?: { header: string[]; sample: string[][]; mapping: TableMapping };
}

export interface ImportPreview {
  counts: Record<StepView['kind'], number>;
  notices: string[];
}

const on = { connectionId: id };

export const fileCalls = {
  /** `name` is only a suggestion: the host decides where the file goes. */
  saveFile: call({ name: z.string().max(1000), content: bytes }).returns<SaveResult>(),
  /** Adds a chunk to a file that the page has, such as a dropped one. It is held in memory only. */
  upload: call({ fileId: id, name: z.string().max(1000), chunk: bytes }).returns<void>(),
  releaseFile: call({ fileId: id }).returns<void>(),
  /** The system's dialog. `browse` where the host has none, and the page shows folders itself. */
  chooseFile: call({}).returns<FileHandle | 'browse' | null>(),
  listFolder: call({ folderId: id.optional() }).returns<FolderListing>(),
  profileForFile: call({ fileId: id }).returns<Profile>(),
  profileForSample: call({}).returns<Profile>(),
  /** Takes effect with the next connect. */
  setSchemaFile: call({ ...on, fileId: id }).returns<void>(),

  exportEntries: call({
    ...on,
    selection,
    withSubtrees: z.boolean(),
    attributes: searchRequest.shape.attributes,
    format: z.enum(FORMATS),
    ldif: ldifOptions,
    name: z.string().max(1000),
  }).returns<{ saved: SaveResult; count: number; referrals: string[] }>(),

  surveyFile: call({ ...on, fileId: id, base: dn }).returns<FileSurvey>(),
  previewImport: call({
    ...on,
    fileId: id,
    mode: z.enum(IMPORT_MODES),
    allowsFileUrls: z.boolean(),
    mapping: tableMapping.optional(),
    /** Takes the place of the mapping's classes and DN pattern. */
    typed: z.object({ type: entryType, parent: dn }).optional(),
  }).returns<ImportPreview>(),
  importRows: call({ ...on, ...rowRange }).returns<RowWindow<StepView>>(),
  stageImport: call(on).returns<void>(),

  /** `editId` names what the text was made from, for `stageLdif`. */
  entriesAsLdif: call({ ...on, selection }).returns<{ editId: string; text: string }>(),
  stageLdif: call({ ...on, text: z.string(), editId: id.optional() }).returns<{ notices: string[] }>(),
};

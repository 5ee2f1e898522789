import { call, dn, id, type RowWindow, rowRange } from './call.ts';
import type { ResultRow } from './search.ts';

export interface GalleryRow extends ResultRow {
  /** Changes whenever the entry's photo may have. */
  stamp: string;
}

export type ResultPhoto = { kind: 'none' | 'broken' } | { kind: 'image'; value: Uint8Array; isStaged: boolean };

export interface PhotoAttribute {
  name: string;
  maxBytes?: number;
}

export const photoCalls = {
  galleryRows: call({ viewId: id, ...rowRange }).returns<RowWindow<GalleryRow>>(),
  /** Read from the directory on each call, with the staged changes laid over it. */
  resultPhoto: call({ viewId: id, dn }).returns<ResultPhoto>(),
  /** The one that this server's other clients show comes first. */
  photoAttributes: call({ connectionId: id }).returns<PhotoAttribute[]>(),
};

import type { RowWindow } from '../../shared/api/call.ts';
import type { GalleryRow, ResultPhoto } from '../../shared/api/photos.ts';
import { project } from '../../shared/changes/projection.ts';
import { sameBytes } from '../../shared/ldap/bytes.ts';
import type { Change } from '../../shared/ldap/change.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import { problemOfCode, ResultCode } from '../../shared/ldap/result-codes.ts';
import { PHOTO_ATTRIBUTES, photosOf, photoValues } from '../../shared/photos/photo-values.ts';
import { LkupError } from '../../shared/problem.ts';
import { searchAll } from '../directory/reading.ts';
import type { SearchView } from '../search/search-view.ts';

const changeStamps = new WeakMap<Change, string>();

/** An edit makes a new change, even where its step stays. */
function stampOf(change: Change): string {
  const stamp = changeStamps.get(change) ?? crypto.randomUUID();
  changeStamps.set(change, stamp);
  return stamp;
}

export function galleryRows(view: SearchView, start: number, count: number): RowWindow<GalleryRow> {
  const window = view.resultRows(start, count);
  const rows = window.rows.map((row) => ({
    ...row,
    stamp: [view.runId, ...view.stagedChanges(row.dn).map(stampOf)].join(),
  }));
  return { ...window, rows };
}

export async function resultPhoto(view: SearchView, dn: string): Promise<ResultPhoto> {
  const { directory, schema } = view.connection;
  const [entry] = await searchAll(directory, {
    base: dn,
    scope: 'base',
    filter: EVERY_ENTRY,
    attributes: PHOTO_ATTRIBUTES,
    // Some entries, such as deleted ones, can be read only with the controls that found them.
    controls: view.query.controls,
  });
  if (!entry) throw new LkupError(problemOfCode(ResultCode.noSuchObject));
  const staged = project(schema, entry, view.stagedChanges(dn));
  const value = photosOf(schema, staged)[0]?.value;
  if (!value) return { kind: photoValues(staged).length > 0 ? 'broken' : 'none' };
  return { kind: 'image', value, isStaged: !photoValues(entry).some((each) => sameBytes(each.value, value)) };
}

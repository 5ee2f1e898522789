import type { ValueEdit } from '../../shared/changes/value-edit.ts';
import { sameBytes, toText } from '../../shared/ldap/bytes.ts';
import { firstRdn } from '../../shared/ldap/dn.ts';
import { isPhotoAttribute } from '../../shared/ldap/value-view.ts';
import { inputError } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { movingEdit, orderedEdit } from '../../shared/values/ordered-values.ts';
import { withTransferOption } from '../../shared/values/value-kind.ts';
import { askToRename } from '../app/dialogs.ts';
import { pickFile } from '../app/files.ts';
import { askForPhoto } from '../photos/photo-dialogs.ts';
import { isOrdered, namingPosition } from './attribute-model.ts';
import { type EntryModel, stage } from './entry-store.ts';
import { editorKind, fromFile } from './value-text.ts';

/** The description to write under: the entry's own, else with `;binary` where the server demands it. */
export const writtenAs = ({ schema, staged }: EntryModel, description: string): string =>
  findValues(schema, staged, description).length > 0 ? description : withTransferOption(schema, description);

function reordering(
  entry: EntryModel,
  description: string,
  from: Uint8Array | undefined,
  added: Uint8Array[],
): ValueEdit {
  const current = findValues(entry.schema, entry.staged, description);
  if (from && !current.some((value) => sameBytes(value, from)))
    throw inputError('The value is no longer there.', 'Refresh the entry.');
  return orderedEdit(description, current, from, added);
}

export function addValues(entry: EntryModel, description: string, values: Uint8Array[]): Promise<void> {
  if (isOrdered(entry, description)) return stage(entry, reordering(entry, description, undefined, values));
  return stage(entry, { kind: 'add', description: writtenAs(entry, description), values });
}

export const moveValue = (entry: EntryModel, description: string, value: Uint8Array, by: 1 | -1): Promise<void> =>
  stage(entry, movingEdit(description, findValues(entry.schema, entry.staged, description), value, by));

/** A change of the value that names the entry is a rename, and is offered as one. */
export async function commitValue(
  entry: EntryModel,
  description: string,
  from: Uint8Array | undefined,
  to: Uint8Array,
): Promise<void> {
  if (!from) return addValues(entry, description, [to]);
  if (isOrdered(entry, description)) return stage(entry, reordering(entry, description, from, [to]));
  const position = namingPosition(entry, description, from);
  if (position < 0) return stage(entry, { kind: 'change', description, from, to });
  const avas = firstRdn(entry.staged.dn).avas.map((ava, index) =>
    index === position ? { type: ava.type, value: toText(to) } : ava,
  );
  void askToRename(entry, avas);
}

export async function removeValue(entry: EntryModel, description: string, value: Uint8Array): Promise<void> {
  if (namingPosition(entry, description, value) >= 0) return askToRename(entry, firstRdn(entry.staged.dn).avas);
  if (isOrdered(entry, description)) return stage(entry, reordering(entry, description, value, []));
  return stage(entry, { kind: 'remove', description, values: [value] });
}

export async function pickValue(schema: Schema, description: string): Promise<Uint8Array | undefined> {
  const file = await pickFile();
  return file && fromFile(file.content, editorKind(schema, description));
}

export async function addFromFile(entry: EntryModel, description: string): Promise<void> {
  const { schema, staged } = entry;
  const from = schema.attributeType(description)?.singleValued ? findValues(schema, staged, description)[0] : undefined;
  return replaceFromFile(entry, description, from);
}

export function replaceFromFile(entry: EntryModel, description: string, from: Uint8Array | undefined): Promise<void> {
  if (!isPhotoAttribute(description)) return loadBytes(entry, description, from);
  return askForPhoto(entry.connectionId, entry.dn, undefined, { description, from });
}

/** Takes even a photo's file as it is. */
export async function loadBytes(entry: EntryModel, description: string, from: Uint8Array | undefined): Promise<void> {
  const value = await pickValue(entry.schema, description);
  if (value) await commitValue(entry, description, from, value);
}

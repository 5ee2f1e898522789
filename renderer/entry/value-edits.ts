import { toText } from '../../shared/ldap/bytes.ts';
import { firstRdn } from '../../shared/ldap/dn.ts';
import { isPhotoAttribute } from '../../shared/ldap/value-view.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import { pickFile } from '../app/files.ts';
import { askToRename } from '../changes/rename-dialog.tsx';
import { namingPosition } from './attribute-model.ts';
import { type EntryModel, stage } from './entry-store.ts';

/** A change of the value that names the entry is a rename, and is offered as one. */
export async function commitValue(
  entry: EntryModel,
  description: string,
  from: Uint8Array | undefined,
  to: Uint8Array,
): Promise<void> {
  if (!from) return stage(entry, { kind: 'add', description, values: [to] });
  const position = namingPosition(entry, description, from);
  if (position < 0) return stage(entry, { kind: 'change', description, from, to });
  const avas = firstRdn(entry.staged.dn).avas.map((ava, index) =>
    index === position ? { type: ava.type, value: toText(to) } : ava,
  );
  void askToRename(entry, avas);
}

export async function removeValue(entry: EntryModel, description: string, value: Uint8Array): Promise<void> {
  if (namingPosition(entry, description, value) >= 0) return askToRename(entry, firstRdn(entry.staged.dn).avas);
  return stage(entry, { kind: 'remove', description, values: [value] });
}

export async function pickValue(description: string): Promise<Uint8Array | undefined> {
  return (await pickFile(isPhotoAttribute(description) ? 'image/jpeg,image/png' : ''))?.content;
}

export async function addFromFile(entry: EntryModel, description: string): Promise<void> {
  const { schema, staged } = entry;
  const from = schema.attributeType(description)?.singleValued ? findValues(schema, staged, description)[0] : undefined;
  return replaceFromFile(entry, description, from);
}

export async function replaceFromFile(
  entry: EntryModel,
  description: string,
  from: Uint8Array | undefined,
): Promise<void> {
  const value = await pickValue(description);
  if (value) await commitValue(entry, description, from, value);
}

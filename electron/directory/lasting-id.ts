import { type Entry, textsOf, valuesOf } from '../../shared/ldap/entry.ts';

/** The UUID that an entry keeps through renames, in hex. */
export function lastingId(entry: Entry): string | undefined {
  const [guid] = valuesOf(entry, 'objectGUID');
  return (
    textsOf(entry, 'entryUUID')[0]?.replaceAll('-', '').toLowerCase() ?? (guid && Buffer.from(guid).toString('hex'))
  );
}

import type { ChangeKind } from '../../../../shared/api/watch.ts';
import { Oid } from '../../../../shared/ldap/oids.ts';
import { BerCursor, boolean, integer, sequence, Tag } from '../ber.ts';
import type { Notifier } from './notifier.ts';

const KINDS: Record<number, ChangeKind> = { 1: 'added', 2: 'deleted', 4: 'changed', 8: 'renamed' };
/** All four kinds, changes only, each with an Entry Change Notification. */
const REQUEST = sequence(integer(15), boolean(true), boolean(true));

/** draft-ietf-ldapext-psearch-03. */
export const persistentSearch: Notifier = ({ base, attributes, notified }) => ({
  mechanism: 'persistent-search',
  query: { base, attributes, controls: [{ oid: Oid.persistentSearch, critical: true, value: REQUEST }] },
  entry: (found, controls) => {
    const value = controls.find(({ oid }) => oid === Oid.entryChange)?.value;
    if (!value) return;
    const change = new BerCursor(value).enter(Tag.sequence);
    const kind = KINDS[change.integer(Tag.enumerated)] ?? 'changed';
    const previousDn = change.nextTag === Tag.octets ? change.text() : undefined;
    notified({ kind, dn: found.dn, previousDn, entry: kind === 'deleted' ? undefined : found.decode() });
  },
});

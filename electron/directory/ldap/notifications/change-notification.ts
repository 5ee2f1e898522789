import { nameBeforeDeletion } from '../../../../shared/ldap/deleted-objects.ts';
import { childDn, firstRdn, formatRdn, parentDn } from '../../../../shared/ldap/dn.ts';
import { type Entry, textsOf } from '../../../../shared/ldap/entry.ts';
import { Oid } from '../../../../shared/ldap/oids.ts';
import { lastingId } from '../../lasting-id.ts';
import type { Notifier } from './notifier.ts';

const numberIn = (entry: Entry, attribute: string): number => Number(textsOf(entry, attribute)[0]);

function dnBeforeDeletion(deleted: Entry): string {
  const avas = firstRdn(deleted.dn).avas.map(({ type, value }) => ({ type, value: nameBeforeDeletion(value) }));
  return childDn(formatRdn(avas), textsOf(deleted, 'lastKnownParent')[0] ?? parentDn(deleted.dn));
}

/**
 * Active Directory's LDAP_SERVER_NOTIFICATION_OID, which sends the entry and not what happened to it.
 * The whole naming context is asked for, because a deleted entry moves to its Deleted Objects.
 */
export const changeNotification: Notifier = async ({ context, attributes, notified }, directory) => {
  let latestUsn = numberIn(await directory.read('', ['highestCommittedUSN']), 'highestCommittedUSN');
  return {
    mechanism: 'change-notification',
    query: {
      base: context,
      attributes,
      controls: [{ oid: Oid.changeNotification, critical: true }, { oid: Oid.showDeleted }],
    },
    entry: (found) => {
      const entry = found.decode();
      const id = lastingId(entry);
      const [created, changed] = [numberIn(entry, 'uSNCreated'), numberIn(entry, 'uSNChanged')];
      // An add and the changes that follow it at once may come as one.
      const isNew = created === changed || created > latestUsn;
      if (changed > latestUsn) latestUsn = changed;
      if (textsOf(entry, 'isDeleted')[0] === 'TRUE') notified({ kind: 'deleted', dn: dnBeforeDeletion(entry), id });
      else notified({ kind: isNew ? 'added' : 'changed', dn: entry.dn, id, entry });
    },
  };
};

import type { ChangeKind } from '../../../../shared/api/watch.ts';
import { isWithin } from '../../../../shared/ldap/dn-comparison.ts';
import { textsOf } from '../../../../shared/ldap/entry.ts';
import { Oid } from '../../../../shared/ldap/oids.ts';
import { readIfExists } from '../../reading.ts';
import { BerCursor, integer, octets, sequence, Tag } from '../ber.ts';
import type { Notifier } from './notifier.ts';

const REFRESH_AND_PERSIST = 3;
const KINDS: Record<number, ChangeKind> = { 1: 'added', 2: 'changed', 3: 'deleted' };
const [RESPONSE_NAME, RESPONSE_VALUE] = [0x80, 0x81];
/** refreshDelete and refreshPresent. */
const PHASE_ENDS = [0xa1, 0xa2];

/** RFC 4533 section 2.5. */
function endsRefresh(body: BerCursor): boolean {
  if (body.nextTag !== RESPONSE_NAME || body.text(RESPONSE_NAME) !== Oid.syncInfo) return false;
  const value = body.enter(RESPONSE_VALUE);
  const tag = PHASE_ENDS.find((each) => each === value.nextTag);
  if (tag === undefined) return false;
  const info = value.enter(tag);
  if (info.nextTag === Tag.octets) info.skip(Tag.octets);
  return !info.more || info.bytes(Tag.boolean)[0] !== 0;
}

/**
 * RFC 4533, refreshAndPersist. The server first sends what the client lacks, so the cookie claims to have it all,
 * in OpenLDAP's form. Without a contextCSN to make one from, that stage brings only names. None of it is kept.
 */
export const syncrepl: Notifier = async ({ base, context, attributes, notified }, directory) => {
  const top = await readIfExists(directory, context, ['contextCSN']);
  const csns = top ? textsOf(top, 'contextCSN') : [];
  const cookie = csns.length > 0 ? [octets(`rid=000,csn=${csns.join(';')}`)] : [];
  const value = sequence(integer(REFRESH_AND_PERSIST, Tag.enumerated), ...cookie);
  let isPersisting = false;
  let begin: () => void;
  return {
    mechanism: 'syncrepl',
    query: {
      base,
      attributes: csns.length > 0 ? attributes : ['1.1'],
      controls: [{ oid: Oid.syncRequest, critical: true, value }],
    },
    begun: new Promise((resolve) => {
      begin = resolve;
    }),
    intermediate: (body) => {
      isPersisting ||= endsRefresh(body);
      if (isPersisting) begin();
    },
    entry: (found, controls) => {
      const control = controls.find(({ oid }) => oid === Oid.syncState)?.value;
      if (!isPersisting || !control) return;
      const state = new BerCursor(control).enter(Tag.sequence);
      const kind = KINDS[state.integer(Tag.enumerated)];
      if (!kind) return;
      const entry = found.decode();
      notified({
        // An entry that leaves the subtree is a delete under its new name.
        kind: isWithin(entry.dn, base) ? kind : 'renamed',
        dn: entry.dn,
        id: state.bytes().toString('hex'),
        entry: entry.attributes.length > 0 ? entry : undefined,
      });
    },
  };
};

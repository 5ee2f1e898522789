import { AbandonRequest, ProtocolOperation, UnbindRequest } from 'ldapts';
import {
  type Change,
  isPasswordModify,
  type ModifyChange,
  OPERATIONS,
  type RequestControl,
} from '../../../shared/ldap/change.ts';
import { asSent } from '../../../shared/ldap/deleted-objects.ts';
import type { Attribute } from '../../../shared/ldap/entry.ts';
import type { Filter } from '../../../shared/ldap/filter.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { ALIAS_HANDLINGS, SCOPES, type SearchQuery } from '../../../shared/ldap/search.ts';
import { inputError } from '../../../shared/problem.ts';
import { boolean, integer, octets, sequence, Tag, tlv } from './ber.ts';
import { type Control, encodeControls, PASSWORD_POLICY } from './controls.ts';
import { encodeFilter } from './filter-encoding.ts';

// ldapts writes the requests that are always small. Those that carry DNs, values or a password as bytes are ours.

/** `standing`: controls that the connection adds to every request, such as a proxied identity. */
export type Request = (messageId: number, standing?: RequestControl[]) => Buffer;

export const message =
  (operation: Buffer, controls: RequestControl[] = []): Request =>
  (messageId, standing = []) =>
    sequence(integer(messageId), operation, ...encodeControls([...controls, ...standing]));

export const unbindRequest: Request = (messageId) => new UnbindRequest({ messageId }).write();

export const abandonRequest =
  (abandonId: number): Request =>
  (messageId) =>
    new AbandonRequest({ messageId, abandonId }).write();

export const extendedRequest = (oid: string, value?: Buffer, controls: RequestControl[] = []): Request =>
  message(
    tlv(ProtocolOperation.LDAP_REQ_EXTENSION, [octets(oid, 0x80), ...(value ? [octets(value, 0x81)] : [])]),
    controls,
  );

export const bindRequest = (version: number, dn: string, password: string | Uint8Array): Request =>
  message(
    tlv(ProtocolOperation.LDAP_REQ_BIND, [integer(version), octets(dn), octets(password, 0x80)]),
    dn && version === 3 ? [PASSWORD_POLICY] : [],
  );

export const compareRequest = (dn: string, description: string, value: Uint8Array): Request =>
  message(tlv(ProtocolOperation.LDAP_REQ_COMPARE, [octets(dn), sequence(octets(description), octets(value))]));

/** Thousands of reads in a row differ only in their base. */
let lastSearch: { key: string; filter: Filter; rest: Buffer } | undefined;

export function searchRequest(query: SearchQuery, controls: RequestControl[] = []): Request {
  const { scope, aliases = 'never', sizeLimit = 0, timeLimit = 0, filter, attributes } = query;
  const key = JSON.stringify([scope, aliases, sizeLimit, timeLimit, attributes]);
  if (lastSearch?.key !== key || lastSearch.filter !== filter) {
    const rest = Buffer.concat([
      integer(SCOPES.indexOf(scope), Tag.enumerated),
      integer(ALIAS_HANDLINGS.indexOf(aliases), Tag.enumerated),
      integer(sizeLimit),
      integer(timeLimit),
      boolean(false),
      encodeFilter(filter),
      tlv(
        Tag.sequence,
        attributes.map((name) => octets(name)),
      ),
    ]);
    lastSearch = { key, filter, rest };
  }
  return message(tlv(ProtocolOperation.LDAP_REQ_SEARCH, [octets(query.base), lastSearch.rest]), controls);
}

export function encodeAttribute({ description, values }: Attribute): Buffer {
  const encoded = values.map((value) => octets(value));
  return sequence(octets(description), tlv(Tag.set, encoded));
}

function encodeChange(change: Change): Buffer {
  switch (change.kind) {
    case 'add':
      return tlv(ProtocolOperation.LDAP_REQ_ADD, [
        octets(change.dn),
        tlv(Tag.sequence, change.attributes.map(encodeAttribute)),
      ]);
    case 'modify': {
      const modifications = change.modifications.map((each) =>
        sequence(integer(OPERATIONS.indexOf(each.operation), Tag.enumerated), encodeAttribute(each)),
      );
      return tlv(ProtocolOperation.LDAP_REQ_MODIFY, [octets(change.dn), tlv(Tag.sequence, modifications)]);
    }
    case 'rename':
      return tlv(ProtocolOperation.LDAP_REQ_MODRDN, [
        octets(change.dn),
        octets(change.newRdn),
        boolean(change.deleteOldRdn),
        ...(change.newParent === undefined ? [] : [octets(change.newParent, 0x80)]),
      ]);
    case 'delete':
      return octets(change.dn, ProtocolOperation.LDAP_REQ_DELETE);
  }
}

/** RFC 3062 section 2. */
export function passwordModifyValue({ dn, modifications }: ModifyChange): Buffer {
  const part = (operation: string, tag: number): Buffer[] =>
    modifications.flatMap((each) =>
      each.operation === operation ? each.values.map((value) => octets(value, tag)) : [],
    );
  const fresh = part('replace', 0x82);
  // Without one, the server would make up a password that nobody learns.
  if (fresh.length !== 1)
    throw inputError('Password Modify takes exactly one new password.', 'Set the password again.');
  return sequence(octets(dn, 0x80), ...part('delete', 0x81), ...fresh);
}

export function changeRequest(staged: Change, more: Control[] = []): Request {
  const change = asSent(staged);
  const controls = [...(change.controls ?? []), ...more];
  return isPasswordModify(change)
    ? extendedRequest(Oid.passwordModify, passwordModifyValue(change), controls)
    : message(encodeChange(change), controls);
}

import { AbandonRequest, ExtendedRequest, ProtocolOperation, UnbindRequest } from 'ldapts';
import { type Change, OPERATIONS, type RequestControl } from '../../../shared/ldap/change.ts';
import type { Attribute } from '../../../shared/ldap/entry.ts';
import { ALIAS_HANDLINGS, SCOPES, type SearchQuery } from '../../../shared/ldap/search.ts';
import { boolean, integer, octets, sequence, Tag, tlv } from './ber.ts';
import { type Control, encodeControls } from './controls.ts';
import { encodeFilter } from './filter-encoding.ts';

// ldapts writes the requests that are always small. Those that carry DNs, values or a password as bytes are ours.

export type Request = (messageId: number) => Buffer;

const message =
  (operation: Buffer, controls: RequestControl[] = []): Request =>
  (messageId) =>
    sequence(integer(messageId), operation, ...encodeControls(controls));

export const unbindRequest: Request = (messageId) => new UnbindRequest({ messageId }).write();

export const abandonRequest =
  (abandonId: number): Request =>
  (messageId) =>
    new AbandonRequest({ messageId, abandonId }).write();

export const extendedRequest =
  (oid: string, value?: Buffer): Request =>
  (messageId) =>
    new ExtendedRequest({ messageId, oid, value }).write();

export const bindRequest = (version: number, dn: string, password: string | Uint8Array): Request =>
  message(tlv(ProtocolOperation.LDAP_REQ_BIND, [integer(version), octets(dn), octets(password, 0x80)]));

export function searchRequest(query: SearchQuery, controls: Control[] = []): Request {
  const operation = tlv(ProtocolOperation.LDAP_REQ_SEARCH, [
    octets(query.base),
    integer(SCOPES.indexOf(query.scope), Tag.enumerated),
    integer(ALIAS_HANDLINGS.indexOf(query.aliases ?? 'never'), Tag.enumerated),
    integer(query.sizeLimit ?? 0),
    integer(query.timeLimit ?? 0),
    boolean(false),
    encodeFilter(query.filter),
    tlv(
      Tag.sequence,
      query.attributes.map((name) => octets(name)),
    ),
  ]);
  return message(operation, controls);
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

export const changeRequest = (change: Change, controls: Control[] = []): Request =>
  message(encodeChange(change), [...(change.controls ?? []), ...controls]);

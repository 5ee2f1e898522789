import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import { equals, type Filter } from '../../shared/ldap/filter.ts';

/** Each changes with every write to the entry. A timestamp would not do: two writes can share a second. */
export const STAMP_ATTRIBUTES = ['entryCSN', 'uSNChanged', 'entryUSN'];

/** `attribute=value`, where the server has such a counter. */
export function stampOf(entry: Entry | undefined): string | undefined {
  const name = entry && STAMP_ATTRIBUTES.find((each) => textsOf(entry, each).length > 0);
  return name && `${name}=${textsOf(entry, name)[0]}`;
}

export function stampAssertion(stamp: string | undefined, dn: string): Filter | undefined {
  const [, name, value = ''] = /^(\w+)=(.*)$/s.exec(stamp ?? '') ?? [];
  if (name !== 'entryCSN') return name ? equals(name, value) : undefined;
  // OpenLDAP's memberof tests a group's assertion on each member too, and leaves memberOf as it was where that fails.
  return { kind: 'or', filters: [equals(name, value), { kind: 'not', filter: equals('entryDN', dn) }] };
}

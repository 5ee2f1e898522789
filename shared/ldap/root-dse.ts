import { isWithin } from './dn-comparison.ts';
import { type Entry, textsOf } from './entry.ts';
import { Oid } from './oids.ts';

/** Named as well as asked for with `+`, which not every server knows (RFC 4512 section 5.1). */
export const ROOT_DSE_ATTRIBUTES = [
  '*',
  '+',
  'namingContexts',
  'subschemaSubentry',
  'supportedCapabilities',
  'supportedControl',
  'supportedExtension',
  'supportedFeatures',
  'supportedLDAPVersion',
  'supportedSASLMechanisms',
  'vendorName',
  'vendorVersion',
];

/** The server's default context, where it names one, comes first. */
export const namingContexts = (rootDse: Entry): string[] => [
  ...new Set([...textsOf(rootDse, 'defaultNamingContext'), ...textsOf(rootDse, 'namingContexts')]),
];

/** The innermost naming context that holds the entry. A search from an outer one need not reach into it. */
export function contextAround(rootDse: Entry, dn: string): string | undefined {
  const around = namingContexts(rootDse).filter((context) => isWithin(dn, context));
  return around.find((context) => around.every((other) => other === context || isWithin(context, other)));
}

/** Samba counts as Active Directory, and FreeIPA as 389 DS. */
export type ServerFamily = 'active-directory' | 'openldap' | '389' | 'other';

export function serverFamily(rootDse: Entry): ServerFamily {
  if (textsOf(rootDse, 'supportedCapabilities').includes(Oid.activeDirectory)) return 'active-directory';
  if (textsOf(rootDse, 'objectClass').includes('OpenLDAProotDSE')) return 'openldap';
  return textsOf(rootDse, 'vendorVersion').some((version) => /^(389|Red.?Hat)-Directory/i.test(version))
    ? '389'
    : 'other';
}

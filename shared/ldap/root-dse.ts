import { type Entry, textsOf } from './entry.ts';

/** Named as well as asked for with `+`, which not every server knows (RFC 4512 section 5.1). */
export const ROOT_DSE_ATTRIBUTES = [
  '*',
  '+',
  'namingContexts',
  'subschemaSubentry',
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

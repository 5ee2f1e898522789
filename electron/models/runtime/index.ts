// This code needs ldapts 9 and nothing else. It uses ldapts' messages and errors, but not its `Client`, which
// reconnects by itself without StartTLS or sign-in, takes an empty password, turns values into strings by their
// content, hides size limits, stops paging early, and mis-splits DNs. Filters are parsed here, requests above 64 KiB
// are encoded with room to spare, and Active Directory's ranges are followed.
//
// These limits remain:
// - A request of 16 MiB or more throws.
// - ldapts' errors carry no matched DN and no referral URL. Referrals are not followed: a search leaves out what other
//   servers hold, and a read or write there throws.
// - A search cannot be abandoned within a page, and a page is delivered only when all of it has come.
// - There is no ldapi://, SASL, alias dereferencing, increment or compare.

export type { Entry, Named, Names, TypeDefinition, Where } from './definition.ts';
export { type Connection, type Directory, open } from './directory.ts';
export { rdn } from './dn.ts';
export { ConnectionError, type Leftover, ModelError, RollbackError, ValidationError } from './errors.ts';
export { Filter, filter } from './filter.ts';
export { Manager } from './manager.ts';
export type { Relation } from './relation.ts';
export type { Results } from './results.ts';
export type { ConnectOptions } from './wire.ts';

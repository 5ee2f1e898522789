/** What an entry is to a person; chooses its icon. The first match wins: an AD computer is also a user. */
const CLASSES_BY_KIND = [
  ['link', ['alias', 'referral']],
  ['host', ['computer', 'device', 'iphost', 'ieee802device']],
  ['person', ['person', 'inetorgperson', 'organizationalperson', 'user', 'account', 'posixaccount', 'contact']],
  ['group', ['group', 'groupofnames', 'groupofuniquenames', 'posixgroup', 'groupofurls', 'nisnetgroup']],
  ['domain', ['domain', 'dcobject', 'domaindns', 'country']],
  ['organization', ['organization']],
  ['folder', ['organizationalunit', 'container', 'nscontainer', 'builtindomain', 'locality']],
  ['role', ['organizationalrole', 'simplesecurityobject', 'pwdpolicy']],
] as const;

export const ENTRY_KINDS = [...CLASSES_BY_KIND.map(([kind]) => kind), 'other'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export function entryKind(objectClasses: string[]): EntryKind {
  const names = new Set(objectClasses.map((name) => name.toLowerCase()));
  return CLASSES_BY_KIND.find(([, classes]) => classes.some((name) => names.has(name)))?.[0] ?? 'other';
}

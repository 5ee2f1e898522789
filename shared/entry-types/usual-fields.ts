import type { TypeField } from './entry-type.ts';

const FIRST_NUMBER = 10_000;

/** How the well-known attributes appear in a form, in the order in which they do. */
const USUAL: Record<string, Partial<TypeField>> = {
  givenName: { label: 'First name' },
  sn: { label: 'Last name' },
  cn: { label: 'Name' },
  ou: { label: 'Unit' },
  displayName: { label: 'Display name' },
  uid: { label: 'Login', isUnique: true },
  sAMAccountName: { label: 'Logon name', isUnique: true },
  userPrincipalName: { label: 'Principal name', isUnique: true, pattern: '[^@\\s]+@[^@\\s]+' },
  mail: { label: 'Email', isMultiValued: true, isUnique: true, pattern: '[^@\\s]+@[^@\\s]+' },
  telephoneNumber: { label: 'Phone', isMultiValued: true },
  title: { label: 'Job title' },
  uidNumber: { label: 'User number', isUnique: true, pattern: '\\d+', default: { nextFreeFrom: FIRST_NUMBER } },
  gidNumber: { label: 'Group number', pattern: '\\d+' },
  homeDirectory: { label: 'Home directory' },
  loginShell: { label: 'Shell' },
  description: { label: 'Description' },
};

export const USUAL_ATTRIBUTES = Object.keys(USUAL);

/** For the value that tells groups apart. */
export const UNIQUE_IN_TYPE = { isRequired: true, isUnique: true, isUniqueInTypeOnly: true };
export const GROUP_NUMBER = { ...UNIQUE_IN_TYPE, default: { nextFreeFrom: FIRST_NUMBER } };

export function usualField(attribute: string, own?: Partial<TypeField>): TypeField {
  const usual = USUAL[USUAL_ATTRIBUTES.find((name) => name.toLowerCase() === attribute.toLowerCase()) ?? ''];
  return { attribute, label: attribute, isMultiValued: false, isRequired: false, isUnique: false, ...usual, ...own };
}

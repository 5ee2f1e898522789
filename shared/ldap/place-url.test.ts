import { expect, test } from 'vitest';
import { placeUrl } from './place-url.ts';
import { parseLdapUrl } from './url.ts';

test.each([
  ['ldaps://h:636', false, 'ldaps://h:636/dc=x'],
  ['ldap://[::1]:389', true, 'ldap://[::1]:389/dc=x????StartTLS'],
  ['ldapi://%2Frun%2Fldapi', false, 'ldapi://%2Frun%2Fldapi/dc=x'],
  ['file:///home/me/a.ldif', false, 'ldap:///dc=x'],
  ['https://h:443/dsml?key=secret', false, 'ldap:///dc=x'],
])('an entry on %s', (url, startTls, expected) => {
  expect(placeUrl({ url, startTls }, { dn: 'dc=x' })).toBe(expected);
});

const SERVER = { url: 'ldap://h:389', startTls: false };

test('what would end a part is encoded, and comes back', () => {
  const place = {
    dn: 'cn=Å? #1/2\\, 5%,dc=x',
    attributes: ['cn;lang-sv', '+'],
    scope: 'one',
    filter: '(|(cn=a?\\2a))',
  };
  const url = placeUrl(SERVER, place);
  expect(url).toBe('ldap://h:389/cn=%C3%85%3F%20%231%2F2%5C,%205%25,dc=x?cn%3Blang-sv,%2B?one?(%7C(cn=a%3F%5C2a))');
  expect(parseLdapUrl(url)).toMatchObject(place);
});

test('a password stays out of it', () => {
  const search = (filter) => placeUrl(SERVER, { dn: '', filter });
  expect(() => search('(&(cn=a)(!(userPassword=hunter2)))')).toThrow('holds a password');
  expect(search('(userPassword=*)')).toBe('ldap://h:389/???(userPassword=*)');
});

import { expect, test } from 'vitest';
import { toBytes } from '../ldap/bytes.ts';
import { formatLdifChange, formatLdifComment, formatLdifEntry } from './ldif-writer.ts';

const lines = (description, text) =>
  formatLdifEntry({ dn: '', attributes: [{ description, values: [toBytes(text)] }] }).slice(4, -1);

test.each([
  ['plain: text', 'a: plain: text\n'],
  ['', 'a:\n'],
  [' x', 'a:: IHg=\n'],
  ['x ', 'a:: eCA=\n'],
  [':x', 'a:: Ong=\n'],
  ['<x', 'a:: PHg=\n'],
  ['\x1b[', 'a:: G1s=\n'],
  ['\ufeffA', 'a:: 77u/QQ==\n'],
  ['x'.repeat(150), `a: ${'x'.repeat(73)}\n ${'x'.repeat(75)}\n xx\n`],
])('writes %j', (text, expected) => expect(lines('a', text)).toBe(expected));

test('directory text cannot start a line of its own', () => {
  expect(() => lines('a\nchangetype', 'delete')).toThrow('cannot be written as LDIF');
  expect(formatLdifComment('a\ndn: b')).toBe('# a dn: b\n');
  expect(formatLdifChange({ kind: 'rename', dn: 'cn=a', newRdn: 'cn=\n', deleteOldRdn: false })).toBe(
    'dn: cn=a\nchangetype: modrdn\nnewrdn:: Y249Cg==\ndeleteoldrdn: 0\n\n',
  );
});

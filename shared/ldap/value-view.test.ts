import { expect, test } from 'vitest';
import { Schema } from '../schema/schema.ts';
import { toBytes } from './bytes.ts';
import { parseGeneralizedTime } from './generalized-time.ts';
import { naturalKey } from './natural-order.ts';
import { summarizeValue, viewValue } from './value-view.ts';

test('a password is masked, and its scheme is named', () => {
  const value = toBytes('{ARGON2}$argon2id$v=19$abc');
  expect(viewValue(Schema.EMPTY, 'USERPASSWORD', value)).toMatchObject({ kind: 'password', scheme: 'ARGON2' });
  expect(summarizeValue(Schema.EMPTY, 'userPassword;x-old', value)).toBe('••••••••');
});

test.each([
  ['description', toBytes('\ufeffA'), { kind: 'text', text: '\ufeffA' }],
  ['description', Uint8Array.of(0xff), { kind: 'binary', brokenImage: false }],
  ['description', Uint8Array.of(0x41, 0), { kind: 'binary', brokenImage: false }],
  ['userCertificate;binary', toBytes('text'), { kind: 'binary', brokenImage: false }],
  ['jpegPhoto', toBytes('<svg width="1" height="1"/>'), { kind: 'binary', brokenImage: true }],
])('shows %s %j', (description, value, view) => expect(viewValue(Schema.EMPTY, description, value)).toEqual(view));

test.each([
  ['20261218091407Z', '2026-12-18T09:14:07.000Z'],
  ['20261218091407.5-0130', '2026-12-18T10:44:07.500Z'],
  ['2026121809,5Z', '2026-12-18T09:30:00.000Z'],
  ['20260230000000Z', undefined],
  ['20261218091407', undefined],
])('reads the time %s', (text, iso) => expect(parseGeneralizedTime(text)?.toISOString()).toBe(iso));

test('names sort as people expect', () => {
  const sorted = ['0', '9', '010', 'Asa', 'Åse', 'asta', 'web2', 'Web10', 'web10a', 'weba'];
  expect(sorted.toReversed().sort((a, b) => (naturalKey(a) < naturalKey(b) ? -1 : 1))).toEqual(sorted);
});

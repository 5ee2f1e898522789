import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromByteString, toBytes, toText } from '../ldap/bytes.ts';
import { OPERATIONS } from '../ldap/change.ts';
import { formatRdn } from '../ldap/dn.ts';
import { problemOf } from '../problem.ts';
import { awkwardText, checkSeeded } from '../seeded.test-support.ts';
import { LdifReader, readLdif } from './ldif-reader.ts';
import { formatLdifChange } from './ldif-writer.ts';

const changesOf = (content) =>
  readLdif(typeof content === 'string' ? toBytes(content) : content).map(({ change }) => change);
const CLEAN =
  'version: 1\n\ndn: cn=Åsa,o=x\nchangetype: modify\nadd: l\nl: Malmö €\n-\n\ndn: cn=b,o=x\nchangetype: modrdn\nnewrdn: cn=c\ndeleteoldrdn: 0\n';
const utf16 = (text, isBigEndian) =>
  Uint8Array.from(
    [...text].flatMap((each) => (isBigEndian ? [8, 0] : [0, 8]).map((shift) => each.charCodeAt(0) >> shift)),
  );

test('reads a modify, and a rename that keeps the old value', () => {
  expect(changesOf(CLEAN)).toEqual([
    {
      kind: 'modify',
      dn: 'cn=Åsa,o=x',
      modifications: [{ operation: 'add', description: 'l', values: [toBytes('Malmö €')] }],
    },
    { kind: 'rename', dn: 'cn=b,o=x', newRdn: 'cn=c', deleteOldRdn: false },
  ]);
});

test.each([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['big-endian UTF-16 without a mark', utf16(CLEAN, true)],
  ['Windows-1252', fromByteString(CLEAN.replace('€', '\x80'))],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['no final newline, version or dash', CLEAN.slice(12, -1).replace('-\n', '')],
  [
    'keywords in any case',
    CLEAN.replace(/^(version|dn|changetype|add|newrdn|deleteoldrdn):|modify|modrdn/gm, (word) => word.toUpperCase()),
  ],
  ['folds and comments', CLEAN.replace('Malmö', 'Mal\n mö').replace('add:', '# a\n comment\nadd:')],
  ["ldifde's kinds", CLEAN.replace('modify', 'ntdsSchemaModify')],
  ["ldapsearch's trailer", `${CLEAN}\nref: ldap://h/\n\nsearch: 2\nresult: 0 Success\n`],
])('%s make no difference', (_, content) => expect(changesOf(content)).toEqual(changesOf(CLEAN)));

test.each([
  ['cn: a', 1, 'must start with "dn:"'],
  ['dn: a,b', 1, 'the DN is not valid'],
  ['dn: o=x\nno colon', 2, '"name: value" is expected: "no colon"'],
  ['dn: o=x\ncn:: ***=', 2, 'not base64'],
  ['dn: o=x\ncn: a\n \ndn: o=y', 4, 'a second "dn:"'],
  ['dn: o=x\nchangetype: modify\nadd: l\nl: a\nadd: cn', 5, 'a value of l, or "-"'],
  ['dn: o=x\nchangetype: modrdn\nnewrdn: o=y', 2, 'no deleteoldrdn'],
  ['dn: o=x\nchangetype: delete\ncn: a', 3, 'nothing after'],
  ['dn: o=x\ncn:< http://h/', 2, 'only file: URLs'],
  ['dn: o=x\nmember;range=0-9: o=y', 2, 'only a part of the values'],
  ['dn: o=x\n\nsearch: 2\nresult: 4 Size limit exceeded', 4, 'did not finish'],
  ['version: 2', 1, 'only LDIF version 1'],
  ['dn: o=x\nuserPassword hunter2', 2, 'expected: "userPassword…"'],
  [fromByteString('dn: o=x\ncn: \xc3\x85\nsn: \xc5'), 3, 'neither UTF-8 nor Windows-1252 throughout'],
])('refuses case %#', (content, line, cause) => {
  expect(problemOf(() => changesOf(content))).toMatchObject({
    kind: 'input',
    line,
    message: expect.stringContaining(cause),
  });
});

test('any changes come back from their LDIF, however it is cut into chunks', () => {
  const rdn = awkwardText.map((value) => formatRdn([{ type: 'cn', value }]));
  const values = fc.array(fc.oneof(fc.uint8Array({ maxLength: 200 }), awkwardText.map(toBytes)), {
    minLength: 1,
    maxLength: 3,
  });
  const attribute = { description: fc.constantFrom('cn', 'sn;lang-de', 'add', 'control'), values };
  const kind = fc.constant;
  const controls = fc.option(
    fc.array(
      fc.record({ oid: kind('1.2.3'), critical: fc.boolean(), value: fc.option(fc.uint8Array(), { nil: undefined }) }),
      { minLength: 1 },
    ),
    { nil: undefined },
  );
  const base = { dn: rdn, controls };
  const change = fc.oneof(
    fc.record({
      ...base,
      kind: kind('add'),
      attributes: fc.uniqueArray(fc.record(attribute), { minLength: 1, selector: (each) => each.description }),
    }),
    fc.record({
      ...base,
      kind: kind('modify'),
      modifications: fc.array(fc.record({ ...attribute, operation: fc.constantFrom(...OPERATIONS) }), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
    fc.record({
      ...base,
      kind: kind('rename'),
      newRdn: rdn,
      deleteOldRdn: fc.boolean(),
      newParent: fc.option(rdn, { nil: undefined }),
    }),
    fc.record({ ...base, kind: kind('delete') }),
  );
  checkSeeded(
    fc.property(
      fc.array(change, { maxLength: 3 }),
      fc.integer({ min: 1, max: 99 }),
      fc.constantFrom('\n', '\r\n'),
      (changes, size, lineEnd) => {
        const content = toBytes(
          changes
            .map((each) => formatLdifChange(each))
            .join('')
            .replaceAll('\n', lineEnd),
        );
        const [reader, records] = [new LdifReader(), []];
        for (let at = 0; at < content.length; at += size) records.push(...reader.push(content.subarray(at, at + size)));
        expect(
          [...records, ...reader.push()].map((record) => record.change),
          toText(content),
        ).toEqual(changes);
      },
    ),
    400,
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentRecord } from '../../shared/formats/record.ts';
import { escapeDnValue } from '../../shared/ldap/dn.ts';
import { awkwardText } from '../../shared/seeded.test-support.ts';
import { diskFile } from './file-source.ts';
import { scratchFile } from './files.test-support.ts';
import { Output } from './output.ts';
import { readRecords } from './read-records.ts';
import { withSink } from './record-sink.ts';

const TRAPS = [
  '+1 555 0100',
  '=x',
  '007',
  "'=x",
  "'",
  '@SUM(A1)',
  '-1',
  '1e5',
  ' pad ',
  '<b>&amp;</b>',
  ']]>',
  '_x000D_',
  'base64:QQ==',
  'a;b\tc',
  '',
  'sep=;',
];
const value = fc.oneof(
  fc.oneof(awkwardText, fc.constantFrom(...TRAPS)).map(Buffer.from),
  fc.uint8Array({ maxLength: 200 }),
);
const values = fc.uniqueArray(value, {
  minLength: 1,
  maxLength: 3,
  selector: (each) => Buffer.from(each).toString('hex'),
});
const description = fc.constantFrom(
  'cn',
  'sn',
  'cn;lang-de',
  'jpegPhoto',
  'objectClass',
  'userCertificate;binary',
  '2.5.4.9',
);
const attributes = fc.uniqueArray(fc.record({ description, values }), {
  minLength: 1,
  selector: (each) => each.description,
});
const rdn = awkwardText.map((text) => `cn=${escapeDnValue(`${text}x`)}`);
const dn = rdn.map((first) => `${first},dc=example`);
const entry = fc.record({ dn, attributes }).map((each) => contentRecord(each));
const modification = fc.record({
  operation: fc.constantFrom('add', 'delete', 'replace'),
  description,
  values: fc.oneof(values, fc.constant([])),
});
const change = fc
  .oneof(
    fc.record({ kind: fc.constant('add'), dn, attributes }),
    fc.record(
      { kind: fc.constant('delete'), dn, controls: fc.constant([{ oid: '1.2.840.113556.1.4.805', critical: true }]) },
      { requiredKeys: ['kind', 'dn'] },
    ),
    fc.record({ kind: fc.constant('modify'), dn, modifications: fc.array(modification, { maxLength: 3 }) }),
    fc.record({
      kind: fc.constant('rename'),
      dn,
      newRdn: rdn,
      deleteOldRdn: fc.boolean(),
      newParent: fc.option(dn, { nil: undefined }),
    }),
  )
  .map((each) => ({ change: each, isContent: false, line: 0 }));

/** Bytes as hex, and attributes in one order: a table has the same columns for all entries. */
const plain = (records) =>
  JSON.parse(
    JSON.stringify(
      records.map(({ change, isContent }) => ({ isContent, ...change })),
      (key, part) => {
        if (key === 'values') return part.map((each) => Buffer.from(each).toString('hex'));
        return key === 'attributes' ? part.toSorted((a, b) => a.description.localeCompare(b.description)) : part;
      },
    ),
  );

async function throughFile(file, format, records) {
  const output = await Output.open(file);
  await withSink(output, { format }, async (sink) => {
    await sink.write(records);
    await sink.end();
    await output.finish();
  });
  return readRecords(diskFile(file), {});
}

const checkRoundTrip = (format, record) => {
  const file = scratchFile(`data.${format}`);
  const property = fc.asyncProperty(fc.array(record, { minLength: 1, maxLength: 6 }), async (records) => {
    expect(plain(await throughFile(file, format, records))).toEqual(plain(records));
  });
  return fc.assert(property, { seed: 2849, numRuns: 150 });
};

test.each(['ldif', 'json', 'csv', 'xlsx', 'dsml1', 'dsml2'])('entries come back from %s byte for byte', (format) =>
  checkRoundTrip(format, entry),
);

test.each(['ldif', 'json', 'dsml2'])('changes come back from %s in their order and kind', (format) =>
  checkRoundTrip(format, change),
);

test('a value longer than a cell can be comes back from a workbook', async () => {
  const photo = Buffer.from(Array.from({ length: 90_000 }, (_, index) => index * 7));
  const records = [
    contentRecord({ dn: 'cn=a', attributes: [{ description: 'jpegPhoto', values: [photo] }] }),
    contentRecord({ dn: 'cn=short row', attributes: [] }),
  ];
  expect(plain(await throughFile(scratchFile('a.xlsx'), 'xlsx', records))).toEqual(plain(records));
});

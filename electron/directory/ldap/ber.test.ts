import fc from 'fast-check';
import { BerReader } from 'ldapts';
import { expect, test } from 'vitest';
import { parseFilter } from '../../../shared/ldap/filter-parser.ts';
import { checkSeeded } from '../../../shared/seeded.test-support.ts';
import { BerCursor, BerError, integer, octets, sequence, Tag, tlv } from './ber.ts';
import { encodeFilter } from './filter-encoding.ts';
import { Framer } from './framing.ts';
import { changeRequest, encodeAttribute } from './requests.ts';
import { EncodedEntry } from './responses.ts';

const bytes = fc.oneof(
  fc.uint8Array(),
  fc.constantFrom(127, 128, 255, 256, 65_535, 65_536).map((size) => new Uint8Array(size).fill(7)),
);
const hex = (value) => Buffer.from(value).toString('hex');

test("integers and strings come back, through our reader and through ldapts'", () => {
  checkSeeded(
    fc.property(fc.integer(), bytes, (number, value) => {
      const encoded = sequence(integer(number), octets(value));
      const ours = new BerCursor(encoded).enter(Tag.sequence);
      expect([ours.integer(), hex(ours.bytes()), ours.more]).toEqual([number, hex(value), false]);
      const theirs = new BerReader(encoded);
      theirs.readSequence();
      expect([theirs.readInt(), hex(theirs.readString(Tag.octets, true))]).toEqual([number, hex(value)]);
    }),
  );
});

test('entries come back, however the stream is cut', () => {
  const entry = fc.record({
    dn: fc.string({ unit: 'binary' }),
    attributes: fc.array(fc.record({ description: fc.string(), values: fc.array(fc.uint8Array({ maxLength: 200 })) })),
  });
  const plain = ({ dn, attributes }) => [
    dn,
    attributes.map(({ description, values }) => [description, values.map(hex)]),
  ];
  checkSeeded(
    fc.property(fc.array(entry, { maxLength: 4 }), fc.integer({ min: 1, max: 300 }), (entries, size) => {
      const stream = Buffer.concat(
        entries.map(({ dn, attributes }) => sequence(octets(dn), sequence(...attributes.map(encodeAttribute)))),
      );
      const [framer, decoded] = [new Framer(), []];
      for (let at = 0; at < stream.length; at += size) {
        framer.push(stream.subarray(at, at + size), (buffer, start, end) => {
          decoded.push(new EncodedEntry(new BerCursor(buffer, start, end).enter(Tag.sequence)).decode());
        });
      }
      expect(decoded.map(plain)).toEqual(entries.map(plain));
    }),
    200,
  );
});

test('the chunks of a large message are joined once', () => {
  const message = tlv(Tag.sequence, [Buffer.alloc(4_000_000)]);
  const [framer, concat, sizes] = [new Framer(), Buffer.concat, []];
  Buffer.concat = (...args) => {
    sizes.push(args[1]);
    return concat(...args);
  };
  try {
    for (let at = 0; at < message.length; at += 65_536)
      framer.push(message.subarray(at, at + 65_536), () => sizes.push('message'));
  } finally {
    Buffer.concat = concat;
  }
  expect(sizes).toEqual([message.length, 'message']);
});

test.each(['0400', '3080', '3085ffffffffff', '3084ffffffff'])('refuses a message that starts %s', (start) => {
  expect(() => new Framer().push(Buffer.from(start, 'hex'), () => undefined)).toThrow(BerError);
});

test('a request near the 64 KiB steps of a growing buffer keeps its values', () => {
  for (let size = 8100; size < 8170; size++) {
    const values = [Buffer.alloc(100_000, 1), Buffer.alloc(size, 2)];
    const request = changeRequest({
      kind: 'modify',
      dn: 'cn=x',
      modifications: [{ operation: 'replace', description: 'jpegPhoto', values }],
    })(1);
    const reader = new BerReader(request);
    const enter = () => {
      reader.readSequence();
      expect(reader.length).toBe(reader.remain);
    };
    for (const read of ['readInt', 'readString', undefined, 'readEnumeration', 'readString', undefined]) {
      enter();
      if (read) reader[read]();
    }
    expect(values.map((value) => value.equals(reader.readString(Tag.octets, true)))).toEqual([true, true]);
  }
});

test('escapes in a filter are bytes on the wire', () => {
  const filter = parseFilter('(objectGUID=\\00\\11\\22\\33\\44\\55\\66\\77\\88\\99\\aa\\bb\\cc\\dd\\ee\\ff)');
  expect(hex(encodeFilter(filter))).toBe(`a31e040a${hex('objectGUID')}041000112233445566778899aabbccddeeff`);
});

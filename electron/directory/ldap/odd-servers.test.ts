import { expect, test } from 'vitest';
import { resultMessage, startScripted } from '../../../e2e/servers/scripted.ts';
import { textsOf } from '../../../shared/ldap/entry.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { entryOf } from '../../sample/company.ts';
import { collect, forThisTest, open } from '../directory.test-support.ts';
import { BerCursor, integer, octets, sequence, Tag, tlv } from './ber.ts';
import { pagedResults } from './controls.ts';
import { decodeResponse } from './responses.ts';

async function searchScripted(answer, settings) {
  const server = await forThisTest(startScripted((search) => (search.base === '' ? search.done(50) : answer(search))));
  return collect(await open(server.url, settings), 'o=x');
}
const more = (cookie) => [pagedResults(0, Buffer.from(cookie))];
const named = (cn) => entryOf(`cn=${cn},o=x`, { cn });

test('an empty page with a cookie is not the end', async () => {
  const { dns, incomplete } = await searchScripted(({ cookie, entry, done }) => {
    if (cookie !== 'a') entry(named(cookie || 'first'));
    done(0, more({ '': 'a', a: 'b', b: '' }[cookie]));
  });
  expect([dns, incomplete]).toEqual([['cn=first,o=x', 'cn=b,o=x'], undefined]);
});

test('empty pages without end are an error', async () => {
  expect((await searchScripted(({ done }) => done(0, more('again')))).incomplete.message).toMatch(/never ends/);
});

test.each([3, 11])('result %i keeps the entries that came', async (code) => {
  const result = await searchScripted(({ entry, done }) => entry(named('a')) ?? done(code));
  expect(result).toMatchObject({ dns: ['cn=a,o=x'], incomplete: { resultCode: code } });
});

test('an attribute called dn is only an attribute, and an intermediate response is passed over', async () => {
  const { entries, incomplete } = await searchScripted(({ id, socket, entry, done }) => {
    socket.write(sequence(integer(id), tlv(0x79, [octets('1.2.3', 0x80)])));
    entry(entryOf('cn=a,o=x', { dn: 'cn=other' }));
    done();
  });
  expect([entries[0].dn, textsOf(entries[0], 'dn'), incomplete]).toEqual(['cn=a,o=x', ['cn=other'], undefined]);
});

test.each([
  [
    'a notice of disconnection',
    () => resultMessage(0, 0x78, 52, [octets(Oid.noticeOfDisconnection, 0x8a)]),
    /ended the connection.*unavailable/,
  ],
  ['a huge length', () => Buffer.from('30847fffffff', 'hex'), /malformed message: it is larger than 256 MiB/],
  [
    'a length past its holder',
    (id) => sequence(integer(id), tlv(0x64, [Buffer.from('047f', 'hex')])),
    /malformed message/,
  ],
  ['another protocol', () => Buffer.from('HTTP/1.1 400'), /does not start like an LDAP message/],
  ['silence', () => Buffer.alloc(0), /has not answered for 1 seconds/],
])('%s ends the search as incomplete', async (_, bytes, cause) => {
  const result = await searchScripted(({ id, socket, entry }) => entry(named('a')) ?? socket.write(bytes(id)), {
    stallTimeoutMs: 1000,
  });
  expect(result).toMatchObject({
    dns: ['cn=a,o=x'],
    incomplete: { kind: 'connection', message: expect.stringMatching(cause) },
  });
});

test("an extended response's value stays bytes", () => {
  const value = Buffer.from([0xff, 0, 0xc3]);
  const message = new BerCursor(resultMessage(1, 0x78, 0, [octets(value, 0x8b)])).enter(Tag.sequence);
  message.integer();
  expect(decodeResponse(message, 0x78).value).toEqual(value);
});

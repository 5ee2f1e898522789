import { deepStrictEqual, ok } from 'node:assert';
import { BerCursor, BerError, Tag } from '../../electron/directory/ldap/ber.ts';
import { checkSorted, pagingCookie } from '../../electron/directory/ldap/controls.ts';
import { Framer } from '../../electron/directory/ldap/framing.ts';
import { decodeResponse, decodeTexts, EncodedEntry } from '../../electron/directory/ldap/responses.ts';
import { ldifProblems } from '../../shared/formats/ldif-problems.ts';
import { LdifReader } from '../../shared/formats/ldif-reader.ts';
import { ldifWriter } from '../../shared/formats/ldif-writer.ts';
import { avaBytes, formatRdn, joinRdns, parseDn } from '../../shared/ldap/dn.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { formatControl, formatSortKeys, parseControls, parseSortKeys } from '../../shared/ldap/search-controls.ts';
import { formatHostAndPort, formatLdapUrl, parseLdapUrl, splitHostAndPort } from '../../shared/ldap/url.ts';
import { LkupError } from '../../shared/problem.ts';
import { parseDefinition } from '../../shared/schema/definition-parser.ts';
import { entryMessage } from '../servers/scripted.ts';

/** BER and LDIF are bytes, given here as one character each. */
function inChunks(text, size, push) {
  const bytes = Buffer.from(text, 'latin1');
  for (let at = 0; at < bytes.length; at += size) push(bytes.subarray(at, at + size));
}

function decodeMessage(buffer, start, end) {
  const message = new BerCursor(buffer, start, end).enter(Tag.sequence);
  const id = message.integer();
  const tag = message.nextTag ?? 0;
  if (tag === 0x73) return { id, urls: decodeTexts(message.enter(tag)) };
  if (tag === 0x64) {
    const found = new EncodedEntry(message.enter(tag));
    try {
      return { id, entry: found.decode() };
    } catch (cause) {
      throw new Error('An entry that was let in cannot be decoded.', { cause });
    }
  }
  const response = decodeResponse(message, tag);
  checkSorted(response.controls);
  return { id, response, cookie: pagingCookie(response.controls) };
}

function readMessages(text, chunkSize = 65_536) {
  const [framer, messages] = [new Framer(), []];
  inChunks(text, chunkSize, (chunk) => framer.push(chunk, (...frame) => void messages.push(decodeMessage(...frame))));
  return messages;
}

function readRecords(text, chunkSize = 65_536) {
  const [reader, batches] = [new LdifReader(), []];
  inChunks(text, chunkSize, (chunk) => batches.push(reader.push(chunk)));
  return [...batches, reader.push()].flat().map(({ change, isContent }) => ({ change, isContent }));
}

const avasOf = (rdns) => rdns.map(({ avas }) => avas.map((ava) => [ava.type, [...avaBytes(ava)]]));
const roundTrip = (parse, format) => ({ parse, check: (value) => deepStrictEqual(parse(format(value)), value) });

/** `check` gets what `parse` made of the text. */
const PARSERS = {
  BER: {
    parse: readMessages,
    isRefusal: (error) => error instanceof BerError || error.problem?.kind === 'server',
    check: (messages, text) => {
      deepStrictEqual(readMessages(text, 1 + (text.length % 7)), messages);
      for (const { id, entry } of messages.filter((message) => message.entry))
        deepStrictEqual(readMessages(entryMessage(id, entry).toString('latin1')), [{ id, entry }]);
    },
  },
  DN: {
    parse: parseDn,
    check: (rdns) => {
      deepStrictEqual(parseDn(joinRdns(rdns)), rdns);
      deepStrictEqual(avasOf(parseDn(rdns.map(({ avas }) => formatRdn(avas)).join(','))), avasOf(rdns));
    },
  },
  filter: roundTrip(parseFilter, formatFilter),
  URL: roundTrip(parseLdapUrl, formatLdapUrl),
  host: roundTrip((text) => splitHostAndPort(text, 389), formatHostAndPort),
  'sort keys': roundTrip(parseSortKeys, formatSortKeys),
  controls: roundTrip(parseControls, (controls) => controls.map(formatControl).join('\n')),
  schema: {
    parse: (text) => parseDefinition('attributeTypes', text),
    // A bad definition gets a warning, and is kept as it came.
    isRefusal: () => false,
    check: ({ raw, oid, warnings }, text) =>
      ok(raw === text && oid && (warnings.length || /^\(.+\)$/s.test(raw.trim()))),
  },
  LDIF: {
    parse: readRecords,
    check: (records, text) => {
      deepStrictEqual(readRecords(text, 1 + (text.length % 7)), records);
      const writer = ldifWriter();
      const again = readRecords(records.map((record) => writer.write(record)).join(''));
      deepStrictEqual(again, records);
    },
  },
  'LDIF in the editor': {
    parse: ldifProblems,
    isRefusal: () => false,
    check: (problems, text) => {
      for (const { line, message } of problems)
        ok(line >= 1 && line <= text.split(/\r\n?|\n/).length && !message.includes('Unexpected error'), message);
    },
  },
};

const isInputError = (error) =>
  error instanceof LkupError && error.problem.kind === 'input' && !/nexpected error/.test(error.message);

/** Undefined where the parser refuses the text with its own kind of error. Any other error is thrown. */
export function parsed(name, text) {
  const { parse, isRefusal = isInputError } = PARSERS[name];
  try {
    return parse(text);
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export function accepts(name, text) {
  const value = parsed(name, text);
  if (value !== undefined) PARSERS[name].check(value, text);
  return value !== undefined;
}

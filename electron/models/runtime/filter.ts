import * as ldap from 'ldapts';
import { ModelError } from './errors.ts';

export type Value = string | Uint8Array;

type Write = (writer: ldap.BerWriter) => void;

const ITEM = /^\(([\w.;-]*)(:dn)?(?::([\w.-]+))?([:<>~]?)=((?:[^()\\]|\\[0-9a-f]{2})*)\)/i;
const TAGS = ldap.SearchFilter;

const nested =
  (tag: number, parts: Write[]): Write =>
  (writer) => {
    writer.startSequence(tag);
    for (const part of parts) part(writer);
    writer.endSequence();
  };

/** Writes text in which `\c3` stands for that byte. */
const octets =
  (text: string, tag = 0x04): Write =>
  (writer) => {
    const parts = text.split(/\\(..)/).map((part, index) => Buffer.from(part, index % 2 ? 'hex' : 'utf8'));
    writer.writeBuffer(Buffer.concat(parts), tag);
  };

/** RFC 4511 section 4.5.1.7. */
function item([, attribute = '', dn, rule, sign, value = '']: RegExpExecArray): Write | undefined {
  const parts = value.split('*');
  if (sign && parts.length > 1) return undefined;
  if (sign === ':' && (attribute || rule)) {
    return nested(TAGS.extensibleMatch, [
      ...(rule ? [octets(rule, 0x81)] : []),
      ...(attribute ? [octets(attribute, 0x82)] : []),
      octets(value, 0x83),
      ...(dn ? [octets('\\ff', 0x84)] : []),
    ]);
  }
  if (!attribute || dn || rule) return undefined;
  if (parts.length === 1) {
    const tag = { '>': TAGS.greaterOrEqual, '<': TAGS.lessOrEqual, '~': TAGS.approxMatch }[sign ?? ''];
    return nested(tag ?? TAGS.equalityMatch, [octets(attribute), octets(value)]);
  }
  const pieces = parts.flatMap((part, index) =>
    part ? [octets(part, index === 0 ? 0x80 : index < parts.length - 1 ? 0x81 : 0x82)] : [],
  );
  if (pieces.length === 0) return octets(attribute, TAGS.present);
  return nested(TAGS.substrings, [octets(attribute), nested(0x30, pieces)]);
}

/** RFC 4515. ldapts' own parser alters escapes from `\80` up, and refuses options and OIDs. */
function parse(text: string): Write {
  let at = 0;
  const fail = (): never => {
    throw new ModelError(`The filter is not valid at character ${at + 1}.`);
  };
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(text.slice(at));
    at += match?.[0].length ?? 0;
    return match;
  };
  const next = (): Write => {
    const operator = take(/^\(([&|!])\s*/)?.[1];
    if (!operator) {
      const write = item(ITEM.exec(text.slice(at)) ?? fail()) ?? fail();
      take(ITEM);
      return write;
    }
    const parts: Write[] = [];
    while (take(/^\s*(?=\()/)) parts.push(next());
    if ((operator === '!' && parts.length !== 1) || !take(/^\s*\)/)) fail();
    return nested(operator === '&' ? TAGS.and : operator === '|' ? TAGS.or : TAGS.not, parts);
  };
  const write = next();
  return at === text.length ? write : fail();
}

export class Filter extends ldap.Filter {
  override type = TAGS.and;
  readonly #text: string;
  readonly #write: Write;

  /** Takes a whole filter as it is. To put values into one, use the `filter` tag. */
  constructor(text: string) {
    super();
    this.#text = text.trim();
    this.#write = parse(this.#text);
  }

  override write(writer: ldap.BerWriter): void {
    this.#write(writer);
  }

  override toString(): string {
    return this.#text;
  }
}

function inFilter(part: Value | number | Filter): string {
  if (part instanceof Filter) return part.toString();
  if (part instanceof Uint8Array) return Buffer.from(part).toString('hex').replace(/../g, '\\$&');
  if (typeof part === 'string' || typeof part === 'number') return ldap.Filter.escape(String(part));
  throw new ModelError(
    `A value in a filter must be text, a number or bytes, not ${part === null ? part : typeof part}.`,
  );
}

/** Escapes each value that is put into it: filter`(cn=${start}*)`. */
export const filter = (texts: TemplateStringsArray, ...parts: (Value | number | Filter)[]): Filter =>
  new Filter(String.raw(texts, ...parts.map(inFilter)));

export const allOf = (filters: Filter[]): Filter => new Filter(`(&${filters.join('')})`);

export const anyValue = (attribute: string, values: Value[]): Filter =>
  new Filter(`(|${values.map((value) => filter`(${attribute}=${value})`).join('')})`);

export const EVERY_ENTRY = new Filter('(objectClass=*)');

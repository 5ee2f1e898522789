import { syntaxError } from '../problem.ts';
import { ATTRIBUTE_TYPE } from './attribute-description.ts';
import { concatBytes, escapeBytes, toBytes, toExactText, toText } from './bytes.ts';
import { TextCursor } from './text-cursor.ts';

/** One `type=value` of an RDN. `bytes` is present only where `value` cannot hold the value exactly. */
export interface Ava {
  readonly type: string;
  readonly value: string;
  readonly bytes?: Uint8Array;
}

export interface Rdn {
  /** As it was spelled. */
  readonly text: string;
  readonly avas: readonly Ava[];
}

const TYPE = new RegExp(`(?:oid\\.)?(${ATTRIBUTE_TYPE.source})`, 'iy');
/** Nearly every RDN: one value with nothing escaped, and no space at its ends. */
const SIMPLE_RDN = /([A-Za-z][\w-]*)=([^\\,+;"# ][^\\,+;"]*)(?<! )(?=,|$)/y;
const PLAIN_RUN = /[^\\,+;"]*/y;
const QUOTED_RUN = /[^\\"]*/y;
const HEX_STRING = /#((?:[0-9a-f]{2})+)/iy;
const HEX_PAIR = /[0-9a-f]{2}/iy;
const ESCAPABLE = ' "#+,;<=>\\';
const ADVICE = 'Write it like uid=jdoe,ou=People,dc=example,dc=com, with \\ before , + ; " or \\ in a value.';

/** RFC 4514, plus the spaces, semicolons and quotes of RFC 1779 that LDAPv2 servers and old files use. */
class DnParser extends TextCursor {
  private valueEnd = 0;

  parse(most: number): Rdn[] {
    const rdns: Rdn[] = [];
    this.skipSpaces();
    if (this.atEnd) return rdns;
    do rdns.push(this.rdn());
    while (rdns.length < most && (this.take(',') || this.take(';')));
    if (rdns.length < most && !this.atEnd) this.fail(`"${this.text[this.at]}" is not expected here`);
    return rdns;
  }

  private rdn(): Rdn {
    this.skipSpaces();
    const [text, type = '', value = ''] = this.match(SIMPLE_RDN) ?? [];
    if (text) return { text, avas: [{ type, value }] };
    const start = this.at;
    const avas: Ava[] = [];
    do avas.push(this.ava());
    while (this.take('+'));
    return { text: this.text.slice(start, this.valueEnd), avas };
  }

  private ava(): Ava {
    this.skipSpaces();
    const type = this.match(TYPE)?.[1] ?? this.fail('an attribute name is expected');
    this.skipSpaces();
    if (!this.take('=')) this.fail(`"=" is expected after "${type}"`);
    this.valueEnd = this.at;
    this.skipSpaces();
    const value = this.text[this.at] === '#' ? this.berValue() : this.stringValue();
    this.skipSpaces();
    if (typeof value === 'string') return { type, value };
    const text = toExactText(value);
    return text === undefined ? { type, value: toText(value), bytes: value } : { type, value: text };
  }

  private berValue(): Uint8Array {
    const hex = this.match(HEX_STRING)?.[1] ?? this.fail('a value that starts with "#" must be hexadecimal');
    this.valueEnd = this.at;
    const ber = Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
    const lengthByte = ber[1] ?? 0;
    return ber.subarray(lengthByte < 0x80 ? 2 : 2 + (lengthByte & 0x7f));
  }

  private stringValue(): string | Uint8Array {
    const quoted = this.take('"');
    const parts: Uint8Array[] = [];
    for (;;) {
      const start = this.at;
      let run = this.match(quoted ? QUOTED_RUN : PLAIN_RUN)?.[0] ?? '';
      if (this.take('\\')) {
        parts.push(toBytes(run), this.escaped());
        this.valueEnd = this.at;
        continue;
      }
      if (quoted) {
        if (!this.take('"')) this.fail('the closing quote is missing');
        this.valueEnd = this.at;
      } else {
        let length = run.length;
        while (run[length - 1] === ' ') length--;
        run = run.slice(0, length);
        if (length > 0) this.valueEnd = start + length;
      }
      return parts.length === 0 ? run : concatBytes([...parts, toBytes(run)]);
    }
  }

  private escaped(): Uint8Array {
    const pair = this.match(HEX_PAIR)?.[0];
    if (pair) return Uint8Array.of(Number.parseInt(pair, 16));
    const character = this.text[this.at];
    if (!character || !ESCAPABLE.includes(character)) {
      this.at--;
      this.fail('"\\" must be followed by a special character or two hexadecimal digits');
    }
    this.at++;
    return toBytes(character);
  }

  private skipSpaces(): void {
    while (this.text[this.at] === ' ') this.at++;
  }

  private fail(cause: string): never {
    throw syntaxError('DN', cause, this.at, ADVICE);
  }
}

/** The RDNs, most specific first. Throws for text that is no DN. */
export const parseDn = (text: string): Rdn[] => new DnParser(text).parse(Number.POSITIVE_INFINITY);

export function parseRdn(text: string): Rdn {
  const [rdn, ...rest] = parseDn(text);
  if (!rdn || rest.length > 0)
    throw syntaxError('RDN', 'exactly one name part is expected', rdn?.text.length ?? 0, ADVICE);
  return rdn;
}

/** For a DN that a server sent: one that we cannot parse is still shown, as a single part. */
export function rdnsOf(dn: string, most = Number.POSITIVE_INFINITY): Rdn[] {
  try {
    return new DnParser(dn).parse(most);
  } catch {
    return [{ text: dn, avas: [{ type: '', value: dn }] }];
  }
}

export const firstRdn = (dn: string): Rdn => rdnsOf(dn, 1)[0] ?? { text: '', avas: [] };
/** What follows the first RDN, unparsed, or nothing. DNs in which it is the same have the same parent. */
export const textAfter = (dn: string, first: Rdn): string =>
  dn.startsWith(first.text) ? dn.slice(first.text.length) : '';
export const joinRdns = (rdns: readonly Rdn[]): string => rdns.map((rdn) => rdn.text).join(',');
export const parentDn = (dn: string): string => joinRdns(rdnsOf(dn).slice(1));
export const childDn = (rdn: string, parent: string): string => (parent ? `${rdn},${parent}` : rdn);
export const avaBytes = (ava: Ava): Uint8Array => ava.bytes ?? toBytes(ava.value);

/** The values of an RDN without their escapes, for people. */
export const rdnLabel = (rdn: Rdn): string => rdn.avas.map((ava) => ava.value).join(' + ');

/** RFC 4514 section 2.4. */
export function escapeDnValue(value: string): string {
  return value.replace(/^[ #]| $|["+,;<>\\]|\p{Cc}/gu, (character) =>
    /\p{Cc}/u.test(character) ? escapeBytes(toBytes(character)) : `\\${character}`,
  );
}

export function formatRdn(avas: readonly Ava[]): string {
  return avas.map((ava) => `${ava.type}=${ava.bytes ? escapeBytes(ava.bytes) : escapeDnValue(ava.value)}`).join('+');
}

import { toBase64, toByteString, toBytes } from '../ldap/bytes.ts';
import type { Change, RequestControl } from '../ldap/change.ts';
import type { Attribute, Entry } from '../ldap/entry.ts';
import { inputError } from '../problem.ts';

export const LDIF_VERSION_LINE = 'version: 1\n\n';

const WRAP_COLUMN = 76;
// RFC 2849 would let other control characters stand, but they could drive the terminal that shows them.
const NEEDS_BASE64 = /^[ :<]|[^ -~]| $/;
// Wider than RFC 4512, for ranges and odd servers; narrow enough that a name cannot start another line.
const WRITABLE_NAME = /^[A-Za-z0-9][!-9;-~]*$/;

function fold(line: string): string {
  if (line.length <= WRAP_COLUMN) return `${line}\n`;
  let folded = `${line.slice(0, WRAP_COLUMN)}\n`;
  for (let at = WRAP_COLUMN; at < line.length; at += WRAP_COLUMN - 1) {
    folded += ` ${line.slice(at, at + WRAP_COLUMN - 1)}\n`;
  }
  return folded;
}

function valueLine(name: string, value: Uint8Array): string {
  if (value.length === 0) return `${name}:\n`;
  const text = toByteString(value);
  return fold(NEEDS_BASE64.test(text) ? `${name}:: ${toBase64(value)}` : `${name}: ${text}`);
}

const textLine = (name: string, text: string): string => valueLine(name, toBytes(text));

function attributeLines({ description, values }: Attribute): string {
  if (!WRITABLE_NAME.test(description)) {
    throw inputError(`The attribute name ${JSON.stringify(description)} cannot be written as LDIF.`);
  }
  let lines = '';
  for (const value of values) lines += valueLine(description, value);
  return lines;
}

/** One RFC 2849 record with the empty line that ends it. Always ASCII. */
export function formatLdifEntry(entry: Entry): string {
  return `${textLine('dn', entry.dn)}${entry.attributes.map(attributeLines).join('')}\n`;
}

const controlLine = ({ oid, critical, value }: RequestControl): string =>
  fold(`control: ${oid} ${!!critical}${value ? `:: ${toBase64(value)}` : ''}`);

function changeBody(change: Change): string {
  switch (change.kind) {
    case 'add':
      return `changetype: add\n${change.attributes.map(attributeLines).join('')}`;
    case 'delete':
      return 'changetype: delete\n';
    case 'modify':
      return `changetype: modify\n${change.modifications
        .map((each) => `${each.operation}: ${each.description}\n${attributeLines(each)}-\n`)
        .join('')}`;
    case 'rename':
      return [
        'changetype: modrdn\n',
        textLine('newrdn', change.newRdn),
        `deleteoldrdn: ${change.deleteOldRdn ? 1 : 0}\n`,
        change.newParent === undefined ? '' : textLine('newsuperior', change.newParent),
      ].join('');
  }
}

export const formatLdifChange = (change: Change): string =>
  `${textLine('dn', change.dn)}${change.controls?.map(controlLine).join('') ?? ''}${changeBody(change)}\n`;

export const formatLdifComment = (text: string): string => `# ${text.replace(/\p{Cc}+/gu, ' ')}\n`;

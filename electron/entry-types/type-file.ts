import { z } from 'zod';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { checkedType, sameName } from '../../shared/entry-types/type-checks.ts';
import { fromWindows1252 } from '../../shared/formats/text-encoding.ts';
import { toExactText } from '../../shared/ldap/bytes.ts';
import { inputError } from '../../shared/problem.ts';
import { parseStored } from '../storage/stored-file.ts';
import { readMsolm } from './msolm.ts';

export interface TypeFile {
  types: EntryType[];
  notices: string[];
}

const FORMAT = { version: 1, content: z.object({ entryTypes: z.array(z.unknown()).min(1) }) };

export const formatTypeFile = (entryTypes: EntryType[]): string =>
  `${JSON.stringify({ formatVersion: FORMAT.version, entryTypes }, null, 2)}\n`;

function decoded(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return toExactText(bytes) ?? fromWindows1252(bytes);
}

/** Reads a file of types: lkup's own JSON, or msolm's description.xml. `name` is for messages. */
export function readTypeFile(name: string, bytes: Uint8Array): TypeFile {
  const text = decoded(bytes).replace(/^\uFEFF/, '');
  const isXml = /^\s*</.test(text);
  if (!isXml && !text.includes('"formatVersion"'))
    throw inputError(`${name} holds no entry types.`, "Choose a file that lkup exported, or msolm's description.xml.");
  const file = isXml
    ? readMsolm(text.replace(/^\s+(?=<\?xml)/, ''))
    : { types: parseStored(name, text, FORMAT).entryTypes.map(checkedType), notices: [] };
  const twin = file.types.find((type) => file.types.find((other) => sameName(other.name, type.name)) !== type);
  if (twin) throw inputError(`${name} has two types named ${twin.name}.`);
  return file;
}

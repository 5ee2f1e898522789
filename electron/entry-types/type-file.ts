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

/** Undefined if it is neither UTF-8 nor UTF-16. */
function unicodeText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return toExactText(bytes);
}

function readOwn(name: string, text: string): TypeFile {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw inputError(`${name} is not valid JSON. ${(error as Error).message}.`);
  }
  if (!z.object({ formatVersion: z.int() }).safeParse(data).success)
    throw inputError(`The formatVersion of ${name} is not a number.`, `Write "formatVersion": ${FORMAT.version}.`);
  return { types: parseStored(name, text, FORMAT).entryTypes.map(checkedType), notices: [] };
}

/** Reads a file of types: lkup's own JSON, or msolm's description.xml. `name` is for messages. */
export function readTypeFile(name: string, bytes: Uint8Array): TypeFile {
  const unicode = unicodeText(bytes);
  const text = (unicode ?? fromWindows1252(bytes)).replace(/^\uFEFF/, '');
  const isXml = /^\s*</.test(text);
  if (!isXml && !text.includes('"formatVersion"'))
    throw inputError(`${name} holds no entry types.`, "Choose a file that lkup exported, or msolm's description.xml.");
  const file = isXml ? readMsolm(text.replace(/^\s+(?=<\?xml)/, '')) : readOwn(name, text);
  if (unicode === undefined)
    file.notices.push(`${name} is not UTF-8, and was read as Windows-1252. Check its names and labels.`);
  const twin = file.types.find((type) => file.types.find((other) => sameName(other.name, type.name)) !== type);
  if (twin) throw inputError(`${name} has two types named ${twin.name}.`);
  return file;
}

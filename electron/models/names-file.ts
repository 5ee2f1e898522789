import { type PlannedType, RESERVED_PROPERTIES } from './model-plan.ts';
import { NamePool, objectKey, quoted } from './source-text.ts';

export const NAMES_FILE = 'names.ts';

const EMPTY = `// Yours to edit. For each type: an attribute at the left, and its name in your code at the right.
// The types follow at once. Generating again adds lines for new attributes, and changes no other line.

export const names = {
} as const;
`;

const START = /^export const names = \{[ \t]*\r?\n/m;

/** Matches the key however a formatter has quoted it. */
function keyPattern(key: string): string {
  const spellings = [key, quoted(key).slice(1, -1), JSON.stringify(key).slice(1, -1)];
  const any = spellings.map((each) => each.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  return `(?<=[{,\\n/][ \\t]*)\\[?["']?(?:${any})["']?\\]?\\s*:`;
}

function withType(text: string, { definition, fields }: PlannedType): string {
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  // With other line ends, a line could be overlooked.
  if (/\r(?!\n)|[\u2028\u2029]/.test(text)) return text;
  // With a spread or a shorthand, a new line could repeat a key.
  if (!START.test(text) || /^\s*(\.\.\.|[\w$]+,?\s*$)/m.test(text)) return text;
  const key = keyPattern(definition.name);
  const block = new RegExp(`(?<!//.*)${key}\\s*\\{[ \\t]*\\r?\\n((?:(?![ \\t]*\\}).*\\r?\\n)*)`).exec(text);
  if (!block && new RegExp(`${key}\\s*[^\\s"']`).test(text)) return text;
  const listed = `\n${block?.[1] ?? ''}`;
  const used = [...listed.matchAll(/:\s*["'](.*?)["']/g)].map(([, property = '']) => property);
  const properties = new NamePool([...RESERVED_PROPERTIES, ...used]);
  const lines = fields
    .filter(({ definition: { attribute } }) => !new RegExp(keyPattern(attribute)).test(listed))
    .map(
      (field) => `    ${objectKey(field.definition.attribute)}: ${quoted(properties.take(field.property))},${lineEnd}`,
    )
    .join('');
  // At the top of a block, where no comma can be missing before them.
  if (block) {
    const at = block.index + block[0].length - (block[1]?.length ?? 0);
    return text.slice(0, at) + lines + text.slice(at);
  }
  return text.replace(START, (start) => `${start}  ${objectKey(definition.name)}: {${lineEnd}${lines}  },${lineEnd}`);
}

/**
 * The file with a line for each attribute that it lacks. A part whose layout is not recognized stays as it is, which
 * does no harm: an attribute without a line has its usual name.
 */
export const namesFile = (types: PlannedType[], existing = EMPTY): string => types.reduceRight(withType, existing);

// Directory text on its way into generated code.

/** Letters that every compiler takes in a name, and every disk in a file name. */
const WORD = /[A-Za-z0-9Α-ΡΣ-Ωα-ωА-яぁ-ゖァ-ヺー一-龥가-힣]+/g;
const PLAIN_NAME = /^[A-Za-z_$][\w$]*$/;
const MAX_NAME_LENGTH = 60;

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

function joined(text: string, fallback: string): string {
  const plain = text.normalize('NFKD').replace(/(?<=[A-Za-zΑ-ω])\p{M}+/gu, '');
  const [first = fallback, ...rest] = plain.normalize().replaceAll('ß', 'ss').match(WORD) ?? [];
  const name = first + rest.map((word) => (/^\d/.test(word) ? `_${word}` : capital(word))).join('');
  return (/^\d/.test(name) ? fallback + name : name).slice(0, MAX_NAME_LENGTH);
}

/** `POSIX account` is `Posix account`. */
const calmed = (label: string): string => label.replace(/\b[A-Z]{2,}\b/g, (word) => capital(word.toLowerCase()));

/** `msDS-UserPassword` is `msDSUserPassword`. */
export const propertyName = (text: string): string => (PLAIN_NAME.test(text) ? text : joined(text, 'attribute'));

export const pascalName = (label: string): string => capital(joined(calmed(label), 'Type'));

export const camelName = (label: string): string =>
  joined(calmed(label), 'entries').replace(/^./, (first) => first.toLowerCase());

export const kebabName = (name: string): string => name.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, '-').toLowerCase();

/** Hands out names, each once. */
export class NamePool {
  private readonly taken: Set<string>;
  private readonly formsOf: (name: string) => string[];

  /** `formsOf` gives all that a name takes up. */
  constructor(reserved: string[], formsOf = (name: string): string[] => [name]) {
    this.taken = new Set(reserved);
    this.formsOf = formsOf;
  }

  /** The first of the wishes that is free, or else the last with a number. */
  take(...wishes: string[]): string {
    const isFree = (name: string): boolean =>
      !(name in Object.prototype) && this.formsOf(name).every((form) => !this.taken.has(form));
    let name = wishes.find(isFree);
    for (let number = 2; name === undefined; number++) name = [`${wishes.at(-1)}${number}`].find(isFree);
    for (const form of this.formsOf(name)) this.taken.add(form);
    return name;
  }
}

export const quoted = (text: string): string =>
  `'${text.replace(/['\\]/g, '\\$&').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (odd) => `\\u{${odd.codePointAt(0)?.toString(16)}}`)}'`;

/** In an object literal, `__proto__` without brackets would set the prototype. */
export const objectKey = (text: string): string =>
  text === '__proto__' ? `[${quoted(text)}]` : PLAIN_NAME.test(text) ? text : quoted(text);

/** On one line. An `@` could start a directive to the compiler. */
export const docComment = (text: string): string =>
  `/** ${text
    .replace(/[\s\p{C}]+/gu, ' ')
    .replaceAll('*/', '* /')
    .replace(/@(?=\w)/g, '@ ')
    .trim()} */`;

/** On one line, and without what is false or undefined. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const parts = Object.entries(value).filter(([, each]) => each !== undefined && each !== false);
  return `{ ${parts.map(([key, each]) => `${objectKey(key)}: ${literal(each)}`).join(', ')} }`;
}

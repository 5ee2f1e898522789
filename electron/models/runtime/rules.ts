import type { Field } from './definition.ts';
import { attributeKey } from './reader.ts';
import { type Edit, givenValues, type Properties, setProperty } from './values.ts';

const PLACEHOLDER = /\{([^{}]*)\}/g;

function expanded(template: string, textOf: (attribute: string) => string | undefined): string {
  // A full name can do without its first name, but an address cannot.
  const needsAll = template.replace(PLACEHOLDER, '').trim() !== '';
  const isLacking = [...template.matchAll(PLACEHOLDER)].some(([, attribute = '']) => !textOf(attribute));
  return needsAll && isLacking ? '' : template.replace(PLACEHOLDER, (_, name: string) => textOf(name) ?? '').trim();
}

/** Fills each field that was left out and whose default is a text. One that was given as empty stays so. */
export function fillTexts(fields: Field[], draft: Properties): void {
  const begun = new Set<Field>();
  const fill = (attribute: string): string | undefined => {
    const field = fields.find((each) => attributeKey(each.attribute) === attributeKey(attribute));
    if (!field) return undefined;
    if (typeof field.default === 'string' && draft[field.property] === undefined && !begun.has(field)) {
      begun.add(field);
      const text = expanded(field.default, fill);
      if (text) setProperty(draft, field, [Buffer.from(text)], '');
    }
    return givenValues(draft, field)[0]?.toString();
  };
  for (const { attribute } of fields) fill(attribute);
}

/** Names no value, because it may be a secret. */
export function problemsOf({ field, values, added, removed }: Edit): string[] {
  const { property, pattern } = field;
  if (field.isReadOnly) return added.length + removed.length > 0 ? [`${property} is kept by the server.`] : [];
  if (field.isRequired && values.length === 0) return [`${property} is required.`];
  const shape = pattern && new RegExp(`^(?:${pattern})$`);
  return shape && added.some((value) => !shape.test(`${value}`)) ? [`${property} must match ${pattern}.`] : [];
}

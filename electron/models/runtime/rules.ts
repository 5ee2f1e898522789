import type { Field } from './definition.ts';
import { attributeKey } from './reader.ts';
import { type Edit, givenValues, type Properties, setProperty } from './values.ts';

const PLACEHOLDER = /\{([^{}]*)\}/g;

/** Fills each empty field whose default is a text, once the fields that the text names have values. */
export function fillTexts(fields: Field[], draft: Properties): void {
  const textOf = (attribute: string): string | undefined => {
    const field = fields.find((each) => attributeKey(each.attribute) === attributeKey(attribute));
    return field && givenValues(draft, field)[0]?.toString();
  };
  const isReady = (field: Field): boolean =>
    typeof field.default === 'string' &&
    field.default !== '' &&
    givenValues(draft, field).length === 0 &&
    [...field.default.matchAll(PLACEHOLDER)].every(([, attribute = '']) => textOf(attribute));
  for (let field = fields.find(isReady); field; field = fields.find(isReady)) {
    const text = `${field.default}`.replace(PLACEHOLDER, (_, attribute: string) => textOf(attribute) ?? '');
    setProperty(draft, field, [Buffer.from(text)], '');
  }
}

/** Names no value, because it may be a secret. */
export function problemsOf({ field, values, added, removed }: Edit): string[] {
  const { property, pattern } = field;
  if (field.isReadOnly) return added.length + removed.length > 0 ? [`${property} is kept by the server.`] : [];
  if (field.isRequired && values.length === 0) return [`${property} is required.`];
  const shape = pattern && new RegExp(`^(?:${pattern})$`);
  return shape && added.some((value) => !shape.test(`${value}`)) ? [`${property} must match ${pattern}.`] : [];
}

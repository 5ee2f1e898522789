import { descriptionKey } from './attribute-description.ts';
import { toText } from './bytes.ts';

export interface Attribute {
  description: string;
  values: Uint8Array[];
}

/** Attributes are a list apart from the DN, so that no attribute name can shadow anything. */
export interface Entry {
  dn: string;
  attributes: Attribute[];
}

export function valuesOf(entry: Pick<Entry, 'attributes'>, description: string): Uint8Array[] {
  const key = descriptionKey(description);
  return entry.attributes.find((attribute) => descriptionKey(attribute.description) === key)?.values ?? [];
}

export const textsOf = (entry: Pick<Entry, 'attributes'>, description: string): string[] =>
  valuesOf(entry, description).map(toText);

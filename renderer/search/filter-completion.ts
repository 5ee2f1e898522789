import { classifyInput } from '../../shared/ldap/search-input.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { type Completion, matching } from '../ui/suggest-input.tsx';

/** What stands before the caret, and the kind of name that belongs there. */
const PLACES = [
  [/\(\s*([\w-]+)$/, 'attributeTypes'],
  [/(?:^|\()\s*objectClass=([\w-]*)$/i, 'objectClasses'],
  [/\([\w;-]*(?::dn)?:([\w.]+)$/i, 'matchingRules'],
] as const;

export function completeFilter(schema: Schema, text: string, caret: number): Completion | undefined {
  if (classifyInput(text) !== 'filter') return undefined;
  for (const [pattern, kind] of PLACES) {
    const typed = pattern.exec(text.slice(0, caret))?.[1];
    if (typed === undefined) continue;
    const to = caret + (/^[\w-]*/.exec(text.slice(caret))?.[0].length ?? 0);
    return { from: caret - typed.length, to, suggestions: matching(namesOfKind(schema, kind), typed) };
  }
  return undefined;
}

import { typeOf } from '../ldap/attribute-description.ts';
import { type Definition, definitionName } from './definition.ts';
import { perSchema } from './per-schema.ts';
import type { Schema } from './schema.ts';

interface AllowedAttribute {
  name: string;
  required: boolean;
  /** The class or DIT content rule that lists it. */
  from: Definition;
}

export interface ClassRules {
  /** The known classes with all their superiors. */
  classes: Definition[];
  unknownClasses: string[];
  /** What is wrong with this combination of classes. */
  faults: string[];
  attributes: AllowedAttribute[];
  /** True with extensibleObject (RFC 4512 section 4.3), and where an unknown class might allow anything. */
  allowsAll: boolean;
  ruleFor(description: string): AllowedAttribute | undefined;
}

export function classType(definition: Definition): 'abstract' | 'auxiliary' | 'structural' {
  if ('ABSTRACT' in definition.fields) return 'abstract';
  return 'AUXILIARY' in definition.fields ? 'auxiliary' : 'structural';
}

function faultsOf(schema: Schema, classes: Definition[], unknownClasses: string[]): string[] {
  if (unknownClasses.length > 0) return unknownClasses.map((name) => `The schema has no class ${name}.`);
  const structural = classes.filter((definition) => classType(definition) === 'structural');
  if (structural.length === 0) return ['The entry has no structural class.'];
  const inherited = schema.lineage(...structural.flatMap((definition) => schema.superiors(definition)));
  const leaves = structural.filter((definition) => !inherited.includes(definition)).map(definitionName);
  return leaves.length > 1 ? [`An entry has one structural class, but this has ${leaves.join(' and ')}.`] : [];
}

const rulesOf = perSchema((schema, key) => workOut(schema, JSON.parse(key)));

/** What an entry of these classes must and may hold. */
export const classRules = (schema: Schema, classNames: string[]): ClassRules =>
  rulesOf(schema, JSON.stringify(classNames));

function workOut(schema: Schema, classNames: string[]): ClassRules {
  const classes = schema.lineage(...classNames.flatMap((name) => schema.find('objectClasses', name) ?? []));
  const unknownClasses = classNames.filter((name) => !schema.find('objectClasses', name));
  const contentRules = classes.flatMap((definition) => schema.find('dITContentRules', definition.oid) ?? []);
  const attributes = new Map<string, AllowedAttribute>();
  for (const keyword of ['MUST', 'MAY']) {
    for (const from of [...classes, ...contentRules]) {
      for (const reference of from.fields[keyword] ?? []) {
        const name = schema.attributeType(reference)?.name ?? reference;
        const key = schema.attributeKey(name);
        if (!attributes.has(key))
          attributes.set(key, { name, required: keyword === 'MUST' && !schema.isDefaulted(name), from });
      }
    }
  }
  for (const precluded of contentRules.flatMap((rule) => rule.fields.NOT ?? [])) {
    attributes.delete(schema.attributeKey(precluded));
  }
  return {
    classes,
    unknownClasses,
    faults: faultsOf(schema, classes, unknownClasses),
    attributes: [...attributes.values()],
    allowsAll: unknownClasses.length > 0 || classes.some((each) => /^extensibleObject$/i.test(definitionName(each))),
    ruleFor: (description) => attributes.get(schema.attributeKey(typeOf(description))),
  };
}

import { isClassAttribute } from '../ldap/attribute-description.ts';
import { firstRdn, parentDn } from '../ldap/dn.ts';
import { type Entry, textsOf } from '../ldap/entry.ts';
import { isPasswordAttribute } from '../ldap/passwords.ts';
import { inputError } from '../problem.ts';
import { findValues } from '../schema/attribute-values.ts';
import { classRules, classType } from '../schema/class-rules.ts';
import { definitionName } from '../schema/definition.ts';
import type { Schema } from '../schema/schema.ts';
import type { EntryType } from './entry-type.ts';
import { USUAL_ATTRIBUTES, usualField } from './usual-fields.ts';

const NAMING = ['uid', 'cn', 'ou', 'dc', 'o'];

/** With a field for every attribute that the classes allow and a client can write, the required ones first. */
export function typeFromClasses(schema: Schema, classes: string[], base: string): EntryType {
  const rules = classRules(schema, classes);
  if (rules.unknownClasses.length > 0)
    throw inputError(`The schema has no class ${rules.unknownClasses.join(' or ')}.`);
  const definitions = classes.flatMap((name) => schema.find('objectClasses', name) ?? []);
  const main = definitions.findLast((each) => classType(each) === 'structural') ?? definitions[0];
  const fields = rules.attributes
    .filter(({ name }) => !isClassAttribute(name) && !schema.isServerKept(name))
    .map(({ name, required }) =>
      usualField(name, { isRequired: required, isMultiValued: !schema.attributeType(name)?.singleValued }),
    );
  const candidates = [fields.filter(({ isRequired }) => isRequired), fields].flatMap((some) => [
    ...NAMING.flatMap((name) => some.filter(({ attribute }) => attribute === name)),
    ...some,
  ]);
  const [naming] = candidates;
  if (!main || !naming) throw inputError('These classes have no attribute to fill in.', 'Add a structural class.');
  naming.isRequired = true;
  const name = definitionName(main);
  return {
    name,
    plural: `${name} entries`,
    base,
    classes: definitions.map(definitionName),
    namingAttribute: naming.attribute,
    fields,
    relations: [],
  };
}

/** A start for a form: the required fields, and those that the model has or, without one, that are usual. */
export function shortType(schema: Schema, classes: string[], base: string, model?: Entry): EntryType {
  const type = typeFromClasses(schema, classes, base);
  const countOf = (attribute: string): number => (model ? findValues(schema, model, attribute).length : 0);
  const named = schema.attributeType(firstRdn(model?.dn ?? '').avas[0]?.type ?? '')?.name;
  const namingAttribute = type.fields.find(({ attribute }) => attribute === named)?.attribute ?? type.namingAttribute;
  const { ruleFor } = classRules(schema, classes);
  const rank = (attribute: string): number => USUAL_ATTRIBUTES.indexOf(attribute) + 1 || USUAL_ATTRIBUTES.length + 1;
  const fields = type.fields
    .filter(({ attribute }) => !isPasswordAttribute(attribute) && schema.attributeType(attribute)?.nature !== 'binary')
    .map((field) => ({
      ...field,
      isRequired: !!ruleFor(field.attribute)?.required || field.attribute === namingAttribute,
      isMultiValued:
        field.isMultiValued &&
        (countOf(field.attribute) > 1 || schema.holdsDns(field.attribute) || usualField(field.attribute).isMultiValued),
    }))
    .filter(
      ({ attribute, isRequired }) =>
        isRequired || (model ? countOf(attribute) > 0 : USUAL_ATTRIBUTES.includes(attribute)),
    )
    .sort((a, b) => rank(a.attribute) - rank(b.attribute));
  const hasPassword = !!model?.attributes.some(({ description }) => isPasswordAttribute(description));
  return { ...type, namingAttribute, fields, hasPassword };
}

/** The entry's classes without those that the others imply. */
export function mostSpecificClasses(schema: Schema, entry: Entry): string[] {
  const own = textsOf(entry, 'objectClass').flatMap((name) => schema.find('objectClasses', name) ?? []);
  const implied = schema.lineage(...own.flatMap((definition) => schema.superiors(definition)));
  return own.filter((definition) => !implied.includes(definition)).map(definitionName);
}

export const typeFromEntry = (schema: Schema, entry: Entry): EntryType =>
  shortType(schema, mostSpecificClasses(schema, entry), parentDn(entry.dn), entry);

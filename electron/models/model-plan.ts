import type { EntryType, TypeField, TypeRelation } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { GROUP_KINDS, isMemberUid } from '../../shared/groups/group-kinds.ts';
import { isClassAttribute, typeOf } from '../../shared/ldap/attribute-description.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { inputError } from '../../shared/problem.ts';
import { classRules } from '../../shared/schema/class-rules.ts';
import { definitionName } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { FieldDefinition, TypeDefinition } from './runtime/definition.ts';
import type { RelationDefinition } from './runtime/relation.ts';
import { camelName, kebabName, NamePool, pascalName, propertyName } from './source-text.ts';

export interface PlannedField {
  property: string;
  about: string;
  definition: FieldDefinition;
}

export interface PlannedType {
  /** `PosixGroup`, `posix-group` and `posixGroups`. */
  identifier: string;
  fileStem: string;
  managerProperty: string;
  about: string;
  definition: Omit<TypeDefinition, 'fields'>;
  fields: PlannedField[];
  relations: { property: string; other: PlannedType; definition: RelationDefinition }[];
}

/** What generated files use or export besides the types. */
const TYPE_NAMES = `Values NewValues Promise Uint8Array Model Connection ConnectOptions Filter Leftover Relation Results
  Where ModelError ConnectionError RollbackError ValidationError`.split(/\s+/);
const MANAGER_MEMBERS =
  'base searchBase get fetch find exists create readOrCreate save delete validate relation then'.split(' ');
export const RESERVED_PROPERTIES = ['dn', 'then', 'toJSON'];

const standardSyntax = (...numbers: number[]): string[] => numbers.map((n) => `1.3.6.1.4.1.1466.115.121.1.${n}`);
/** Certificates and their kin, which travel with `;binary` (RFC 4523). */
const BINARY_TRANSFER = standardSyntax(8, 9, 10, 49);
/** Octet String, and Active Directory's security descriptor. */
const ALSO_BYTES = [...BINARY_TRANSFER, ...standardSyntax(40), '1.2.840.113556.1.4.907'];
const ACCOUNT_CLASSES = ['person', 'account', 'posixAccount'];

/** As the server will spell it. */
const spelled = (schema: Schema, description: string): string =>
  (schema.attributeType(description)?.name ?? typeOf(description)) + description.slice(typeOf(description).length);

function fieldDefinition(schema: Schema, type: EntryType, field: TypeField): FieldDefinition {
  const known = schema.attributeType(field.attribute);
  const syntax = known?.syntax ?? '';
  const name = spelled(schema, field.attribute);
  const isBinary = /;binary(;|$)/i.test(name);
  const needsOption = !isBinary && !schema.isActiveDirectory && BINARY_TRANSFER.includes(syntax);
  const isReadOnly = !!known?.readOnly || /^memberOf$/i.test(name);
  const isNaming = schema.attributeKey(name) === schema.attributeKey(type.namingAttribute);
  const link = type.relations.find(
    ({ holder, attribute }) => holder === 'this' && schema.attributeKey(attribute) === schema.attributeKey(name),
  );
  const isDemanded = field.isRequired || isNaming || link?.isRequired;
  return {
    attribute: needsOption ? `${name};binary` : name,
    isMultiValued: field.isMultiValued && !known?.singleValued && !link?.isSingle,
    isBytes: isBinary || known?.nature === 'binary' || ALSO_BYTES.includes(syntax),
    isRequired: !isReadOnly && (isDemanded || !!classRules(schema, type.classes).ruleFor(name)?.required),
    isReadOnly,
    isSecret: isPasswordAttribute(name),
    // Active Directory refuses to delete the value of several such attributes, even for a moment.
    isReplaced: !schema.canMatchValues(name) || (schema.isActiveDirectory && !!known?.singleValued),
    unique: field.isUnique ? (field.isUniqueInTypeOnly ? 'inType' : 'everywhere') : undefined,
    pattern: field.pattern || undefined,
    default:
      typeof field.default === 'string'
        ? field.default.replace(/(?<=\{)[^{}]*(?=\})/g, (source) => spelled(schema, source)) || undefined
        : field.default,
  };
}

/** The type's own fields, and those without which no entry could be created, such as a group's `member`. */
function plannedFields(schema: Schema, type: EntryType): PlannedField[] {
  const needed = [
    type.namingAttribute,
    ...classRules(schema, type.classes).attributes.flatMap(({ name, required }) => (required ? name : [])),
    ...type.relations.flatMap(({ holder, isRequired, attribute }) =>
      holder === 'this' && isRequired ? attribute : [],
    ),
  ].map((attribute) => ({ attribute, label: attribute, isMultiValued: true, isRequired: true, isUnique: false }));
  const all: TypeField[] = [...type.fields, ...needed].filter(({ attribute }) => !isClassAttribute(attribute));
  const keys = all.map(({ attribute }) => schema.attributeKey(attribute));
  const properties = new NamePool(RESERVED_PROPERTIES);
  return all
    .filter((_, index) => keys.indexOf(keys[index] ?? '') === index)
    .map((field) => {
      const name = spelled(schema, field.attribute);
      const wish = propertyName(field.property || name);
      const description = schema.find('attributeTypes', typeOf(name))?.description;
      return {
        property: properties.take(wish, `${wish}Value`),
        about: [field.label === name ? name : `${field.label} (${name})`, description].filter(Boolean).join(': '),
        definition: fieldDefinition(schema, type, field),
      };
    });
}

/** The type's own relations, and both ends of each membership between it and the other types. */
function relationsOf(schema: Schema, type: EntryType, types: EntryType[]): TypeRelation[] {
  const isOf = ({ classes }: EntryType, className: string): boolean =>
    classRules(schema, classes).classes.some((each) => sameName(definitionName(each), className));
  const memberships = (group: EntryType, account: EntryType): Pick<TypeRelation, 'attribute' | 'key'>[] =>
    GROUP_KINDS.filter(({ className }) => isOf(group, className)).flatMap(({ attribute }) => {
      if (!ACCOUNT_CLASSES.some((className) => isOf(account, className))) return [];
      if (!isMemberUid(attribute)) return { attribute };
      return classRules(schema, account.classes).ruleFor('uid') ? { attribute, key: 'uid' } : [];
    });
  const all: TypeRelation[] = [
    ...type.relations,
    ...types.flatMap((other) => [
      ...memberships(type, other).map((link) => ({
        ...link,
        label: 'members',
        type: other.name,
        holder: 'this' as const,
      })),
      ...memberships(other, type).map((link) => ({
        ...link,
        label: link.key ? 'posixGroups' : 'groups',
        type: other.name,
        holder: 'other' as const,
      })),
    ]),
  ];
  const keys = all.map((each) => `${each.holder} ${each.attribute} ${each.key} ${each.type}`.toLowerCase());
  return all.filter((_, index) => keys.indexOf(keys[index] ?? '') === index);
}

/** Gives everything its name in code, and settles what the schema has to say about each field. */
export function planModel(schema: Schema, chosen: EntryType[]): { types: PlannedType[]; notices: string[] } {
  // Sorted, so that names do not depend on the order of choosing.
  const types = chosen.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const twin = types.find((type) => types.find(({ name }) => name === type.name) !== type);
  if (twin) throw inputError(`Two of the types are named ${twin.name}.`, 'Leave one out.');
  const identifiers = new NamePool(TYPE_NAMES, (name) => [
    ...[name, `New${name}`, `${name}Manager`, `${name}ManagerBase`],
    `${kebabName(name)}.ts`,
  ]);
  const managers = new NamePool(['batch', 'close', 'then']);
  const notices: string[] = [];
  const pairs = types.map((type): [EntryType, PlannedType] => {
    const identifier = identifiers.take(pascalName(type.name), `${pascalName(type.name)}Entry`);
    const { name, base, listBase, classes } = type;
    const filter = formatFilter(typeFilter(type));
    for (const fault of classRules(schema, classes).faults) notices.push(`Creating a ${name} will fail. ${fault}`);
    if (!base) notices.push(`${name} has no base. Set \`base\` in its manager.`);
    const namingAttribute = spelled(schema, type.namingAttribute);
    return [
      type,
      {
        identifier,
        fileStem: kebabName(identifier),
        managerProperty: managers.take(camelName(type.plural)),
        about: `${name}: an entry that matches ${filter}.`,
        definition: { name, base, searchBase: listBase, classes, filter, namingAttribute },
        fields: plannedFields(schema, type),
        relations: [],
      },
    ];
  });
  for (const [type, planned] of pairs) {
    const properties = new NamePool(MANAGER_MEMBERS);
    for (const { label, type: otherName, holder, attribute, key, isSingle, isRequired } of relationsOf(
      schema,
      type,
      types,
    )) {
      if (isRequired && holder === 'other')
        notices.push(`Creating a ${type.name} does not demand “${label}”. Add the link in the same batch.`);
      const named = pairs.filter(([{ name }]) => sameName(name, otherName));
      const [, other] = named.find(([{ name }]) => name === otherName) ?? named[0] ?? [];
      if (!other) {
        notices.push(`${type.name} gets no relation “${label}”, because ${otherName} is not among the types.`);
        continue;
      }
      planned.relations.push({
        property: properties.take(camelName(label), camelName(label) + other.identifier),
        other,
        definition: {
          type: other.definition.name,
          holder,
          attribute: spelled(schema, attribute),
          key: key && spelled(schema, key),
          isSingle: (holder === 'this' && isSingle) || schema.attributeType(attribute)?.singleValued,
          hasOneHolder: holder === 'other' && isSingle,
        },
      });
    }
  }
  return { types: pairs.map(([, planned]) => planned), notices };
}

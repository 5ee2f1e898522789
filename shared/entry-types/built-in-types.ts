import { rdnsOf } from '../ldap/dn.ts';
import { classRules, classType } from '../schema/class-rules.ts';
import type { Schema } from '../schema/schema.ts';
import type { EntryType, TypeField, TypeRelation } from './entry-type.ts';
import { GROUP_NUMBER, UNIQUE_IN_TYPE, usualField } from './usual-fields.ts';

type Outline = Omit<EntryType, 'base'>;

const REQUIRED = { isRequired: true };
const NAMES = [
  usualField('givenName'),
  usualField('sn', REQUIRED),
  usualField('cn', { label: 'Full name', default: '{givenName} {sn}', ...REQUIRED }),
];
const CONTACT = ['mail', 'telephoneNumber', 'title'].map((name) => usualField(name));
const DESCRIPTION = usualField('description');

const groupsOf = (type: string): TypeRelation => ({ label: 'Groups', type, holder: 'other', attribute: 'member' });
const membersOf = (type: string): TypeRelation => ({ label: 'Members', type, holder: 'this', attribute: 'member' });
const managerOf = (type: string): TypeRelation => ({
  label: 'Manager',
  type,
  holder: 'this',
  attribute: 'manager',
  isSingle: true,
});

const UNIT: Outline = {
  name: 'Organizational unit',
  plural: 'Organizational units',
  classes: ['organizationalUnit'],
  namingAttribute: 'ou',
  fields: [usualField('ou', { label: 'Name' }), DESCRIPTION],
  relations: [],
};

/** RFC 2307bis makes posixGroup auxiliary. Of the classes that can carry it, those that need no member come first. */
function posixGroupClasses(schema: Schema): string[] {
  const definition = schema.find('objectClasses', 'posixGroup');
  if (!definition || classType(definition) === 'structural') return ['posixGroup'];
  const carrier = ['groupOfMembers', 'namedObject'].find((name) => schema.find('objectClasses', name));
  return [carrier ?? 'groupOfNames', 'posixGroup'];
}

const standardOutlines = (schema: Schema): Outline[] => [
  {
    name: 'Person',
    plural: 'Persons',
    classes: ['inetOrgPerson'],
    namingAttribute: 'uid',
    fields: [...NAMES, usualField('uid'), ...CONTACT],
    relations: [groupsOf('Group'), managerOf('Person')],
    hasPassword: true,
  },
  {
    name: 'POSIX account',
    plural: 'POSIX accounts',
    classes: ['inetOrgPerson', 'posixAccount'],
    filter: '(objectClass=posixAccount)',
    namingAttribute: 'uid',
    fields: [
      ...NAMES,
      usualField('uid', { pattern: '[A-Za-z0-9_][A-Za-z0-9_.-]*' }),
      usualField('uidNumber'),
      usualField('gidNumber'),
      usualField('homeDirectory', { default: '/home/{uid}' }),
      usualField('loginShell', { default: '/bin/bash' }),
      usualField('mail'),
    ],
    relations: [
      {
        label: 'Primary group',
        type: 'POSIX group',
        holder: 'this',
        attribute: 'gidNumber',
        key: 'gidNumber',
        isSingle: true,
      },
      groupsOf('Group'),
      { label: 'POSIX groups', type: 'POSIX group', holder: 'other', attribute: 'memberUid', key: 'uid' },
      managerOf('Person'),
    ],
    hasPassword: true,
  },
  {
    name: 'Group',
    plural: 'Groups',
    classes: ['groupOfNames'],
    namingAttribute: 'cn',
    fields: [usualField('cn'), DESCRIPTION],
    relations: [membersOf('Person')],
  },
  {
    name: 'POSIX group',
    plural: 'POSIX groups',
    classes: posixGroupClasses(schema),
    filter: '(objectClass=posixGroup)',
    namingAttribute: 'cn',
    fields: [usualField('cn', UNIQUE_IN_TYPE), usualField('gidNumber', GROUP_NUMBER), DESCRIPTION],
    relations: [
      { label: 'Accounts', type: 'POSIX account', holder: 'this', attribute: 'memberUid', key: 'uid' },
      membersOf('Person'),
    ],
  },
  UNIT,
];

function activeDirectoryOutlines(root: string): Outline[] {
  const domain = rdnsOf(root)
    .flatMap(({ avas }) => avas.filter(({ type }) => /^dc$/i.test(type)).map(({ value }) => value))
    .join('.');
  const logon = (most: number): Partial<TypeField> => ({
    pattern: `[^"/\\\\\\[\\]:;|=,+*?<>]{1,${most}}`,
    ...REQUIRED,
  });
  return [
    {
      name: 'AD user',
      plural: 'AD users',
      classes: ['user'],
      filter: '(&(objectClass=user)(!(objectClass=computer)))',
      namingAttribute: 'cn',
      fields: [
        ...NAMES.with(1, usualField('sn')),
        usualField('displayName', { default: '{cn}' }),
        usualField('sAMAccountName', logon(20)),
        usualField('userPrincipalName', domain ? { default: `{sAMAccountName}@${domain}` } : {}),
        ...CONTACT,
      ],
      relations: [groupsOf('AD group'), managerOf('AD user')],
      hasPassword: true,
    },
    {
      name: 'AD group',
      plural: 'AD groups',
      classes: ['group'],
      namingAttribute: 'cn',
      fields: [usualField('cn'), usualField('sAMAccountName', { ...logon(256), default: '{cn}' }), DESCRIPTION],
      relations: [membersOf('AD user')],
    },
  ];
}

/** Nothing where the schema lacks one of its classes. */
function fitted(schema: Schema, outline: Outline, base: string): EntryType[] {
  const { unknownClasses, ruleFor } = classRules(schema, outline.classes);
  if (unknownClasses.length > 0 || !ruleFor(outline.namingAttribute)) return [];
  const fields = outline.fields
    .filter(({ attribute }) => ruleFor(attribute))
    .map((field) => ({
      ...field,
      isRequired:
        field.isRequired || !!ruleFor(field.attribute)?.required || field.attribute === outline.namingAttribute,
      isMultiValued: field.isMultiValued && !schema.attributeType(field.attribute)?.singleValued,
    }));
  const relations = outline.relations.flatMap((relation) => {
    if (relation.holder === 'other') return relation;
    const rule = ruleFor(relation.attribute);
    return rule ? { ...relation, ...(rule.required && REQUIRED) } : [];
  });
  return [{ ...outline, base, fields, relations }];
}

/** The types that this schema can hold, all with `root` as their base. */
export function builtInTypes(schema: Schema, root: string): EntryType[] {
  // Active Directory defines inetOrgPerson and groupOfNames too, but nobody signs in with those or is granted rights by them.
  const others = schema.isActiveDirectory ? [UNIT] : standardOutlines(schema);
  const types = [...activeDirectoryOutlines(root), ...others].flatMap((outline) => fitted(schema, outline, root));
  return types.map((type) => ({
    ...type,
    relations: type.relations.filter((relation) => types.some(({ name }) => name === relation.type)),
  }));
}

import { expect, test } from 'vitest';
import { formatSchema } from '../formats/schema-file.ts';
import { toBytes } from '../ldap/bytes.ts';
import { sameDn } from '../ldap/dn-comparison.ts';
import { classRules } from './class-rules.ts';
import { definitionName, SCHEMA_KINDS } from './definition.ts';
import { parseDefinition } from './definition-parser.ts';
import { validateEntry } from './entry-validation.ts';
import { classHierarchy, layOutBranch } from './hierarchy.ts';
import { Schema } from './schema.ts';
import { usagesOf } from './usages.ts';

const entry = (dn, attributes) => ({
  dn,
  attributes: Object.entries(attributes).map(([description, values]) => ({ description, values: values.map(toBytes) })),
});
const SYNTAX = '1.3.6.1.4.1.1466.115.121.1';
const schema = new Schema(
  entry('cn=schema', {
    attributeTypes: [
      `( 2.5.4.0 NAME 'objectClass' EQUALITY objectIdentifierMatch SYNTAX ${SYNTAX}.38 )`,
      `( 2.5.4.41 NAME 'name' EQUALITY caseIgnoreMatch SYNTAX ${SYNTAX}.15{64} )`,
      "( 2.5.4.3 NAME ( 'cn' 'commonName' ) SUP name )",
      `( 1.1.1 NAME 'shelf' EQUALITY integerMatch SYNTAX '${SYNTAX}.27' SINGLE-VALUE )`,
      `( 1.1.2 NAME 'key' EQUALITY caseExactMatch SUP name )`,
      "( 1.2.3.1 NAME 'a' SUP missingAttr )",
      "( 1.1.3 NAME 'cut' SUP name MUST ( cn $",
      'rubbish',
    ],
    objectClasses: [
      "( 2.5.6.0 NAME 'top' ABSTRACT MUST objectClass )",
      "( x-my_class-oid NAME 'myClass' DESC '' SUP 2.5.6.0 AUXILIARY MAY 2.5.4.3 )",
      "( 1.2.1 NAME 'shelf' SUP top MUST cn MAY shelf )",
      "( 1.2.2 NAME 'lamp' SUP top MAY key )",
      "( 1.2.3 NAME 'litShelf' SUP ( shelf $ lamp ) )",
      "( 1.2.4 NAME 'egg' SUP hen )",
      "( 1.2.5 NAME 'hen' SUP egg )",
    ],
    matchingRules: [`( 2.5.13.2 NAME 'caseIgnoreMatch' SYNTAX ${SYNTAX}.15 )`],
    matchingRuleUse: ["( 2.5.13.2 NAME 'caseIgnoreMatch' APPLIES ( cn $ name ) )"],
    ldapSyntaxes: [`( ${SYNTAX}.15 DESC 'Directory String' )`],
    nameForms: ["( 1.3.1 NAME 'shelfForm' OC shelf MUST cn )"],
    dITStructureRules: ["( 1 NAME 'shelfRule' FORM shelfForm SUP ( 1 ) )"],
    dITContentRules: ["( 1.2.2 NAME 'lamp' AUX myClass MAY name NOT key )"],
  }),
);
const names = (definitions) => definitions.map(definitionName);
const objectClass = (name) => schema.find('objectClasses', name);

test.each([
  ["( 1.1 X-NAME 'the owner's rights' X-FLAG '1' )", { fields: { 'X-NAME': ["the owner's rights"], 'X-FLAG': ['1'] } }],
  [
    "(1.1 name 'a' desc 'it''s (odd)' x-origin('a' 'b'))",
    { names: ['a'], description: "it''s (odd)", fields: { 'X-ORIGIN': ['a', 'b'] } },
  ],
  [
    "( 1.1 DESC 'the users' SID, a\\b, \\27q\\27' OBSOLETE )",
    { description: "the users' SID, a\\b, 'q'", fields: { OBSOLETE: [] } },
  ],
])('reads %s', (raw, expected) =>
  expect(parseDefinition('attributeTypes', raw)).toMatchObject({ ...expected, warnings: [] }),
);

test('a bad definition gets a warning, and the others none', () => {
  const { warnings, ...kinds } = JSON.parse(formatSchema(schema, 'json'));
  expect(Object.keys(kinds)).toEqual(SCHEMA_KINDS);
  expect(Object.values(kinds).map((definitions) => definitions.length)).toEqual([7, 8, 1, 1, 1, 1, 1, 1]);
  expect([...new Set(warnings.map(({ name }) => name))]).toEqual(['egg', 'hen', 'a', 'cut', '(unreadable)']);
  expect(schema.find('attributeTypes', 'a').warnings).toEqual([
    'SUP names "missingAttr", which the schema does not define.',
  ]);
});

test('finds by any name or OID, and inherits', () => {
  expect(schema.attributeType('COMMONNAME;lang-de')).toMatchObject({
    name: 'cn',
    syntax: `${SYNTAX}.15`,
    equality: 'caseIgnoreMatch',
  });
  expect(schema.attributeKey('2.5.4.3;b;A')).toBe('cn;a;b');
  expect([objectClass('shelf').oid, schema.find('attributeTypes', 'shelf').oid]).toEqual(['1.2.1', '1.1.1']);
  expect(names(schema.superiors(objectClass('myClass')))).toEqual(['top']);
  expect(classRules(schema, ['myClass']).ruleFor('cn')).toMatchObject({ required: false });
  expect(classRules(schema, ['litShelf']).attributes.map(({ name }) => name)).toEqual([
    'objectClass',
    'cn',
    'shelf',
    'name',
  ]);
});

test('names that differ in case are different where the rule says so', () => {
  expect([sameDn('key=a', 'key=A', schema), sameDn('cn=a', 'commonName=A', schema)]).toEqual([false, true]);
});

test('lists who uses a definition', () => {
  const usages = usagesOf(schema, schema.find('attributeTypes', 'cn'));
  expect(usages.map(({ user, keyword }) => `${definitionName(user)} ${keyword}`)).toEqual([
    'myClass MAY',
    'shelf MUST',
    'caseIgnoreMatch APPLIES',
    'shelfForm MUST',
  ]);
});

test('the hierarchy holds every class, with several superiors and with cycles', () => {
  const { roots, subclassesOf } = classHierarchy(schema);
  expect(names(roots)).toEqual(['egg', 'hen', 'top']);
  expect(['shelf', 'lamp'].map((name) => names(subclassesOf(objectClass(name))))).toEqual([['litShelf'], ['litShelf']]);
  const positions = [...layOutBranch(schema, objectClass('litShelf'))].map(
    ([each, { row, column }]) => `${definitionName(each)} ${row} ${column}`,
  );
  expect(positions).toEqual(['top 0 0', 'shelf 1 0', 'lamp 1 1', 'litShelf 2 0']);
});

test.each([
  [{}, []],
  [{ cn: ['b'] }, ['cn: a names the entry and must stay in it.']],
  [{ shelf: ['1', 'x'] }, ['shelf takes only one value.', 'A value of shelf must be a whole number.']],
  [{ key: ['k'], nope: ['1'] }, ['No class of this entry allows key.', 'The schema has no attribute nope.']],
  [{ objectClass: ['myClass'] }, ['The entry has no structural class.']],
  [{ objectClass: ['shelf', 'lamp'] }, ['An entry has one structural class, but this has shelf and lamp.']],
])('validates %j', (attributes, expected) => {
  const warnings = validateEntry(schema, entry('cn=a', { objectClass: ['shelf'], cn: ['A'], ...attributes }));
  expect(warnings.map(({ message }) => message)).toEqual(expected);
});

import type { EntryType, TypeField, TypeRelation } from '../../shared/entry-types/entry-type.ts';
import { checkedType } from '../../shared/entry-types/type-checks.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { usualField } from '../../shared/entry-types/usual-fields.ts';
import { errorAtLine } from '../../shared/formats/record.ts';
import { type XmlElement, XmlStream } from '../../shared/formats/xml.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { toText } from '../../shared/ldap/bytes.ts';
import type { Filter } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { inputError } from '../../shared/problem.ts';
import type { TypeFile } from './type-file.ts';

/** A setting may be an XML attribute or a child element. */
const settingOf = ({ attributes, children }: XmlElement, name: string): string | undefined =>
  (attributes[name] ?? children.find((child) => child.name === name)?.text)?.trim() || undefined;

const isSet = (element: XmlElement, name: string): boolean => /^(true|1)$/i.test(settingOf(element, name) ?? '');

const allNamed = (element: XmlElement, name: string): XmlElement[] =>
  element.children.flatMap((child) => (child.name === name ? child : allNamed(child, name)));

/** The classes that every match has. */
function classesIn(filter: Filter): string[] {
  if (filter.kind === 'and') return filter.filters.flatMap(classesIn);
  return filter.kind === 'compare' && isClassAttribute(filter.attribute) ? [toText(filter.value)] : [];
}

/** Of a constant or an enumeration. */
const valuesOf = (element: XmlElement): string[] =>
  settingOf(element, 'values')?.split('/') ?? [settingOf(element, 'value') ?? []].flat();

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

const objectName = (object: XmlElement): string | undefined => settingOf(object, 'phpObjectName');

/** The name by which a reference means an attribute. */
const codeName = (element: XmlElement): string | undefined =>
  settingOf(element, 'phpAttributeName') ?? settingOf(element, 'name');

function fieldOf(element: XmlElement): TypeField {
  const attribute = settingOf(element, 'name');
  if (!attribute) throw errorAtLine(element.line, 'the attribute has no name');
  const isMultiValued = isSet(element, 'multi');
  const single = settingOf(element, 'phpAttributeName');
  const property = isMultiValued ? (settingOf(element, 'phpAttributePFName') ?? (single && `${single}s`)) : single;
  const { label } = usualField(attribute);
  const kind = isPasswordAttribute(attribute) ? undefined : settingOf(element, 'type');
  const values = kind === 'enum' || kind === 'constant' ? valuesOf(element) : [];
  const isUnique = isSet(element, 'unique');
  return {
    attribute,
    label: label === attribute ? (property ?? label) : label,
    property,
    isMultiValued,
    isRequired: isSet(element, 'rdn') || isSet(element, 'required'),
    isUnique,
    isUniqueInTypeOnly: isUnique || undefined,
    pattern: kind === 'integer' ? '-?\\d+' : values.map(literal).join('|') || undefined,
    default: kind === 'constant' && !/[{}]/.test(values[0] ?? '') ? values[0] : undefined,
  };
}

function relationsOf(element: XmlElement, objects: XmlElement[]): TypeRelation[] {
  const { attribute, label, isMultiValued } = fieldOf(element);
  return allNamed(element, 'reference').map((reference) => {
    const [type = '', held] = ['object', 'attribute'].map((name) => settingOf(reference, name));
    const others = objects.filter((each) => objectName(each) === type).flatMap((each) => allNamed(each, 'attribute'));
    const other = others.find((each) => codeName(each) === held);
    const key = held === 'dn' ? undefined : other ? settingOf(other, 'name') : held;
    return { label, type, holder: 'this', attribute, key, isSingle: !isMultiValued };
  });
}

function typeOf(object: XmlElement, objects: XmlElement[], notices: string[]): EntryType {
  const name = objectName(object);
  if (!name) throw errorAtLine(object.line, 'the object has no phpObjectName');
  const written = settingOf(object, 'filter');
  const filter = written && (written.startsWith('(') ? written : `(${written})`);
  const elements = allNamed(object, 'attribute');
  const constants = elements.filter((element) => settingOf(element, 'type') === 'constant');
  const givesClasses = (element: XmlElement): boolean => isClassAttribute(fieldOf(element).attribute);
  const classes = [
    ...new Set([
      ...constants.filter(givesClasses).flatMap(valuesOf),
      ...(filter ? classesIn(typeFilter({ filter, classes: [] })) : []),
    ]),
  ];
  for (const element of constants.filter((each) => !givesClasses(each))) {
    const { attribute, default: kept } = fieldOf(element);
    if (!kept || valuesOf(element).length > 1)
      notices.push(
        `${name}: ${kept ? `only the first value of ${attribute} is its default` : `the value of ${attribute} was left out`}.`,
      );
  }
  const attributes = elements.map(fieldOf);
  const fields = attributes.filter(({ attribute }) => !isClassAttribute(attribute) && !/^dn$/i.test(attribute));
  const marked = attributes[elements.findIndex((element) => isSet(element, 'rdn'))];
  const naming = marked ?? fields[0];
  if (!naming) throw errorAtLine(object.line, `${name} has no attribute`);
  if (!marked) notices.push(`No attribute of ${name} has rdn="true", so ${naming.attribute} names its entries.`);
  naming.isRequired = true;
  return checkedType({
    name,
    plural: settingOf(object, 'phpObjectPFName') ?? `${name}s`,
    base: settingOf(object, 'ou') ?? '',
    classes: classes.length > 0 ? classes : ['top'],
    filter,
    namingAttribute: naming.attribute,
    fields,
    relations: elements.flatMap((element) => relationsOf(element, objects)),
    hasPassword: fields.some(({ attribute }) => isPasswordAttribute(attribute)),
  });
}

/** Reads msolm's description.xml. Of the server and the account that it names, nothing is taken. */
export function readMsolm(text: string): TypeFile {
  const roots: XmlElement[] = [];
  new XmlStream({ wants: (name) => name === 'ldap', take: (element) => roots.push(element) }).push(text, true);
  const objects = roots.flatMap((root) => allNamed(root, 'object'));
  if (objects.length === 0) throw inputError('This XML is not an msolm description: it has no <object> in <ldap>.');
  const hasSignIn = roots.some((root) => ['host', 'bind_dn', 'bind_password'].some((name) => settingOf(root, name)));
  const notices = hasSignIn ? ["The file's server, account and password were left out."] : [];
  return { types: objects.map((object) => typeOf(object, objects, notices)), notices };
}

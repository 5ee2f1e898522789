import type { EntryType } from '../../shared/entry-types/entry-type.ts';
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

function typeOf(object: XmlElement, notices: string[]): EntryType {
  const name = settingOf(object, 'phpObjectName');
  if (!name) throw errorAtLine(object.line, 'the object has no phpObjectName');
  const written = settingOf(object, 'filter');
  const filter = written && (written.startsWith('(') ? written : `(${written})`);
  const classes = filter ? classesIn(typeFilter({ filter, classes: [] })) : [];
  const attributes = allNamed(object, 'attribute').map((element) => {
    const attribute = settingOf(element, 'name');
    if (!attribute) throw errorAtLine(element.line, 'the attribute has no name');
    const [isMultiValued, isRequired] = [isSet(element, 'multi'), isSet(element, 'rdn')];
    const property =
      (isMultiValued && settingOf(element, 'phpAttributePFName')) || settingOf(element, 'phpAttributeName');
    const { label } = usualField(attribute);
    return { attribute, label: label === attribute ? (property ?? label) : label, property, isMultiValued, isRequired };
  });
  const fields = attributes.filter(({ attribute }) => !isClassAttribute(attribute) && !/^dn$/i.test(attribute));
  const naming = fields.find(({ isRequired }) => isRequired) ?? fields[0];
  if (!naming) throw errorAtLine(object.line, `${name} has no attribute`);
  if (!naming.isRequired)
    notices.push(`No attribute of ${name} has rdn="true", so ${naming.attribute} names its entries.`);
  naming.isRequired = true;
  return checkedType({
    name,
    plural: settingOf(object, 'phpObjectPFName') ?? `${name}s`,
    base: settingOf(object, 'ou') ?? '',
    classes: classes.length > 0 ? classes : ['top'],
    filter,
    namingAttribute: naming.attribute,
    fields,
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
  return { types: objects.map((object) => typeOf(object, notices)), notices };
}

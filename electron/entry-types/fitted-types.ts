import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { mostSpecificClasses } from '../../shared/entry-types/type-from-classes.ts';
import { childDn, joinRdns, rdnsOf } from '../../shared/ldap/dn.ts';
import { isWithin } from '../../shared/ldap/dn-comparison.ts';
import { classRules } from '../../shared/schema/class-rules.ts';
import type { Connection } from '../connections/connection.ts';
import { readIfExists } from '../directory/reading.ts';
import type { TypeFile } from './type-file.ts';

/** The base itself, else the longest start of it that exists below this directory's root, else that root. */
async function baseHere({ directory, roots }: Connection, base: string): Promise<string> {
  const [root = ''] = roots;
  const rdns = rdnsOf(base);
  const moved = rdns.map((_, cut) => childDn(joinRdns(rdns.slice(0, rdns.length - cut)), root));
  for (const dn of [base, ...moved]) {
    const isHere = roots.length === 0 || roots.some((each) => isWithin(dn, each));
    if (dn && isHere && (await readIfExists(directory, dn, ['1.1']))) return dn;
  }
  return root;
}

/** An msolm description has only a filter. Where that names no structural class, an entry that matches shows one. */
async function classesHere({ directory, schema }: Connection, type: EntryType, base: string): Promise<string[]> {
  let { classes } = type;
  const { faults, unknownClasses } = classRules(schema, classes);
  if (faults.length === 0 || unknownClasses.length > 0) return classes;
  await directory.search(
    { base, scope: 'sub', filter: typeFilter(type), attributes: ['objectClass'], sizeLimit: 1 },
    ([found]) => {
      if (found) classes = mostSpecificClasses(schema, found.decode());
    },
  );
  return classes;
}

/** A file's types for this directory, with a notice of all that does not fit it. */
export async function fittedTypes(connection: Connection, file: TypeFile, known: EntryType[]): Promise<TypeFile> {
  const { schema, roots } = connection;
  const fitted: TypeFile = { types: [], notices: [...file.notices] };
  const isIn = (types: EntryType[], name: string): boolean => types.some((each) => sameName(each.name, name));
  for (const type of file.types) {
    const base = await baseHere(connection, type.base);
    const classes = await classesHere(connection, type, base);
    const rules = classRules(schema, classes);
    const unknown = [
      ...rules.unknownClasses,
      ...type.fields.map(({ attribute }) => attribute).filter((attribute) => !schema.attributeType(attribute)),
    ];
    const lost = type.relations.filter((relation) => !isIn([...known, ...file.types], relation.type));
    const notes = [
      base !== type.base &&
        `${type.base ? `its base ${type.base} is not in this directory` : 'it has no base'}, so it gets ${base || 'the root'}`,
      schema.definitions.length > 0 && unknown.length > 0 && `this schema has no ${unknown.join(', ')}`,
      classes !== type.classes && `it gets the classes of one of its entries: ${classes.join(', ')}`,
      rules.unknownClasses.length === 0 &&
        rules.faults.length > 0 &&
        'it needs one structural class before it can add entries',
      ...lost.map(({ label, type: name }) => `${label} is left out, as there is no type ${name} here`),
      isIn(known, type.name) && 'it takes the place of the type that has this name now',
    ];
    fitted.notices.push(...notes.flatMap((note) => (note ? `${type.name}: ${note}.` : [])));
    const listBase = type.listBase && (base === type.base ? type.listBase : roots[0]);
    const fields = type.fields.map((field) => ({
      ...field,
      isRequired: field.isRequired || !!rules.ruleFor(field.attribute)?.required,
    }));
    fitted.types.push({
      ...type,
      base,
      listBase,
      classes,
      fields,
      relations: type.relations.filter((each) => !lost.includes(each)),
    });
  }
  return fitted;
}

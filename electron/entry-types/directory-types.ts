import type { DirectoryTypes } from '../../shared/api/entry-types.ts';
import { builtInTypes } from '../../shared/entry-types/built-in-types.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { firstRdn, parentDn } from '../../shared/ldap/dn.ts';
import { and, equals, type Filter } from '../../shared/ldap/filter.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import type { Scope } from '../../shared/ldap/search.ts';
import type { Directory } from '../directory/directory.ts';
import { anyOf } from '../groups/lookup.ts';
import type { WriteTarget } from '../pipeline/work.ts';
import { TypeStore } from './type-store.ts';

type Source = Pick<WriteTarget, 'directory' | 'schema' | 'profile'>;

const SAMPLE_SIZE = 50;
const SAMPLE_SECONDS = 2;
const NOT_SYSTEM: Filter = { kind: 'not', filter: equals('isCriticalSystemObject', 'TRUE') };

/** Only a hint, so a limit or a refusal is no fault. */
async function sample(directory: Directory, base: string, scope: Scope, filter: Filter): Promise<string[]> {
  const dns: string[] = [];
  await directory.search(
    { base, scope, filter, attributes: ['1.1'], sizeLimit: SAMPLE_SIZE, timeLimit: SAMPLE_SECONDS },
    (batch) => void dns.push(...batch.map(({ dn }) => dn)),
  );
  return dns;
}

const commonest = (texts: string[]): string | undefined => {
  const countOf = (text: string): number => texts.filter((each) => sameName(each, text)).length;
  return texts.toSorted((a, b) => countOf(b) - countOf(a))[0];
};

/** The type with the parent and the naming attribute that most of its entries have. */
async function placed({ directory, schema }: Source, type: EntryType): Promise<EntryType> {
  if (type.namingAttribute === 'ou') return type;
  const filter = schema.isActiveDirectory ? and(typeFilter(type), NOT_SYSTEM) : typeFilter(type);
  const dns = await sample(directory, type.base, 'sub', filter);
  const units = (type.hasPassword ? ['People', 'Users'] : ['Groups', 'Group']).map((name) => equals('ou', name));
  const base =
    commonest(dns.filter((dn) => !sameName(dn, type.base)).map(parentDn)) ??
    (await sample(directory, type.base, 'one', anyOf(units)))[0] ??
    (await sample(directory, type.base, 'one', equals('cn', 'Users')))[0] ??
    type.base;
  const usual = commonest(dns.flatMap((dn) => firstRdn(dn).avas.map((ava) => ava.type))) ?? '';
  const naming = type.fields.find(({ attribute, isRequired }) => isRequired && sameName(attribute, usual));
  return { ...type, base, listBase: type.base, namingAttribute: naming?.attribute ?? type.namingAttribute };
}

/**
 * Every type of a directory. One of the user's takes the place of the built-in type of its name.
 * With `placing`, only the built-in types of those names cost a search; the others keep the root as their base.
 */
export async function directoryTypes(home: string, source: Source, placing?: string[]): Promise<DirectoryTypes> {
  const { directory, schema, profile } = source;
  const root = profile.base || (namingContexts(directory.rootDse)[0] ?? '');
  const { types: own, notices } = await new TypeStore(home, profile).list();
  const builtIn: EntryType[] = [];
  for (const type of builtInTypes(schema, root)) {
    if (own.some(({ name }) => sameName(name, type.name))) continue;
    builtIn.push(!placing || placing.includes(type.name) ? await placed(source, type) : type);
  }
  return { types: [...builtIn, ...own], ownNames: own.map(({ name }) => name), notices };
}

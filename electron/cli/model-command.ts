import { type Command, Option } from 'commander';
import { IMPORT_EXTENSIONS, type ImportExtension } from '../../shared/api/models.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import { parseLdapUrl } from '../../shared/ldap/url.ts';
import { inputError } from '../../shared/problem.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { directoryTypes } from '../entry-types/directory-types.ts';
import { readTypeFile } from '../entry-types/type-file.ts';
import { Output } from '../files/output.ts';
import { typeOfClasses } from '../models/class-types.ts';
import { planModel } from '../models/model-plan.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import { homeFolder } from '../storage/home.ts';
import { readInput } from './connection-flags.ts';
import { tell } from './exit-status.ts';
import { type ConnectionFlags, resolveSource, withConnectionFlags, withDirectory } from './source.ts';

interface ModelFlags extends ConnectionFlags {
  output: string;
  base?: string;
  types?: string;
  importExtension?: ImportExtension;
}

/** `Person` is the entry type and `person` the class: a type's exact name comes first. */
function typeNamed(name: string, types: EntryType[], schema: Schema, base: string): EntryType {
  const exact = types.find((type) => type.name === name);
  if (exact) return exact;
  const classes = name.split('+');
  const unknown = classes.find((each) => !schema.find('objectClasses', each));
  if (unknown === undefined) return typeOfClasses(schema, classes, base);
  const similar = types.find((type) => sameName(type.name, name));
  if (similar) return similar;
  const known = [...new Set(types.map((type) => type.name))].join(', ');
  throw inputError(
    `There is no class or entry type "${unknown}".`,
    `\`lkup schema\` lists the classes.${known && ` The entry types are: ${known}.`}`,
  );
}

async function generate(sourceName: string, names: string[], flags: ModelFlags): Promise<void> {
  const shared = flags.types === undefined ? undefined : readTypeFile(flags.types, await readInput(flags.types));
  if (names.length === 0 && !shared) throw inputError('Name a class or an entry type, or give --types FILE.');
  if (!flags.output) throw inputError('-o needs the name of a folder.');
  const source = await resolveSource(sourceName, flags);
  const named = flags.base ?? (source.url && parseLdapUrl(source.url).dn);
  parseDn(named ?? '');
  const plan = await withDirectory(source, async (directory) => {
    const schemas = new SchemaSource(directory);
    const schema = await schemas.load(
      schemas.dnFor(named ? await directory.read(named, ['subschemaSubentry']) : undefined),
    );
    const base = named || source.profile.base || (namingContexts(directory.rootDse)[0] ?? '');
    const own = await directoryTypes(homeFolder(), { directory, schema, profile: { ...source.profile, base } });
    for (const notice of [...(shared?.notices ?? []), ...own.notices]) tell(notice);
    const known = [...(shared?.types ?? []), ...own.types];
    const chosen = names.map((name) => typeNamed(name, known, schema, base));
    const distinct = new Map(chosen.map((type) => [JSON.stringify(type), type]));
    return planModel(schema, names.length > 0 ? [...distinct.values()] : (shared?.types ?? []));
  });
  const { writeModel } = await import('../models/model-folder.ts');
  const { files, notices } = await writeModel(flags.output, plan.types, flags.importExtension);
  for (const notice of [...plan.notices, ...notices]) tell(notice);
  const output = await Output.open(undefined);
  await output.write(files.map(({ fate, path }) => `${fate}\t${path}\n`).join(''));
  await output.finish();
}

export function addModelCommand(program: Command): void {
  withConnectionFlags(program.command('model'))
    .description('generate TypeScript that reads and writes entries, and needs only ldapts')
    .argument('<source>', 'an LDAP URL, a saved server or a file')
    .argument('[class...]', 'a class, classes joined by +, or an entry type')
    .requiredOption('-o, --output <dir>', 'the folder to write into; your own files there are kept')
    .option('-b, --base <dn>', 'where the entries of the classes and built-in types are')
    .option('--types <file>', 'a file of entry types; without names, all of them are generated')
    .addOption(
      new Option(
        '--import-extension <ending>',
        "how imports end: js for a compiler or bundler, ts for Node's type stripping (default: as in the folder, else js)",
      ).choices(IMPORT_EXTENSIONS),
    )
    .action(generate);
}

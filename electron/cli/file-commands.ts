import { type Command, InvalidArgumentError, Option } from 'commander';
import { changesFor } from '../../shared/changes/comparison.ts';
import { FORMATS, type Format } from '../../shared/formats/record.ts';
import { splitNames } from '../../shared/ldap/attribute-description.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { LIMIT_CODES } from '../../shared/ldap/result-codes.ts';
import { parseLdapUrl } from '../../shared/ldap/url.ts';
import { describeProblem, LkupError } from '../../shared/problem.ts';
import { compareSides, type Side } from '../compare/comparing.ts';
import type { Directory } from '../directory/directory.ts';
import { diskFile } from '../files/file-source.ts';
import { Output } from '../files/output.ts';
import { openFile, streamRecords } from '../files/read-records.ts';
import { type WriteOptions, withSink } from '../files/record-sink.ts';
import type { Launch } from '../launch.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import { Exit, tell } from './exit-status.ts';
import { progressLine } from './progress.ts';
import { type ConnectionFlags, resolveSource, withConnectionFlags, withDirectory } from './source.ts';

export interface OutputFlags {
  format: Format;
  output?: string;
  wrap?: number;
  versionLine: boolean;
  sortAttributes?: boolean;
  lowerCaseNames?: boolean;
}

function wrapColumn(text: string): number {
  if (!/^\d{1,9}$/.test(text) || (Number(text) > 0 && Number(text) < 20))
    throw new InvalidArgumentError('20 or more, or 0 for no folding, is expected.');
  return Number(text);
}

export function withOutputFlags(command: Command, formats: readonly Format[] = FORMATS): Command {
  return command
    .addOption(new Option('--format <format>', 'output format').choices(formats).default('ldif'))
    .option('-o, --output <file>', 'write to a file')
    .option('--wrap <column>', 'LDIF: fold lines here; 0 for never (default: 76)', wrapColumn)
    .option('--no-version-line', 'LDIF: leave out "version: 1"')
    .option('--sort-attributes', 'LDIF: objectClass first, then by name')
    .option('--lower-case-names', 'LDIF: attribute names in lower case');
}

export const writeOptionsOf = ({
  format,
  wrap,
  versionLine,
  sortAttributes,
  lowerCaseNames,
}: OutputFlags): WriteOptions => ({
  format,
  ldif: { wrapColumn: wrap, hasVersionLine: versionLine, sortsAttributes: sortAttributes, lowerCaseNames },
});

interface DiffFlags extends ConnectionFlags, OutputFlags {
  base?: string;
  ignore?: string;
  serverKept?: boolean;
}

const baseOf = ({ url, profile }: Launch): string | undefined =>
  (url && parseLdapUrl(url).dn) || profile.base || undefined;

async function printDiff(left: Side, right: Side, flags: DiffFlags): Promise<number> {
  const progress = progressLine();
  const work = {
    signal: new AbortController().signal,
    report: (activity: string, done: number) => progress.show(`${activity}: ${done}`),
  };
  const options = {
    scope: 'sub',
    withServerKept: !!flags.serverKept,
    ignored: splitNames(flags.ignore ?? ''),
  } as const;
  const { schema, differences, notices } = await compareSides(left, right, options, work);
  progress.clear();
  for (const notice of notices) tell(notice);
  const changes = changesFor(schema, differences);
  const output = await Output.open(flags.output);
  await withSink(output, writeOptionsOf(flags), async (sink) => {
    for (const { change } of changes) await sink.write([{ change, isContent: false, line: 0 }]);
    await sink.end();
    await output.finish();
  });
  return changes.length > 0 ? Exit.different : Exit.done;
}

export function addFileCommands(program: Command): void {
  withOutputFlags(program.command('convert'))
    .description("write a file's records in another format")
    .argument('<file>', 'LDIF, JSON, DSML, CSV or xlsx; - for standard input')
    .option('--allow-file-urls', 'read the values that the file names with file: URLs')
    .action(async (name: string, flags: OutputFlags & { allowFileUrls?: boolean }) => {
      const file = await openFile(diskFile(name));
      const output = await Output.open(flags.output);
      await withSink(output, writeOptionsOf(flags), async (sink) => {
        for await (const batch of streamRecords(file, { allowsFileUrls: flags.allowFileUrls, notice: tell })) {
          await sink.write(batch);
          if (output.signal.aborted) break;
        }
        await sink.end();
        await output.finish();
      });
    });

  withOutputFlags(withConnectionFlags(program.command('diff')), ['ldif', 'json', 'dsml2'])
    .description('print the changes that turn A into B')
    .argument('<a>', 'an LDAP URL, a saved server or a file')
    .argument('<b>', 'the same')
    .option('-b, --base <dn>', 'compare only this subtree')
    .option('--ignore <attributes>', 'attributes to leave out, with commas between them')
    .option('--server-kept', 'compare operational attributes too')
    .action(async (a: string, b: string, flags: DiffFlags) => {
      const left = await resolveSource(a, flags);
      // The password is asked for once.
      const right = await resolveSource(
        b,
        left.password === undefined
          ? flags
          : { ...flags, askPassword: false, passwordFile: undefined, password: left.password },
      );
      parseDn(flags.base ?? '');
      const side = async (name: string, directory: Directory, own: Launch, other: Launch): Promise<Side> => ({
        name,
        directory,
        schema: await new SchemaSource(directory).forEntry(),
        base: flags.base ?? baseOf(own) ?? baseOf(other),
      });
      process.exitCode = await withDirectory(left, (first) =>
        withDirectory(right, async (second) =>
          printDiff(
            await side(left.profile.name, first, left, right),
            await side(right.profile.name, second, right, left),
            flags,
          ).catch((error) => {
            if (!(error instanceof LkupError) || !LIMIT_CODES.includes(error.problem.resultCode ?? 0)) throw error;
            tell(describeProblem(error.problem));
            return Exit.incomplete;
          }),
        ),
      );
    });
}

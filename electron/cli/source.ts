import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { type Command, Option } from 'commander';
import type { Profile, ServerSettings } from '../../shared/api/profiles.ts';
import { looksLikeUrl } from '../../shared/ldap/url.ts';
import { describeProblem, inputError } from '../../shared/problem.ts';
import type { Directory } from '../directory/directory.ts';
import { type DirectorySettings, openDirectory } from '../directory/open-directory.ts';
import { diskFile } from '../files/file-source.ts';
import type { Launch } from '../launch.ts';
import { readCaFile } from '../profiles/ca-file.ts';
import { checkProfile, fileProfile, sendsPasswordInClear, temporaryProfile } from '../profiles/profile-rules.ts';
import { ProfileStore } from '../profiles/profile-store.ts';
import { readSchemaFile } from '../schema/schema-file.ts';
import { fileError } from '../storage/file-problems.ts';
import { homeFolder } from '../storage/home.ts';
import { tell } from './exit-status.ts';

export interface ConnectionFlags {
  bindDn?: string;
  password?: string;
  askPassword?: boolean;
  passwordFile?: string;
  starttls?: boolean;
  caFile?: string;
  allowFileUrls?: boolean;
  schema?: string;
  ldapVersion?: '2' | '3';
}

export function withConnectionFlags(command: Command): Command {
  return command
    .option('-D, --bind-dn <dn>', 'sign in as this DN')
    .addOption(new Option('-w, --password <password>', 'its password').conflicts(['askPassword', 'passwordFile']))
    .addOption(new Option('-W, --ask-password', 'ask for the password').conflicts('passwordFile'))
    .option('-y, --password-file <file>', 'read the password from a file')
    .option('-Z, --starttls', 'require StartTLS (also written -ZZ)')
    .option('--ca-file <file>', 'trust only this certificate authority')
    .addOption(new Option('-P, --ldap-version <version>', 'LDAP version').choices(['2', '3']))
    .option('--allow-file-urls', 'read the values that a file names with file: URLs')
    .option('--schema <file>', 'the schema for a source that is a file')
    .addOption(new Option('-x', 'simple bind, which is the default').hideHelp());
}

export function readInput(file: string): Promise<Buffer> {
  return readFile(file).catch((error) => {
    throw fileError('read', file, error);
  });
}

async function savedProfile(name: string): Promise<Profile | 'file'> {
  const { profiles, problems } = await new ProfileStore(homeFolder()).list();
  const found = profiles.find(({ profile }) => profile.name.toLowerCase() === name.toLowerCase());
  if (found) return found.profile;
  if (name === '-' || existsSync(name)) return 'file';
  for (const problem of problems) tell(describeProblem(problem));
  const names = profiles.map(({ profile }) => profile.name).join(', ');
  throw inputError(
    `"${name}" is not an LDAP URL, a saved server or a file.`,
    `Write a URL like ldap://host/${names ? `, or one of: ${names}` : ''}.`,
  );
}

async function settingsOf(flags: ConnectionFlags): Promise<Partial<ServerSettings>> {
  const { bindDn, starttls, caFile, ldapVersion } = flags;
  return {
    ...(bindDn !== undefined && { bindDn }),
    ...(starttls && { startTls: true }),
    ...(caFile && { ca: readCaFile(path.basename(caFile), await readInput(caFile)) }),
    ...(ldapVersion && { version: ldapVersion === '2' ? 2 : 3 }),
  };
}

async function askPassword(bindDn: string): Promise<string> {
  if (!process.stdin.isTTY)
    throw inputError(`A password is needed for ${bindDn}, and there is no terminal to ask on.`, 'Use -y FILE.');
  const { default: ask } = await import('@inquirer/password');
  return ask({ message: `Password for ${bindDn}:` }, { output: process.stderr }).catch(() => {
    throw inputError('No password was entered.');
  });
}

async function readPasswordFile(file: string): Promise<string> {
  const content = await readInput(file);
  const encoding =
    content[0] === 0xff && content[1] === 0xfe
      ? 'utf-16le'
      : content[0] === 0xfe && content[1] === 0xff
        ? 'utf-16be'
        : 'utf-8';
  try {
    // The line ends that an editor or `echo` adds are not part of the password.
    return new TextDecoder(encoding, { fatal: true }).decode(content).replace(/[\r\n]+$/, '');
  } catch {
    throw inputError(`${file} is not UTF-8 text.`, 'Save it as UTF-8.');
  }
}

export async function resolveSource(source: string, flags: ConnectionFlags): Promise<Launch> {
  const settings = await settingsOf(flags);
  const url = looksLikeUrl(source) ? source : undefined;
  const named = url ? temporaryProfile(url, settings) : await savedProfile(source);
  if (named === 'file')
    return {
      profile: fileProfile(diskFile(source)),
      isTemporary: true,
      allowsFileUrls: flags.allowFileUrls,
      schemaFile: flags.schema,
    };
  const profile = url ? named : { ...named, ...settings };
  checkProfile(profile);
  const { askPassword: asks, passwordFile } = flags;
  if (!profile.bindDn && (asks || passwordFile || flags.password !== undefined)) {
    throw inputError('A password was given without a bind DN.', 'Add -D DN.');
  }
  const password = asks
    ? await askPassword(profile.bindDn)
    : passwordFile
      ? await readPasswordFile(passwordFile)
      : flags.password;
  return { profile, url, password, isTemporary: !!url || password !== undefined || Object.keys(settings).length > 0 };
}

export async function withDirectory<Result>(
  { profile, password, allowsFileUrls, schemaFile }: Launch,
  work: (directory: Directory) => Promise<Result>,
): Promise<Result> {
  if (sendsPasswordInClear(profile)) tell('Warning: the password crosses the network in clear. Use -ZZ or ldaps://.');
  const settings: DirectorySettings = {
    ...profile,
    password: password ?? (profile.bindDn ? await askPassword(profile.bindDn) : undefined),
    allowsFileUrls,
    source: profile.name === diskFile('-').name ? diskFile('-') : undefined,
    subschema: schemaFile === undefined ? undefined : await readSchemaFile(diskFile(schemaFile)),
  };
  const directory = await openDirectory(settings, { notice: tell, changedOutside: tell });
  try {
    return await work(directory);
  } finally {
    directory.close();
  }
}

import { existsSync } from 'node:fs';
import type { KeySecrets, LinkFacts } from '../../shared/api/connections.ts';
import { accountOf, needsPassword } from '../../shared/api/identity.ts';
import type { Profile } from '../../shared/api/profiles.ts';
import { isGatewayUrl, looksLikeUrl } from '../../shared/ldap/url.ts';
import { describeProblem, inputError } from '../../shared/problem.ts';
import type { Directory } from '../directory/directory.ts';
import { QuestionError } from '../directory/ldap/question.ts';
import { type DirectorySettings, openDirectory } from '../directory/open-directory.ts';
import { diskFile } from '../files/file-source.ts';
import type { Launch } from '../launch.ts';
import { checkProfile, fileProfile, sendsPasswordInClear, temporaryProfile } from '../profiles/profile-rules.ts';
import { ProfileStore } from '../profiles/profile-store.ts';
import { readSchemaFile } from '../schema/schema-file.ts';
import { homeFolder } from '../storage/home.ts';
import { type ConnectionFlags, readInput, settingsOf } from './connection-flags.ts';
import { tell } from './exit-status.ts';

export { type ConnectionFlags, withConnectionFlags } from './connection-flags.ts';

const SECRET_FLAGS: Record<keyof KeySecrets, string> = {
  keyPassphrase: '--key-passphrase-file',
  tunnelSecret: '--ssh-secret-file',
};

async function savedProfile(store: ProfileStore, name: string): Promise<Profile | 'file'> {
  const { profiles, problems } = await store.list();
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

async function askSecret(owner: string, label = 'Password', flag = '-y'): Promise<string> {
  const noun = label.toLowerCase();
  if (!process.stdin.isTTY)
    throw inputError(`A ${noun} is needed for ${owner}, and there is no terminal to ask on.`, `Use ${flag} FILE.`);
  const { default: ask } = await import('@inquirer/password');
  return ask({ message: `${label} for ${owner}:` }, { output: process.stderr }).catch(() => {
    throw inputError(`No ${noun} was entered.`);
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
  const store = new ProfileStore(homeFolder());
  const url = looksLikeUrl(source) ? source : undefined;
  const named = url ? temporaryProfile(url) : await savedProfile(store, source);
  if (named === 'file')
    return {
      profile: fileProfile(diskFile(source)),
      isTemporary: true,
      allowsFileUrls: flags.allowFileUrls,
      schemaFile: flags.schema,
    };
  const settings = await settingsOf(flags, named, store.keyFiles);
  const profile = url ? temporaryProfile(url, settings) : { ...named, ...settings };
  checkProfile(profile);
  const { askPassword: asks, passwordFile, keyPassphraseFile, sshSecretFile } = flags;
  if (!needsPassword(profile) && (asks || passwordFile || flags.password !== undefined)) {
    throw profile.sasl
      ? inputError(`${profile.sasl.mechanism} does not use a password.`, 'Leave it out.')
      : inputError('A password was given without a bind DN.', 'Add -D DN.');
  }
  const read = async (file?: string): Promise<string | undefined> => (file ? readPasswordFile(file) : undefined);
  const password = asks ? await askSecret(accountOf(profile)) : ((await read(passwordFile)) ?? flags.password);
  const secrets = { keyPassphrase: await read(keyPassphraseFile), tunnelSecret: await read(sshSecretFile) };
  const isChanged = Object.keys(settings).length > 0 || !!keyPassphraseFile || !!sshSecretFile;
  const keyPaths = store.keyFiles.pathsFor(profile);
  const isTemporary = !!url || password !== undefined || isChanged;
  return { profile, url: isGatewayUrl(source) ? undefined : url, password, secrets, keyPaths, isTemporary };
}

async function openAsking(settings: DirectorySettings): Promise<Directory> {
  const signedIn = ({ url, warnings }: LinkFacts): void => {
    if (url !== settings.url) tell(`${settings.url} could not be reached, so ${url} is used.`);
    for (const warning of warnings) tell(`Warning: ${warning}`);
  };
  try {
    return await openDirectory(settings, { notice: tell, changedOutside: tell, signedIn });
  } catch (error) {
    const question = error instanceof QuestionError ? error.question : undefined;
    if (question?.kind !== 'needs-secret' || question.problem) throw error;
    const { secret, owner, label } = question;
    return openAsking({ ...settings, [secret]: await askSecret(owner, label, SECRET_FLAGS[secret]) });
  }
}

export async function withDirectory<Result>(
  { profile, password, secrets, keyPaths, allowsFileUrls, schemaFile }: Launch,
  work: (directory: Directory) => Promise<Result>,
): Promise<Result> {
  const remedy = isGatewayUrl(profile.url) ? 'https://' : '-ZZ or ldaps://';
  if (sendsPasswordInClear(profile)) tell(`Warning: the password crosses the network in clear. Use ${remedy}.`);
  const directory = await openAsking({
    ...profile,
    ...secrets,
    keyPaths,
    password: password ?? (needsPassword(profile) ? await askSecret(accountOf(profile)) : undefined),
    allowsFileUrls,
    source: profile.name === diskFile('-').name ? diskFile('-') : undefined,
    subschema: schemaFile === undefined ? undefined : await readSchemaFile(diskFile(schemaFile)),
  });
  try {
    return await work(directory);
  } finally {
    directory.close();
  }
}

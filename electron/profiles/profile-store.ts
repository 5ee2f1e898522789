import path from 'node:path';
import { z } from 'zod';
import type { KeySecrets } from '../../shared/api/connections.ts';
import { jumpHostOf, passwordCarriesOver } from '../../shared/api/identity.ts';
import {
  extendedSettings,
  isGatewayProfile,
  type ListedProfile,
  type Profile,
  type ProfileList,
  profile,
} from '../../shared/api/profiles.ts';
import { type TrustAnswer, withPins } from '../../shared/api/trust.ts';
import { fromBase64, toBase64 } from '../../shared/ldap/bytes.ts';
import { inputError, type Problem, toProblem } from '../../shared/problem.ts';
import type { Keychain } from '../host.ts';
import { listStored, readStored, removeStored, writeStored } from '../storage/stored-file.ts';
import { KeyFiles } from './key-files.ts';
import { checkProfile } from './profile-rules.ts';

const content = z.object({
  profile,
  sealedPassword: z.base64().optional(),
  keyPaths: z.record(z.string(), z.string()).optional(),
});
type Stored = z.infer<typeof content>;
const PLAIN_FORMAT = { version: 1, content };
/** An older lkup refuses this one. It would otherwise connect without the pin, the tunnel or the proxied identity. */
const EXTENDED_FORMAT = { version: 2, content };
/** An lkup that knows no gateways refuses this one. */
const GATEWAY_FORMAT = { version: 3, content };

function formatFor(settings: Profile): typeof PLAIN_FORMAT {
  if (isGatewayProfile(settings)) return GATEWAY_FORMAT;
  return extendedSettings.keyof().options.some((key) => settings[key] !== undefined) ? EXTENDED_FORMAT : PLAIN_FORMAT;
}

/** One file for each profile, so that two running copies cannot overwrite each other's. */
export class ProfileStore {
  readonly keyFiles = new KeyFiles();
  private readonly folder: string;
  private readonly keychain: Keychain | undefined;
  private readonly temporary = new Map<string, { profile: Profile; password?: string; secrets?: KeySecrets }>();

  constructor(home: string, keychain?: Keychain) {
    this.folder = path.join(home, 'profiles');
    this.keychain = keychain;
  }

  async list(): Promise<ProfileList> {
    const profiles = new Map<string, ListedProfile>();
    const problems: Problem[] = [];
    for (const { profile } of this.temporary.values()) {
      profiles.set(profile.id, { profile, isSaved: false, hasPassword: false });
    }
    for (const file of await listStored(this.folder)) {
      const stored = await this.readFile(file).catch((error) => void problems.push(toProblem(error)));
      if (!stored) continue;
      profiles.set(stored.profile.id, { profile: stored.profile, isSaved: true, hasPassword: !!stored.sealedPassword });
    }
    return {
      profiles: [...profiles.values()].sort((a, b) => a.profile.name.localeCompare(b.profile.name)),
      problems,
      hasKeychain: (await this.keychain?.isAvailable()) ?? false,
    };
  }

  async get(id: string): Promise<Profile> {
    const found = this.temporary.get(id) ?? (await this.read(id));
    if (!found) throw inputError('This server is no longer saved.', 'Add it again.');
    return found.profile;
  }

  /** Held in memory only, until lkup ends. */
  addTemporary(profile: Profile, password?: string, secrets?: KeySecrets): void {
    this.temporary.set(profile.id, { profile, password, secrets });
  }

  /** Those that the command line gave. */
  secretsFor(id: string): KeySecrets | undefined {
    return this.temporary.get(id)?.secrets;
  }

  /** Adds the pins among the answers, and changes nothing else. */
  async pin(id: string, answers: TrustAnswer[] = []): Promise<void> {
    if (!answers.some(({ isPinned }) => isPinned)) return;
    const temporary = this.temporary.get(id);
    if (temporary) temporary.profile = withPins(temporary.profile, answers);
    const stored = await this.read(id);
    // Flags may have sent the saved profile another way, and what was seen there says nothing about its own.
    if (!stored || (temporary && jumpHostOf(temporary.profile) !== jumpHostOf(stored.profile))) return;
    const profile = withPins(stored.profile, answers);
    await writeStored(this.fileOf(id), formatFor(profile), { ...stored, profile });
  }

  /** `password`: a new one, null to forget the kept one, undefined to leave it. */
  async save(profile: Profile, password?: string | null): Promise<void> {
    checkProfile(profile);
    const name = profile.name.toLowerCase();
    const { profiles } = await this.list();
    if (
      profiles.some(
        (other) => other.isSaved && other.profile.id !== profile.id && other.profile.name.toLowerCase() === name,
      )
    ) {
      throw inputError(`Another server is called "${profile.name}".`, 'Choose another name.');
    }
    const before = await this.read(profile.id);
    const kept = before && password === undefined && passwordCarriesOver(before.profile, profile);
    const sealedPassword = password ? await this.seal(password) : kept ? before.sealedPassword : undefined;
    const keyPaths = this.keyFiles.pathsFor(profile);
    await writeStored(this.fileOf(profile.id), formatFor(profile), { profile, sealedPassword, keyPaths });
    this.temporary.delete(profile.id);
  }

  async remove(id: string): Promise<void> {
    if (!this.temporary.delete(id)) await removeStored(this.fileOf(id));
  }

  /** A kept password is given only for the hosts, the account and the way of signing in that it was kept for. */
  async passwordFor(profile: Profile): Promise<string | undefined> {
    const temporary = this.temporary.get(profile.id);
    if (temporary?.password && passwordCarriesOver(temporary.profile, profile)) return temporary.password;
    const stored = await this.read(profile.id);
    if (!stored?.sealedPassword || !passwordCarriesOver(stored.profile, profile)) return undefined;
    // With a locked or reset keychain, the user is asked as if none were kept.
    return this.keychain?.unseal(fromBase64(stored.sealedPassword)).catch(() => undefined);
  }

  private async seal(password: string): Promise<string> {
    if (!this.keychain || !(await this.keychain.isAvailable())) {
      throw inputError('There is no keychain to keep the password in.', 'lkup will ask for it when you connect.');
    }
    return toBase64(await this.keychain.seal(password));
  }

  private read(id: string): Promise<Stored | undefined> {
    return this.readFile(this.fileOf(id));
  }

  private async readFile(file: string): Promise<Stored | undefined> {
    const stored = await readStored(file, PLAIN_FORMAT)
      .catch(() => readStored(file, EXTENDED_FORMAT))
      .catch(() => readStored(file, GATEWAY_FORMAT));
    this.keyFiles.learn(stored?.keyPaths);
    return stored;
  }

  private fileOf(id: string): string {
    return path.join(this.folder, `${id}.json`);
  }
}

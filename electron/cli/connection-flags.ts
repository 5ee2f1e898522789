import { readFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { jumpHostOf, urlsOf } from '../../shared/api/identity.ts';
import {
  SASL_MECHANISMS,
  type SaslSettings,
  type ServerSettings,
  type TunnelSettings,
} from '../../shared/api/profiles.ts';
import { formatAddress, formatEndpoint, parseServerUrl, splitHostAndPort } from '../../shared/ldap/url.ts';
import { inputError } from '../../shared/problem.ts';
import { readCaFile } from '../profiles/ca-file.ts';
import type { KeyFiles } from '../profiles/key-files.ts';
import { fileError } from '../storage/file-problems.ts';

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
  saslMech?: SaslSettings['mechanism'];
  saslUser?: string;
  saslAuthzid?: string;
  saslRealm?: string;
  proxyAs?: string;
  pin?: string[];
  cert?: string;
  key?: string;
  keyPassphraseFile?: string;
  fallback?: string[];
  connectTimeout?: number;
  timeout?: number;
  keepAlive?: number;
  ssh?: string;
  sshKey?: string;
  sshPassword?: boolean;
  sshSecretFile?: string;
  sshHostKey?: string;
}

function mechanism(text: string): string {
  const found = SASL_MECHANISMS.find((name) => name === text.toUpperCase());
  if (!found) throw new InvalidArgumentError(`Allowed choices are ${SASL_MECHANISMS.join(', ')}.`);
  return found;
}

function milliseconds(seconds: string): number {
  const value = Math.round(Number(seconds) * 1000);
  if (!(value >= 1 && value <= 86_400_000))
    throw new InvalidArgumentError('Seconds above 0 and up to 86400 are expected.');
  return value;
}

function fingerprints(text: string, earlier: string[] = []): string[] {
  const digits = text.replaceAll(':', '').toUpperCase();
  if (!/^[0-9A-F]{64}$/.test(digits)) throw new InvalidArgumentError('64 hexadecimal digits are expected.');
  return [...earlier, digits.replace(/..(?!$)/g, '$&:')];
}

export function withConnectionFlags(command: Command): Command {
  return command
    .option('-D, --bind-dn <dn>', 'sign in as this DN, user@domain or DOMAIN\\user')
    .addOption(new Option('-w, --password <password>', 'its password').conflicts(['askPassword', 'passwordFile']))
    .addOption(new Option('-W, --ask-password', 'ask for the password').conflicts('passwordFile'))
    .option('-y, --password-file <file>', 'read the password from a file')
    .option('-Y, --sasl-mech <mechanism>', `sign in with SASL: ${SASL_MECHANISMS.join(', ')}`, mechanism)
    .option('-U, --sasl-user <name>', 'the user name or Kerberos principal for -Y')
    .option('-X, --sasl-authzid <identity>', 'with -Y, become dn:DN or u:NAME')
    .option('-R, --sasl-realm <realm>', 'the realm for DIGEST-MD5')
    .option('--proxy-as <identity>', 'carry out each operation as dn:DN or u:NAME')
    .option('-Z, --starttls', 'require StartTLS (also written -ZZ)')
    .option('--ca-file <file>', 'trust only this certificate authority')
    .option(
      '--pin <fingerprint>',
      'accept only the certificate with this SHA-256 fingerprint; once for each host',
      fingerprints,
    )
    .option('--cert <file>', 'a client certificate: PEM or PKCS #12')
    .option('--key <file>', 'its private key, if that is a file of its own')
    .option('--key-passphrase-file <file>', "read that key's passphrase from a file")
    .option('--fallback <url>', 'a further host to try; may be repeated', (url, earlier: string[] = []) => [
      ...earlier,
      url,
    ])
    .option('--connect-timeout <seconds>', 'for each step of connecting (default: 15)', milliseconds)
    .option('--timeout <seconds>', 'for an operation that gets no answer (default: 120)', milliseconds)
    .option('--keep-alive <seconds>', 'send a small request this often while idle', milliseconds)
    .option('--ssh <user@host:port>', 'connect through this SSH host, signing in with the agent')
    .option('--ssh-key <file>', 'sign in there with this key')
    .addOption(new Option('--ssh-password', 'sign in there with a password').conflicts('sshKey'))
    .option('--ssh-secret-file <file>', "read the SSH password or the key's passphrase from a file")
    .option('--ssh-host-key <fingerprint>', 'accept only this host key (SHA256:...)')
    .addOption(new Option('-P, --ldap-version <version>', 'LDAP version').choices(['2', '3']))
    .option('--allow-file-urls', 'read the values that a file names with file: URLs')
    .option('--schema <file>', 'the schema for a source that is a file')
    .addOption(new Option('-x', 'simple bind, which is the default').hideHelp())
    .addOption(new Option('-Q', 'quiet SASL, which is the default').hideHelp());
}

export function readInput(file: string): Promise<Buffer> {
  return readFile(file).catch((error) => {
    throw fileError('read', file, error);
  });
}

const given = <Settings extends object>(settings: Settings): Partial<Settings> =>
  Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Partial<Settings>;

/** -D and -Y each take the place of the way in which a saved server signs in. */
function signInOf(flags: ConnectionFlags, saved?: SaslSettings): Partial<ServerSettings> {
  const { bindDn, saslMech, saslUser, saslAuthzid, saslRealm } = flags;
  const details = given({ user: saslUser, authorizationId: saslAuthzid, realm: saslRealm });
  if (!saslMech && Object.keys(details).length === 0) return bindDn === undefined ? {} : { bindDn, sasl: undefined };
  const sasl = saslMech && saslMech !== saved?.mechanism ? { mechanism: saslMech } : saved;
  if (!sasl) throw inputError('-U, -X and -R are for SASL.', 'Add -Y MECHANISM.');
  return { bindDn: bindDn ?? '', sasl: { ...sasl, ...details } };
}

function tunnelOf(flags: ConnectionFlags, keyFiles: KeyFiles, saved?: TunnelSettings): TunnelSettings | undefined {
  const { ssh, sshKey, sshPassword, sshHostKey } = flags;
  if ([ssh, sshKey, sshPassword, sshHostKey].every((flag) => flag === undefined)) return undefined;
  let tunnel = saved;
  if (ssh !== undefined) {
    const at = ssh.lastIndexOf('@');
    tunnel = {
      ...splitHostAndPort(ssh.slice(at + 1), 22),
      user: at < 0 ? userInfo().username : ssh.slice(0, at),
      method: 'agent',
    };
    if (jumpHostOf({ tunnel }) === jumpHostOf({ tunnel: saved })) tunnel.hostKey = saved?.hostKey;
  }
  if (!tunnel) throw inputError('The --ssh- flags are for a tunnel.', 'Add --ssh USER@HOST.');
  if (sshKey) tunnel = { ...tunnel, method: 'key', key: keyFiles.offer(sshKey) };
  if (sshPassword) tunnel = { ...tunnel, method: 'password', key: undefined };
  return { ...tunnel, ...given({ hostKey: sshHostKey }) };
}

function pinsOf(pins: string[], server: ServerSettings): ServerSettings['pins'] {
  const addresses = urlsOf(server).map((url) => formatAddress(parseServerUrl(url)).toLowerCase());
  if (pins.length !== addresses.length)
    throw inputError('There must be as many pins as hosts.', 'Give one --pin for each host, in their order.');
  return Object.fromEntries(pins.map((pin, index) => [addresses[index], pin]));
}

/** What the flags change about `server`. */
export async function settingsOf(
  flags: ConnectionFlags,
  server: ServerSettings,
  keyFiles: KeyFiles,
): Promise<Partial<ServerSettings>> {
  const { caFile, ldapVersion, cert, key, pin } = flags;
  if (key && !cert) throw inputError('--key was given without its certificate.', 'Add --cert FILE.');
  const hosts = given({ fallbackUrls: flags.fallback?.map((url) => formatEndpoint(parseServerUrl(url))) });
  return {
    ...signInOf(flags, server.sasl),
    ...hosts,
    ...(caFile && { ca: readCaFile(path.basename(caFile), await readInput(caFile)) }),
    ...(ldapVersion && { version: ldapVersion === '2' ? 2 : 3 }),
    ...(cert && {
      clientCertificate: { certificate: keyFiles.offer(cert), key: key ? keyFiles.offer(key) : undefined },
    }),
    ...given({
      startTls: flags.starttls,
      proxyAs: flags.proxyAs,
      pins: pin && pinsOf(pin, { ...server, ...hosts }),
      tunnel: tunnelOf(flags, keyFiles, server.tunnel),
      connectTimeoutMs: flags.connectTimeout,
      stallTimeoutMs: flags.timeout,
      keepAliveMs: flags.keepAlive,
    }),
  };
}

import { asksForStartTls, formatAddress, formatEndpoint, type LdapUrl, startsWithTls } from '../ldap/url.ts';
import { jumpHostOf } from './identity.ts';
import type { Profile } from './profiles.ts';

const hasTls = ({ url, startTls }: Profile): boolean => startTls || startsWithTls(url);

/** A full host name means one host everywhere. An address, a short name or a socket depends on where you are. */
const isFullName = ({ scheme, host }: LdapUrl): boolean => scheme !== 'ldapi' && /\.[a-z]/i.test(host);

export interface KnownServer {
  profile: Profile;
  /** Of an open server: the one of its hosts that answered. */
  link?: { url: string };
}

/** The server that `url` names, as seen from each of `jumpHosts` in turn. Undefined stands for this computer. */
export function serverAt(url: LdapUrl, known: KnownServer[], jumpHosts: (string | undefined)[]): Profile | undefined {
  const fitting = known
    .filter(({ profile, link }) => (link ?? profile).url.toLowerCase() === formatEndpoint(url).toLowerCase())
    .map(({ profile }) => profile)
    .filter((profile) => !asksForStartTls(url) || hasTls(profile));
  const near = jumpHosts.flatMap((jumpHost) => fitting.filter((profile) => jumpHostOf(profile) === jumpHost));
  return near[0] ?? (isFullName(url) ? fitting[0] : undefined);
}

/** What a server takes over from the one that refers to it: the way there and the safeguards, but no identity. */
export function onwardSettings(origin: Profile, url: LdapUrl): Partial<Profile> {
  const { ca, tunnel, connectTimeoutMs, stallTimeoutMs, keepAliveMs, isReadOnly, isProduction, forgetsHashes } = origin;
  const address = formatAddress(url).toLowerCase();
  const pin = origin.pins?.[address];
  return {
    ...{ ca, tunnel, connectTimeoutMs, stallTimeoutMs, keepAliveMs, isReadOnly, isProduction, forgetsHashes },
    startTls: url.scheme === 'ldap' && (hasTls(origin) || asksForStartTls(url)),
    pins: pin ? { [address]: pin } : undefined,
  };
}

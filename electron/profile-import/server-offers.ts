import { createHash } from 'node:crypto';
import { jumpHostOf, urlsOf } from '../../shared/api/identity.ts';
import type { ImportSource, OfferedServer } from '../../shared/api/profile-import.ts';
import { DEFAULT_SEARCH_ATTRIBUTES, type Profile, profile as profileShape } from '../../shared/api/profiles.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { inputError } from '../../shared/problem.ts';
import { checkProfile } from '../profiles/profile-rules.ts';
import type { ProfileStore } from '../profiles/profile-store.ts';
import type { SavedWork } from '../saved/saved-work.ts';
import { type Finding, type FoundServer, notCarried } from './finding.ts';

/** Leaves room for a number. */
const MAX_NAME_LENGTH = 190;

/** Adds to `notes` where lkup cannot do quite as the file says. */
function profileOf(program: string, { settings, notes }: FoundServer): Profile {
  const { name, url, bindDn = '', base = '', version = 3, searchAttributes = DEFAULT_SEARCH_ATTRIBUTES } = settings;
  let { sasl, startTls = false } = settings;
  if (sasl?.mechanism === 'EXTERNAL' && !settings.clientCertificate && !url.startsWith('ldapi:')) {
    notes.push(notCarried('sign-in by EXTERNAL', 'It needs a client certificate.'));
    sasl = undefined;
  }
  const needsTls = settings.clientCertificate ? 'A client certificate' : sasl?.mechanism === 'GSSAPI' && 'Kerberos';
  if (needsTls && !startTls && url.startsWith('ldap:')) {
    notes.push(`${needsTls} needs TLS in lkup, so StartTLS is turned on.`);
    startTls = true;
  }
  // By this id, an imported server is still known after the user has edited it.
  const origin = createHash('sha256').update(JSON.stringify([program, name, url, bindDn, base]));
  const id = `import-${origin.digest('hex').slice(0, 24)}`;
  const whole = { ...settings, id, bindDn, base, version, searchAttributes, sasl, startTls };
  const { data, error } = profileShape.safeParse({ ...whole, name: name.slice(0, MAX_NAME_LENGTH) });
  if (!data) throw inputError(`${url} has a setting that lkup cannot hold (${error.issues[0]?.path.join(' ')}).`);
  checkProfile(data);
  return data;
}

const isSameServer = (a: Profile, b: Profile): boolean =>
  a.id === b.id ||
  (a.url.toLowerCase() === b.url.toLowerCase() &&
    jumpHostOf(a) === jumpHostOf(b) &&
    sameDn(a.bindDn, b.bindDn) &&
    a.sasl?.mechanism === b.sasl?.mechanism &&
    a.sasl?.user === b.sasl?.user &&
    sameDn(a.base, b.base));

function withFreeName(profile: Profile, others: Profile[]): Profile {
  const taken = new Set(others.map(({ name }) => name.toLowerCase()));
  let name = profile.name;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${profile.name} (${number})`;
  return { ...profile, name };
}

function detailsOf(profile: Profile): string[] {
  const { url, startTls, sasl, bindDn, base, ca, clientCertificate, searchAttributes } = profile;
  const seconds = (label: string, ms?: number): string | undefined => (ms ? `${label} ${ms / 1000} s` : undefined);
  return [
    url.startsWith('ldaps:') ? 'LDAPS' : startTls ? 'StartTLS' : url.startsWith('ldap:') && 'No encryption',
    sasl ? `${sasl.mechanism}${sasl.user ? ` as ${sasl.user}` : ''}` : bindDn || 'anonymous',
    sasl?.authorizationId && `acting as ${sasl.authorizationId}`,
    base && `base ${base}`,
    profile.isReadOnly && 'read-only',
    profile.version === 2 && 'LDAP version 2',
    ca && `CA from ${ca.name}`,
    clientCertificate && `client certificate ${clientCertificate.certificate.name}`,
    clientCertificate?.key && `key ${clientCertificate.key.name}`,
    seconds('connect time-out', profile.connectTimeoutMs),
    seconds('answer time-out', profile.stallTimeoutMs),
    seconds('keep-alive', profile.keepAliveMs),
    `${searchAttributes}` !== `${DEFAULT_SEARCH_ATTRIBUTES}` && `searches ${searchAttributes.join(', ')}`,
  ].filter((detail): detail is string => !!detail);
}

/** The servers that a window was shown, so that it saves those very ones, whatever the files hold by then. */
export class ServerOffers {
  private readonly store: ProfileStore;
  private readonly savedWork: SavedWork;
  private readonly offered = new Map<string, { profile: Profile; hand: Finding['hand'] }>();

  constructor(store: ProfileStore, savedWork: SavedWork) {
    this.savedWork = savedWork;
    this.store = store;
  }

  async offer(findings: Finding[]): Promise<ImportSource[]> {
    const saved = await this.saved();
    const listed: Profile[] = [];
    return findings.map((finding) => {
      const { program, files, notes, problems, hand } = finding;
      const servers: OfferedServer[] = [];
      const savedAlready = new Set<string>();
      for (const server of finding.servers) {
        const found = finding.attempt({ file: files.join(' + ') }, () => profileOf(program, server));
        if (!found) continue;
        const twin = saved.find((each) => isSameServer(each, found));
        const repeated = listed.find(({ id }) => id === found.id);
        if (twin) savedAlready.add(twin.name);
        if (twin || repeated) continue;
        const profile = withFreeName(found, [...saved, ...listed]);
        const id = crypto.randomUUID();
        listed.push(profile);
        this.offered.set(id, { profile, hand });
        servers.push({
          id,
          name: profile.name,
          urls: urlsOf(profile),
          details: [...detailsOf(profile), ...(hand ? [`side pane on the ${hand}`] : [])],
          notes: server.notes,
        });
      }
      return { program, files, servers, savedAlready: [...savedAlready], notes, problems };
    });
  }

  async save(ids: string[]): Promise<number> {
    const chosen = ids.map((id) => {
      const offer = this.offered.get(id);
      if (!offer) throw inputError('This list of servers is out of date.', 'Open the import again.');
      return offer;
    });
    const saved = await this.saved();
    const before = saved.length;
    for (const { profile: found } of chosen) {
      if (saved.some(({ id }) => id === found.id)) continue;
      const profile = withFreeName(found, saved);
      await this.store.save(profile);
      saved.push(profile);
    }
    const hand = chosen.find((offer) => offer.hand)?.hand;
    if (hand)
      await this.savedWork
        .layout()
        .then((layout) => this.savedWork.keepLayout({ ...layout, hand }), this.savedWork.report);
    return saved.length - before;
  }

  private async saved(): Promise<Profile[]> {
    const { profiles } = await this.store.list();
    return profiles.filter(({ isSaved }) => isSaved).map(({ profile }) => profile);
  }
}

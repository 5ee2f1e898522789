import { accountOf, jumpHostOf } from '../../shared/api/identity.ts';
import { onwardSettings, serverAt } from '../../shared/api/onward.ts';
import { isFileProfile, type Profile } from '../../shared/api/profiles.ts';
import { asksForStartTls, formatAddress, formatEndpoint, type LdapUrl, parseLdapUrl } from '../../shared/ldap/url.ts';
import { inputError } from '../../shared/problem.ts';
import { api } from '../app/client.ts';
import { editProfile } from '../app/dialogs.ts';
import { Fact } from '../connections/certificate-chain.tsx';
import { switchTo } from '../connections/connection-actions.tsx';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { ENCRYPTIONS, encryptionOf, isTls } from '../connections/encryption.ts';
import { blankProfile } from '../connections/profile-form.ts';
import { readableUrl } from '../connections/whereabouts.ts';
import { isSearchUrl } from '../search/open-url.tsx';
import { Button } from '../ui/button.tsx';
import { confirm, Dialog, showDialog } from '../ui/dialog.tsx';
import { LinkFacts } from './link-facts.tsx';

/** For the user to look over. It has the account of the server that refers to it, but never its password. */
function draftFor(url: LdapUrl, referrer?: Profile): Profile {
  const own = { ...blankProfile(), name: formatAddress(url), url: formatEndpoint(url) };
  if (!referrer) return { ...own, startTls: url.scheme === 'ldap' && asksForStartTls(url) };
  const { bindDn, sasl, proxyAs, clientCertificate, searchAttributes } = referrer;
  return { ...own, ...onwardSettings(referrer, url), bindDn, sasl, proxyAs, clientCertificate, searchAttributes };
}

function askHowToConnect(draft: Profile, link?: string): Promise<'anonymous' | 'sign-in' | undefined> {
  const { url, tunnel, ca } = draft;
  const encryption = encryptionOf(draft);
  return showDialog((close) => (
    <Dialog
      title="Connect to another server?"
      submit={{ label: 'Connect', run: () => close('anonymous') }}
      extras={() => <Button onPress={() => close('sign-in')}>Sign in there…</Button>}
    >
      {link && <p>Another program handed lkup a link.</p>}
      <p className="breakable">{readableUrl(url)} is not one of your servers. lkup would connect to it anonymously.</p>
      <dl className="link-facts">
        {tunnel && <Fact name="SSH tunnel">{`${tunnel.user}@${jumpHostOf(draft)}`}</Fact>}
        <Fact name="Encryption">{ENCRYPTIONS[encryption]}</Fact>
        {ca && isTls(encryption) && <Fact name="CA file">{ca.name}</Fact>}
        {link && <LinkFacts link={link} />}
      </dl>
    </Dialog>
  ));
}

/** Only an entry of the server on show opens without a question. */
async function agreesToFollow(profile: Profile, link: string, currentId: string): Promise<boolean> {
  if (profile.id === currentId && !isSearchUrl(link)) return true;
  const isOpen = !!findConnection(profile.id);
  const body = (
    <div className="stack">
      <p>
        Another program handed lkup a link.{!isOpen && ' lkup would connect to this server with its saved settings.'}
      </p>
      <dl className="link-facts">
        <Fact name="Server">
          {readableUrl(profile.url)}
          {profile.isProduction && ' (production)'}
        </Fact>
        <Fact name="Account">{accountOf(profile) || 'Anonymous'}</Fact>
        <LinkFacts link={link} />
      </dl>
    </div>
  );
  return isOpen
    ? confirm({ title: `Follow a link on ${profile.name}?`, body, yes: 'Follow' })
    : confirm({ title: `Connect to ${profile.name}?`, body, yes: 'Connect' });
}

/**
 * Opens the server that a URL names, and gives its id. Undefined if the user declines.
 * A URL never makes lkup contact a new host without asking, and no password goes there unless it is typed for it.
 * A link, which comes from another program, does not even search or change the server without asking.
 */
export async function connectForUrl(
  currentId: string,
  text: string,
  source: 'referral' | 'pasted' | 'link',
): Promise<string | undefined> {
  const url = parseLdapUrl(text);
  const current = findConnection(currentId);
  const link = source === 'link' ? text : undefined;
  if (!current && !link) return undefined;
  // Also refuses an unknown critical extension, before any server is chosen.
  const wantsTls = asksForStartTls(url);
  if (!url.host && url.scheme !== 'ldapi') {
    if (!current) throw inputError('The link names no server.', 'Connect to one, and open the link again.');
    if (wantsTls && encryptionOf(current.profile) === 'none')
      throw inputError(
        'The URL asks for StartTLS, which this connection does not use.',
        'Edit the server to turn it on.',
      );
    return !link || (await agreesToFollow(current.profile, link, currentId)) ? currentId : undefined;
  }
  const { open, saved } = useConnections.getState();
  const closed = saved?.profiles.filter(({ isSaved, profile }) => isSaved && !findConnection(profile.id)) ?? [];
  const jumpHosts = [current && jumpHostOf(current.profile), ...(source === 'referral' ? [] : [undefined])];
  let profile = serverAt(url, [...(current ? [current] : []), ...open, ...closed], jumpHosts);
  if (profile && link && !(await agreesToFollow(profile, link, currentId))) return undefined;
  if (!profile) {
    const referrer = source === 'referral' && current && !isFileProfile(current.profile) ? current.profile : undefined;
    const draft = draftFor(url, referrer);
    const answer = await askHowToConnect(draft, link);
    if (answer === 'sign-in') return (await editProfile(draft, 'Add a server')) ? draft.id : undefined;
    if (!answer) return undefined;
    profile = await api.profileForUrl({ url: text, referrerId: referrer?.id });
  }
  return (await switchTo(profile)) ? profile.id : undefined;
}

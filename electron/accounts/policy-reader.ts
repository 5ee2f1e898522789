import { type PasswordPolicy, textOf } from '../../shared/accounts/account-state.ts';
import { ds389Policy, openLdapPolicy } from '../../shared/accounts/policy-settings.ts';
import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import { EVERY_ENTRY, equals } from '../../shared/ldap/filter.ts';
import { Oid } from '../../shared/ldap/oids.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { contextAround, serverFamily } from '../../shared/ldap/root-dse.ts';
import { hasResultCode, toProblem } from '../../shared/problem.ts';
import type { Directory } from '../directory/directory.ts';
import { searchAll } from '../directory/reading.ts';

const ACCOUNT_USABILITY = '1.3.6.1.4.1.42.2.27.9.5.8';
const NO_POLICY: PasswordPolicy = { locks: false, forcesChange: false };
const OPENLDAP_SETTINGS = ['pwdAttribute', 'pwdLockout', 'pwdLockoutDuration', 'pwdMaxAge', 'pwdMustChange'];
const DS389_SETTINGS = [
  ...['passwordLockout', 'passwordUnlock', 'passwordLockoutDuration', 'passwordMaxFailure'],
  ...['passwordExp', 'passwordMustChange'],
];
/** For a server without an index on objectClass. */
const SEARCH_SECONDS = 5;

/** What all of the policies say alike. */
function agreed([first = {}, ...others]: PasswordPolicy[]): PasswordPolicy {
  return Object.fromEntries(
    Object.entries(first).filter(([key, value]) => others.every((each) => each[key as keyof PasswordPolicy] === value)),
  );
}

/** Finds the password policy of accounts, and reads each policy once. What the server withholds stays unknown. */
export class PolicyReader {
  private readonly directory: Directory;
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(directory: Directory) {
    this.directory = directory;
  }

  async policyOf(account: Entry): Promise<PasswordPolicy> {
    const { rootDse } = this.directory;
    const context = contextAround(rootDse, account.dn) ?? '';
    const own = textOf(account, 'pwdPolicySubentry');
    switch (serverFamily(rootDse)) {
      case 'active-directory':
        return this.domainPolicy(textOf(account, 'msDS-ResultantPSO'), context);
      case 'openldap':
        return this.overlayPolicy(own, context);
      case '389':
        return this.serverPolicy(own);
      default:
        return {};
    }
  }

  private async domainPolicy(own: string | undefined, domain: string): Promise<PasswordPolicy> {
    const name = own ? 'msDS-LockoutDuration' : 'lockoutDuration';
    const entry = await this.read(own ?? domain, [name]);
    // A negative count of 100 ns. The lowest number of all means "until an administrator ends it".
    const seconds = -Number(entry && textOf(entry, name)) / 1e7;
    return { lockoutSeconds: seconds < 9e11 ? seconds : undefined };
  }

  /** Which policy is the default is in the server's settings, which are seldom readable. So all of them are asked. */
  private async overlayPolicy(own: string | undefined, base: string): Promise<PasswordPolicy> {
    if (await this.once(`overlay ${base}`, () => this.lacksOverlay(base))) return NO_POLICY;
    const found = await this.once(own ?? base, () =>
      searchAll(this.directory, {
        base: own ?? base,
        scope: own ? 'base' : 'sub',
        filter: equals('objectClass', 'pwdPolicy'),
        attributes: OPENLDAP_SETTINGS,
        timeLimit: SEARCH_SECONDS,
      }),
    );
    // Every policy has pwdAttribute, so its settings are hidden where that is.
    return agreed((found ?? []).map((entry) => (textOf(entry, 'pwdAttribute') ? openLdapPolicy(entry) : {})));
  }

  /** The root DSE lists the overlay's controls once its module is loaded. Only a database that uses it accepts them. */
  private async lacksOverlay(base: string): Promise<boolean> {
    const listed = textsOf(this.directory.rootDse, 'supportedControl');
    if (!listed.includes(ACCOUNT_USABILITY)) return !listed.includes(Oid.passwordPolicy);
    const controls = [{ oid: ACCOUNT_USABILITY, critical: true }];
    return searchAll(this.directory, { base, scope: 'base', filter: EVERY_ENTRY, attributes: ['1.1'], controls }).then(
      () => false,
      (error) => hasResultCode(error, ResultCode.unavailableCriticalExtension),
    );
  }

  private async serverPolicy(own: string | undefined): Promise<PasswordPolicy> {
    const config = await this.read('cn=config', ['nsslapd-pwpolicy-local', ...DS389_SETTINGS]);
    const isLocal = own && !(config && textOf(config, 'nsslapd-pwpolicy-local') === 'off');
    const entry = isLocal ? await this.read(own, DS389_SETTINGS) : config;
    return entry?.attributes.length ? ds389Policy(entry) : {};
  }

  private read(dn: string, attributes: string[]): Promise<Entry | undefined> {
    return this.once(dn, () => this.directory.read(dn, attributes));
  }

  private once<Answer>(key: string, ask: () => Promise<Answer>): Promise<Answer | undefined> {
    const answer =
      this.answers.get(key) ??
      ask().catch((error) => {
        if (toProblem(error).kind !== 'server') throw error;
        return undefined;
      });
    this.answers.set(key, answer);
    return answer as Promise<Answer | undefined>;
  }
}

import { setImmediate } from 'node:timers/promises';
import { type Account, type AccountRules, hasCondition } from '../../shared/accounts/account-state.ts';
import { generatePassword } from '../../shared/accounts/generated-password.ts';
import {
  isEncrypted,
  isHashMethod,
  type MethodOffer,
  methodOffers,
  unicodePwd,
} from '../../shared/accounts/password-methods.ts';
import { isPasswordStep, newPasswordStep } from '../../shared/accounts/password-step.ts';
import type { PasswordOptions, PasswordRequest, PasswordsStaged } from '../../shared/api/accounts.ts';
import { needsPassword } from '../../shared/api/identity.ts';
import { projectTarget, stageEdits } from '../../shared/changes/edit-staging.ts';
import { pickAttributes, touchedAttributes } from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import type { Modification } from '../../shared/ldap/change.ts';
import { type Entry, textsOf } from '../../shared/ldap/entry.ts';
import { Oid } from '../../shared/ldap/oids.ts';
import { serverFamily } from '../../shared/ldap/root-dse.ts';
import { STOPPED } from '../../shared/ldap/search.ts';
import { inputError, LkupError } from '../../shared/problem.ts';
import type { Connection } from '../connections/connection.ts';
import type { Work } from '../pipeline/work.ts';
import { forEachAccount, type Prepared, type ReadAccount, rulesOf } from './account-reading.ts';
import { type Staged, withPasswordsInPlace } from './account-staging.ts';
import { isOwnAccount, ownName } from './own-account.ts';
import { hashPassword } from './password-hashes.ts';

export function offersOf({ directory: { rootDse }, profile }: Connection): MethodOffer[] {
  return methodOffers({
    family: serverFamily(rootDse),
    hasPasswordModify: profile.version === 3 && textsOf(rootDse, 'supportedExtension').includes(Oid.passwordModify),
    isEncrypted: isEncrypted(profile),
  });
}

/** The accounts as they are without the passwords that are staged, since a new one takes their place. */
const readAccounts = (connection: Connection, dns: string[], work: Work): Promise<Prepared<ReadAccount>> =>
  forEachAccount(connection, dns, work, ({ target, account }) => {
    const others = target.traced.steps.filter((step) => !isPasswordStep(step));
    return { target, account: { ...account, entry: projectTarget(target, others) } };
  });

/** A staged disabling runs after the password, and so holds. */
function getsEnabled(rules: AccountRules, { target, account }: ReadAccount): boolean {
  const isDisabled = (entry?: Entry): boolean =>
    !!entry && hasCondition(rules.state({ ...account, entry }), 'disabled');
  return !!rules.passwordEnables && isDisabled(target.onServer) && isDisabled(account.entry);
}

const ENABLES = 'On this server a new password also enables a disabled account. Disable it again afterwards.';
const ENABLES_NOTE = 'this also enables the account, which is disabled';
const UNLOCKS = 'On this server a new password also unlocks an account.';
const IS_OWN = 'You are signed in as this account. Once the change is applied, connect again with the new password.';

export async function passwordOptions(connection: Connection, dns: string[], work: Work): Promise<PasswordOptions> {
  const rules = rulesOf(connection);
  const { results } = await readAccounts(connection, dns, work);
  const accounts = results.map(({ account }) => account);
  const isLocked = accounts.some((account) => hasCondition(rules.state(account), 'locked'));
  const { profile } = connection;
  const name = await ownName(connection);
  const isOwn = results.some(({ target: { onServer } }) => onServer && isOwnAccount(connection, name, onServer));
  return {
    count: accounts.length,
    offers: offersOf(connection).map((offer) => {
      const ways = accounts.map((account) => rules.forcedChange(account, offer.method === 'password-modify'));
      const [first] = ways.filter((way) => way.kind === 'fixed');
      return { ...offer, forcedChangeNote: ways.some(({ kind }) => kind === 'choice') ? undefined : first?.reason };
    }),
    canUnlock: isLocked && !!rules.unlocking,
    isOwn: isOwn && accounts.length === 1,
    warnings: [
      results.some((read) => getsEnabled(rules, read)) && ENABLES,
      isLocked && !rules.unlocking && UNLOCKS,
      isOwn && needsPassword(profile) && !profile.proxyAs && !profile.sasl?.authorizationId && IS_OWN,
    ].filter((warning) => typeof warning === 'string'),
  };
}

async function passwordWrites({ method, oldPassword }: PasswordRequest, password: string): Promise<Modification[]> {
  const [description, encode] = method === 'unicode-pwd' ? ['unicodePwd', unicodePwd] : ['userPassword', toBytes];
  const values = [encode(isHashMethod(method) ? await hashPassword(method, password) : password)];
  if (oldPassword === undefined) return [{ operation: 'replace', description, values }];
  // To Active Directory a replace is an administrator's reset, and a delete with an add is a user's own change.
  return [
    { operation: 'delete', description, values: [encode(oldPassword)] },
    { operation: method === 'unicode-pwd' ? 'add' : 'replace', description, values },
  ];
}

/** What goes to the server with the password. */
function stateWrites(rules: AccountRules, account: Account, request: PasswordRequest): Modification[] {
  const { method, mustChange, unlock } = request;
  const way = rules.forcedChange(account, method === 'password-modify');
  return [
    ...(way.kind === 'choice' && mustChange !== undefined ? rules.forcing(mustChange) : []),
    ...((unlock && hasCondition(rules.state(account), 'locked') && rules.unlocking) || []),
  ];
}

function checkRequest(connection: Connection, { method, oldPassword }: PasswordRequest): void {
  const offer = offersOf(connection).find((each) => each.method === method);
  if (!offer) throw inputError('This server does not take a password in this way.', 'Choose another method.');
  if (offer.obstacle) throw inputError(offer.obstacle);
  if (oldPassword !== undefined && isHashMethod(method))
    throw inputError('The old password cannot go with a hash.', 'Leave it out, or choose Password Modify.');
}

export async function withPasswords(
  connection: Connection,
  dns: string[],
  request: PasswordRequest,
  work: Work,
): Promise<Staged<PasswordsStaged>> {
  checkRequest(connection, request);
  const { schema, staging } = connection;
  const rules = rulesOf(connection);
  const { results, skipped } = await readAccounts(connection, dns, work);
  const generated: PasswordsStaged['generated'] = [];
  const added: Step[] = [];
  const reverts = [];
  for (const read of results) {
    const { target, account } = read;
    const { dn } = target.traced;
    const way = rules.forcedChange(account, request.method === 'password-modify');
    if (request.mustChange && way.kind === 'fixed')
      throw inputError(`Nothing was staged, because of ${dn}. ${way.reason}`, 'Leave it out, or demand no change.');
    const password = request.password ?? generatePassword();
    if (request.password === undefined) generated.push({ dn, password });
    const modifications = [...(await passwordWrites(request, password)), ...stateWrites(rules, account, request)];
    const isPasswordModify = request.method === 'password-modify';
    const step = newPasswordStep({ kind: 'modify', dn, modifications, isPasswordModify }, []);
    const touched = touchedAttributes(schema, step);
    const warnings = getsEnabled(rules, read) ? [{ attribute: 'userPassword', message: ENABLES_NOTE }] : undefined;
    added.push({ ...step, warnings, seen: target.onServer ? pickAttributes(schema, target.onServer, touched) : [] });
    reverts.push({
      target,
      edits: (target.onServer ? touched : []).map((description) => ({ kind: 'revert', description }) as const),
    });
    work.report('Preparing passwords', added.length, results.length);
    // Hashing blocks, and Stop must get through.
    await setImmediate();
    if (work.signal.aborted) throw new LkupError(STOPPED);
  }
  const replaced = new Set(
    results.flatMap(({ target }) => target.traced.steps.filter(isPasswordStep).map(({ id }) => id)),
  );
  const kept = stageEdits(staging.steps, reverts).filter(({ id }) => !replaced.has(id));
  return {
    steps: withPasswordsInPlace(connection, rules, [...kept, ...added]),
    outcome: { staged: added.length, skipped, generated },
  };
}

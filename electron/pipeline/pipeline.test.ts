import { expect, test } from 'vitest';
import { ALUMNI, AMELIE, ANDERS, ASA, BASE, GROUPS, HOSTS, ODDITIES, PEOPLE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { startRelay } from '../../e2e/servers/relay.ts';
import { failureOf, forThisTest } from '../directory/directory.test-support.ts';
import { COMPANY_PASSWORD } from '../sample/company.ts';
import { add, change, connectedSession, replace, storedText } from '../session.test-support.ts';

const WEB1 = `cn=web1,${HOSTS}`;
const setOn = (dn, name, value) => `dn: ${dn}\nchangetype: modify\nreplace: ${name}\n${name}: ${value}\n`;
const WITHOUT_ASSERTION = {
  global: ['access to dn.base="" attrs=supportedControl,supportedExtension by * none', 'access to * by * read'],
};
const AS_ASA = { bindDn: ASA, password: COMPANY_PASSWORD };

async function start(options, profile) {
  const server = await forThisTest(startOpenLdap(options));
  const relay = await forThisTest(startRelay(server.port));
  const session = await connectedSession(relay.url, profile);
  /** Has a second writer act just before the first request that holds `text` reaches the server. */
  const before = (text, ldif) => {
    relay.onRequest = (chunk) => {
      if (!chunk.includes(text)) return true;
      relay.onRequest = undefined;
      return server.tools.modify(ldif) ?? true;
    };
  };
  const conflicts = async () => {
    const { reviewId } = await session.review();
    return {
      reviewId,
      list: (await session.call.reviewRows({ reviewId, start: 0, count: 50 })).rows.flatMap((row) => row.conflicts),
    };
  };
  return { ...session, tools: server.tools, relay, before, conflicts };
}

test.each([
  ['mine', ['a@x', 'mine@x']],
  ['theirs', ['a@x', 'b@x', 'theirs@x']],
  ['both', ['a@x', 'mine@x', 'theirs@x']],
])('a conflict shows all three sides, writes nothing, and "%s" settles it', async (choice, expected) => {
  const { tools, edit, apply, conflicts, call } = await start();
  tools.modify(`${setOn(ASA, 'mail', 'a@x')}mail: b@x\n`);
  await edit(ASA, change('mail', 'b@x', 'mine@x'), add('description', 'Lund'));
  tools.modify(`dn: ${ASA}\nchangetype: modify\nadd: mail\nmail: theirs@x\n-\nreplace: title\ntitle: Theirs\n`);
  expect((await apply()).kind).toBe('review-again');
  expect(tools.texts(ASA, 'description')).toEqual([]);
  const { reviewId, list } = await conflicts();
  expect(list.map(({ values }) => values)).toEqual([
    {
      description: 'mail',
      original: ['a@x', 'b@x'],
      theirs: ['a@x', 'b@x', 'theirs@x'],
      mine: ['a@x', 'mine@x'],
      shared: 0,
    },
  ]);
  await call.resolveConflict({ reviewId, choice });
  expect((await apply()).state).toBe('applied');
  expect([tools.texts(ASA, 'mail').sort(), tools.texts(ASA, 'description'), tools.texts(ASA, 'title')]).toEqual([
    expected,
    ['Lund'],
    ['Theirs'],
  ]);
});

test.each([
  ['in a transaction', {}],
  ['one by one', { avoidsTransactions: true }],
])('a writer who comes between the last read and the write is caught by the assertion, %s', async (_, profile) => {
  const { tools, edit, apply, before } = await start({}, profile);
  await edit(ASA, replace('title', 'First try'));
  await edit(ANDERS, replace('title', 'Other'));
  before('First try', setOn(ASA, 'l', 'Another attribute'));
  expect((await apply()).state).toBe('applied');

  await edit(ASA, replace('title', 'Second try'));
  await edit(ANDERS, replace('title', 'Never'));
  before('Second try', setOn(ASA, 'title', 'Theirs'));
  const result = await apply();
  expect(result.review?.conflicts ?? result.failure.kind).toBe(profile.avoidsTransactions ? 'conflict' : 1);
  expect([tools.texts(ASA, 'title'), tools.texts(ANDERS, 'title')]).toEqual([['Theirs'], ['Other']]);
});

test('without the assertion control, each write has a fresh read before it', async () => {
  const { tools, edit, apply, before, review, relay } = await start(WITHOUT_ASSERTION);
  await edit(ANDERS, replace('title', 'First'));
  await edit(ASA, replace('title', 'Second'));
  expect((await review()).manner).toMatch(/^One by one, as the server has no transactions/);
  before('First', setOn(ASA, 'title', 'Theirs'));
  expect(await apply()).toMatchObject({ state: 'partial', applied: 1, failure: { kind: 'conflict' } });
  expect(tools.texts(ASA, 'title')).toEqual(['Theirs']);
  expect(relay.sent.flat().some((chunk) => chunk.includes('1.3.6.1.1.12'))).toBe(false);
});

test('a delete conflicts with any later edit, and with a new child', async () => {
  const { tools, remove, conflicts, call, apply } = await start();
  await remove(HOSTS);
  tools.modify(`${setOn(WEB1, 'description', 'Theirs')}\ndn: cn=new,cn=db1,${HOSTS}\nobjectClass: device\ncn: new\n`);
  const { reviewId, list } = await conflicts();
  expect(list.map(({ message }) => message).sort()).toEqual([
    'Someone else changed description since it was read.',
    'There are entries below it that this set does not delete.',
  ]);
  await call.resolveConflict({ reviewId, choice: 'theirs' });
  expect((await apply()).state).toBe('applied');
  expect(
    tools
      .search(HOSTS, '1.1')
      .map(({ dn }) => dn)
      .sort(),
  ).toEqual([`cn=db1,${HOSTS}`, `cn=new,cn=db1,${HOSTS}`, WEB1, HOSTS]);
});

test('a transaction that fails leaves nothing, and names the change and the reason', async () => {
  const { tools, edit, apply, steps } = await start();
  const original = tools.dump(BASE);
  await edit(ASA, replace('title', 'Fine'));
  await edit(WEB1, add('mail', 'not@allowed'));
  expect(await apply()).toMatchObject({
    state: 'failed',
    stoppedAt: 1,
    failure: { resultCode: 65, serverMessage: expect.stringContaining("'mail' not allowed") },
  });
  expect(tools.dump(BASE)).toEqual(original);
  expect((await steps()).map(({ refusal }) => refusal?.resultCode)).toEqual([undefined, 65]);
});

test('references that refint removed for a failed transaction are put back', async () => {
  const { tools, remove, rename, apply, before, review } = await start();
  await remove(ASA);
  await rename(WEB1, 'cn=taken', HOSTS);
  expect((await review()).isAtomic).toBe(true);
  const original = tools.dump(BASE);
  before('1.3.6.1.1.21.3', `dn: cn=taken,${HOSTS}\nobjectClass: device\ncn: taken\n`);
  expect(await apply()).toMatchObject({
    state: 'failed',
    failure: { resultCode: 68 },
    note: expect.stringContaining('lkup put back'),
  });
  expect(tools.dump(BASE).filter((line) => !line.startsWith('cn=taken'))).toEqual(original);
});

test.each([
  ['a move', ({ rename }) => rename(WEB1, 'cn=web1', ALUMNI), /a move inside/],
  ['a subtree delete', ({ remove }) => remove(HOSTS), /last child/],
  [
    'a rename of entries that refer to each other',
    ({ rename }) => rename(PEOPLE, 'ou=Staff', BASE),
    /would miss references/,
  ],
])('%s stays out of a transaction, and is tried as a dry run first', async (_, stage, cause) => {
  const session = await start();
  const original = session.tools.dump(BASE);
  await stage(session);
  await session.rename(`cn=staff,${GROUPS}`, 'mail=not@allowed', GROUPS);
  expect(await session.review()).toMatchObject({ isAtomic: false, manner: expect.stringMatching(cause) });
  expect((await session.apply()).state).toBe('failed');
  expect(session.tools.dump(BASE)).toEqual(original);
});

test('one by one, it stops at the first refusal; the user can roll back, or go on', async () => {
  const { tools, edit, apply, call, steps } = await start({}, { avoidsTransactions: true });
  const original = tools.dump(BASE);
  await edit(ASA, replace('title', 'One'));
  await edit(WEB1, add('mail', 'not@allowed'));
  await edit(ANDERS, replace('title', 'Three'));
  const { id: setId } = await apply();
  expect((await call.historyRows({ setId, start: 0, count: 9 })).rows.map(({ outcome }) => outcome)).toEqual([
    'applied',
    'refused',
    'unsent',
  ]);
  expect([tools.texts(ASA, 'title'), await steps()]).toMatchObject([['One'], [{ dn: WEB1 }, { dn: ANDERS }]]);

  await call.rollBack({ setId });
  expect([tools.dump(BASE), (await steps()).length]).toEqual([original, 3]);
  await call.stageRest({ setId: (await apply()).id });
  expect((await apply()).state).toBe('applied');
  expect([tools.texts(ASA, 'title'), tools.texts(ANDERS, 'title')]).toEqual([['One'], ['Three']]);
});

test('the first use of an attribute is neither rehearsed as an add nor put in a transaction', async () => {
  const { tools, call, edit, review, apply } = await start();
  const dn = await call.stageNewEntry({
    rdn: 'cn=first',
    parent: HOSTS,
    attributes: [add('objectClass', 'device'), add('cn', 'first'), add('l', 'Lund')],
  });
  await edit(ASA, replace('title', 'Other'));
  const { reviewId, manner } = await review();
  expect(manner).toContain('no entry has l yet');
  expect(await call.dryRun({ reviewId })).toEqual({ byServer: 1, locally: 1, refusals: 0 });
  await apply();
  expect(tools.texts(dn, 'l')).toEqual(['Lund']);
});

test.each([[{}], [{ avoidsTransactions: true }]])(
  'memberOf follows a guarded edit of a group, with %j',
  async (profile) => {
    const { tools, edit, apply } = await start({}, profile);
    await edit(`cn=on-call,${GROUPS}`, add('member', AMELIE));
    await edit(ASA, replace('title', 'Other'));
    await apply();
    expect(tools.texts(AMELIE, 'memberOf')).toContain(`cn=on-call,${GROUPS}`);
  },
);

test('a dry run writes nothing, and says who checked what', async () => {
  const { tools, edit, rename, remove, review, call, steps } = await start();
  const original = tools.dump(BASE, '*', '+');
  await edit(WEB1, add('mail', 'not@allowed'));
  await edit(ASA, replace('title', 'Fine'));
  await rename(ASA, 'uid=asa', PEOPLE);
  await remove(AMELIE);
  expect(await call.dryRun({ reviewId: (await review()).reviewId })).toEqual({ byServer: 3, locally: 1, refusals: 1 });
  expect((await steps())[0].refusal.resultCode).toBe(65);
  expect(tools.dump(BASE, '*', '+')).toEqual(original);
});

test('undo of a subtree delete brings back entries, hashes, memberships and managers', async () => {
  const { tools, remove, apply, undo, review } = await start();
  tools.modify(`dn: cn=Boss,${ODDITIES}\nobjectClass: inetOrgPerson\ncn: Boss\nsn: B\nmanager: ${ASA}\n`);
  for (const cn of ['engineering', 'sales', 'support', 'finance', 'design', 'on-call', 'vpn-users']) {
    tools.modify(`dn: cn=${cn},${GROUPS}\nchangetype: modify\nadd: member\nmember: cn=Boss,${ODDITIES}\n`);
  }
  const original = tools.dump(BASE, '*', 'memberOf');
  await remove(PEOPLE);
  expect((await review()).losses).toEqual([expect.stringContaining('new server-assigned id')]);
  const set = await apply();
  expect([tools.texts(`cn=sales,${GROUPS}`, 'member').length, tools.texts(`cn=Boss,${ODDITIES}`, 'manager')]).toEqual([
    1,
    [],
  ]);
  expect((await undo(set)).state).toBe('applied');
  expect(tools.dump(BASE, '*', 'memberOf')).toEqual(original);
});

test('undo takes later changes by others for conflicts, but not those of other attributes', async () => {
  const { tools, edit, apply, call, conflicts } = await start();
  await edit(ASA, replace('title', 'Mine'), replace('l', 'Mine'));
  await edit(ANDERS, replace('userPassword', 'new-password'));
  const dn = await call.stageNewEntry({
    rdn: 'cn=new',
    parent: HOSTS,
    attributes: [add('objectClass', 'device'), add('cn', 'new')],
  });
  const set = await apply();
  tools.modify(
    [
      setOn(ASA, 'title', 'Theirs'),
      setOn(ASA, 'sn', 'Theirs'),
      setOn(dn, 'l', 'Theirs'),
      setOn(ANDERS, 'userPassword', 'theirs'),
    ].join('\n'),
  );
  await call.stageUndo({ setId: set.id });
  expect((await conflicts()).list.map(({ values }) => values.description)).toEqual(['l', 'userPassword', 'title']);
});

test('what cannot be read is named before Apply, and undo leaves it alone', async () => {
  const access = [
    `access to attrs=userPassword by dn.exact="${ASA}" =wx by anonymous auth`,
    `access to * by dn.exact="${ASA}" write by * read`,
  ];
  const { tools, edit, remove, review, apply, undo } = await start({ access }, AS_ASA);
  await edit(ANDERS, replace('userPassword', '{SSHA}bmV3'), replace('l', 'Was absent'));
  await remove(AMELIE);
  expect((await review()).losses).toContain('Values of userPassword cannot be restored: you may not read them.');
  await undo(await apply());
  expect([tools.texts(ANDERS, 'userPassword'), tools.texts(ANDERS, 'l'), tools.texts(AMELIE, 'sn')]).toEqual([
    ['{SSHA}bmV3'],
    [],
    ['Dubois'],
  ]);
});

test('no clear-text password reaches the disk, the log or an export, and undo restores the old hash', async () => {
  const { tools, edit, remove, apply, call, review, undo, home } = await start();
  const hash = tools.texts(ASA, 'userPassword');
  tools.modify(setOn(AMELIE, 'userPassword', 'hunter2-old'));
  await edit(ASA, replace('userPassword', 'hunter2-new'));
  await remove(AMELIE);
  const texts = [storedText(home), await call.previewLdif()];
  expect((await review()).losses.join()).toContain(
    'Old values of userPassword cannot be restored: they are in clear text',
  );
  const set = await apply();
  expect(tools.texts(ASA, 'userPassword')).toEqual(['hunter2-new']);
  for (const direction of ['forward', 'reverse']) texts.push(await call.historyLdif({ setId: set.id, direction }));
  for (const { id, verb } of (await call.logRows({ start: 0, count: 1000 })).rows)
    if (verb !== 'commit') texts.push(await call.logCommand({ operationId: id }));
  expect((await undo(set)).state).toBe('applied');
  expect([...texts, storedText(home)].join()).not.toMatch(/hunter2|\bsecret\b/);
  expect([storedText(home).includes(hash[0]), tools.texts(ASA, 'userPassword')]).toEqual([true, hash]);
});

test('a profile can keep hashes out of history', async () => {
  const { remove, review, apply, home } = await start({}, { forgetsHashes: true });
  await remove(AMELIE);
  expect((await review()).losses.join()).toContain('keep no password in history');
  const staged = storedText(home);
  await apply();
  expect(staged + storedText(home)).toMatch(/^(?!.*\{SSHA\}).*Dubois/s);
});

test('a read-only profile stages and sends nothing, and production wants its name', async () => {
  const { edit, app, tools } = await start({}, { isReadOnly: true });
  expect((await failureOf(edit(ASA, add('l', 'x')))).message).toContain('read-only');
  expect((await failureOf(app.connection('test').directory.apply({ kind: 'delete', dn: AMELIE }))).message).toContain(
    'read-only',
  );
  expect(tools.read(AMELIE)).toBeDefined();

  const production = await start({}, { isProduction: true });
  await production.edit(ASA, add('l', 'x'));
  expect((await failureOf(production.apply())).message).toContain('Type "Test"');
  expect((await production.apply({ confirmation: 'Test' })).state).toBe('applied');
});

test('only the set that was reviewed is applied', async () => {
  const { edit, review, call } = await start();
  await edit(ASA, add('l', 'Reviewed'));
  const { reviewId } = await review();
  await edit(ANDERS, add('l', 'Not reviewed'));
  expect((await failureOf(call.applyChanges({ reviewId }))).message).toContain('have changed since this review');
});

test('dropping the copy of a move by copy keeps the original', async () => {
  const { call, tools, conflicts, steps } = await start();
  await call.stageMove({ selection: { dns: [WEB1] }, newParent: ALUMNI, byCopy: true });
  expect((await steps()).map(({ kind }) => kind)).toEqual(['add', 'delete']);
  tools.modify(`dn: cn=web1,${ALUMNI}\nobjectClass: device\n`);
  await call.resolveConflict({ reviewId: (await conflicts()).reviewId, choice: 'theirs' });
  expect(await steps()).toEqual([]);
});

test('a set of which only a part was undone can still be undone', async () => {
  const { call, edit, apply, steps } = await start();
  for (const dn of [ASA, ANDERS]) await edit(dn, replace('title', 'Wrong'));
  const { id } = await apply();
  await call.stageUndo({ setId: id });
  await call.revertStep({ stepId: (await steps())[0].id });
  await apply();
  expect((await call.listHistory({ text: '' })).sets.map(({ undoneBy }) => undoneBy)).toEqual([undefined, undefined]);
});

import { expect, test } from '../pages/fixtures.ts';
import { EVERY_SERVER, SAMBA } from '../servers/every-server.ts';
import { ASA, BASE, ODDITIES, PEOPLE } from '../servers/names.ts';
import { startRelay } from '../servers/relay.ts';

const rdnOf = (dn) => dn.split(',')[0];
const SORTING = { global: ['moduleload sssvlv.so'], database: ['overlay sssvlv'] };

for (const choice of EVERY_SERVER) {
  test(`browses, searches, edits and undoes on ${choice.name}`, async ({ connectOn }) => {
    const { lkup, server } = await connectOn(choice, SORTING);
    const { people, asa, anders, amelie } = choice.team;
    await lkup.expandToEnd(rdnOf(people));
    await lkup.item(rdnOf(asa)).click();
    await expect(lkup.title).toHaveText('Asa Bergstrom');
    await expect(lkup.tree).not.toContainText('another server');
    await lkup.stageValue('title', 'Engineer', 'Staff engineer');
    await lkup.addAttribute('description', 'Från Lund');
    await lkup.apply();
    expect(['title', 'description'].flatMap((name) => server.tools.texts(asa, name))).toEqual([
      'Staff engineer',
      'Från Lund',
    ]);

    await lkup.menu(lkup.button('More', lkup.row('sn', 'Bergstrom')), 'Compare a value…');
    await lkup.field('Value').fill('BERGSTROM');
    await lkup.button('Compare', lkup.dialog).click();
    await expect(lkup.dialog).toContainText('True: sn has this value.');
    await lkup.field('Value').fill('Jensen');
    await lkup.button('Compare', lkup.dialog).click();
    await expect(lkup.dialog).toContainText('False: sn does not have this value.');
    await lkup.submit('Cancel');

    await lkup.button(/^Search options/).click();
    await lkup.page.getByLabel('Sort on the server').fill('-sn');
    await lkup.page.getByLabel('Controls').fill('1.3.6.1.4.1.32473.9');
    await lkup.page.keyboard.press('Escape');
    await lkup.search('(sn=*)');
    await expect(lkup.view).toContainText('3 entries, complete');
    await expect(lkup.results.getByRole('button', { name: /^cn=/i })).toHaveText([anders, amelie, asa].map(rdnOf));

    await lkup.changes.getByRole('tab', { name: 'History' }).click();
    await lkup.button(/Asa Bergstrom/, lkup.changes).click();
    await lkup.button('Undo', lkup.changes).click();
    await lkup.confirmApply();
    await expect
      .poll(() => ['title', 'description'].flatMap((name) => server.tools.texts(asa, name)))
      .toEqual(['Engineer']);
  });
}

test('lists and restores a deleted object on Samba AD', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(SAMBA);
  const { base, amelie } = SAMBA.team;
  const sid = server.tools.read(amelie, 'objectSid').attributes;
  server.tools.modify(`dn: ${amelie}\nchangetype: delete\n`);
  await lkup.menu(lkup.item(base), 'Deleted objects', 'right');
  await lkup.button('CN=Amelie Dubois (deleted)', lkup.results).click();
  await expect(lkup.title).toHaveText('Amelie Dubois');
  await expect(lkup.button('Add attribute')).toBeDisabled();
  await lkup.button('Restore…', lkup.view).click();
  await lkup.submit('Stage');
  await lkup.review(1);
  await expect(lkup.dialog).toContainText('without a password');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  expect(server.tools.read(amelie, 'objectSid').attributes).toEqual(sid);
});

test('shows, edits and follows referrals and aliases, and ends a loop', async ({ lkup, server, startServer }) => {
  const other = await startServer();
  const relay = await startRelay(other.port);
  const referral = (ou, url) =>
    `dn: ou=${ou},${BASE}\nobjectClass: referral\nobjectClass: extensibleObject\nou: ${ou}\nref: ${url}\n\n`;
  server.tools.modify(
    referral('Away', `${relay.url}/ou=Nowhere,${BASE}`) + referral('Loop', `${relay.url}/ou=Loop,${BASE}`),
    '-M',
  );
  other.tools.modify(referral('Loop', `${server.url}/ou=Loop,${BASE}`), '-M');
  const follow = () =>
    lkup
      .button(/^Follow /, lkup.view)
      .first()
      .click();
  const goBack = async () => {
    await lkup.button(/^Server: /).click();
    await lkup.page
      .getByRole('menuitem', { name: /Staging/ })
      .first()
      .click();
  };

  await lkup.open(`uid=shortcut,${ODDITIES}`);
  await lkup.button(ASA, lkup.view.getByRole('status').filter({ hasText: 'This is an alias' })).click();
  await expect(lkup.title).toHaveText('Åsa Bergström');

  await lkup.open(`ou=Away,${BASE}`);
  await expect(lkup.item('ou=Away')).toBeVisible();
  await lkup.editValue('ref', 'Nowhere', `${relay.url}/${PEOPLE}`);
  await lkup.apply();
  await expect(lkup.button(`Follow ${relay.url}/${PEOPLE}`)).toBeVisible();
  await lkup.search(`uid=abergstrom,ou=Away,${BASE}`);
  await expect(lkup.view).toContainText('This entry is held by another server.');
  await follow();
  await expect(lkup.dialog).toContainText('anonymously');
  expect(relay.sent).toEqual([]);
  await lkup.submit('Connect');
  await expect(lkup.title).toHaveText('Åsa Bergström');

  await goBack();
  await lkup.search('(uid=ajensen)');
  await expect(lkup.view).toContainText('1 entry, 2 referrals not followed');
  await lkup.button(/^Follow .*ou=People/, lkup.view).click();
  await expect(lkup.view).toContainText('1 entry, complete');

  await goBack();
  await lkup.open(`ou=Loop,${BASE}`);
  await follow();
  await expect(lkup.page.getByRole('alert')).toContainText(
    `go round in a circle: ${server.url} → ${relay.url} → ${server.url}`,
  );
  expect(Buffer.concat(relay.sent.flat()).includes('cn=admin')).toBe(false);
  relay.close();
});

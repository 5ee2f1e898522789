import { expect, test } from '../pages/fixtures.ts';
import { OPENLDAP, SAMBA } from '../servers/every-server.ts';
import { LOCKOUT_LDIF, WITH_PPOLICY } from '../servers/password-policies.ts';
import { TEAM_PASSWORD } from '../servers/team.ts';

const barOf = (lkup) => lkup.view.getByRole('region', { name: 'Account' });

async function verify(lkup, password, verdict) {
  await lkup.field('Password').fill(password);
  await lkup.field('Password').press('Enter');
  await expect(lkup.dialog).toContainText(verdict);
}

test('a password is verified and changed, and an account unlocked and disabled', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(OPENLDAP, WITH_PPOLICY);
  const { asa, anders, amelie } = OPENLDAP.team;
  const bar = barOf(lkup);
  server.tools.modify(LOCKOUT_LDIF.openldap);
  await lkup.open(asa);
  await expect(bar).toContainText('Enabled');

  await lkup.button('Verify', lkup.attribute('userPassword')).click();
  await verify(lkup, '', 'The password is empty.');
  await verify(lkup, TEAM_PASSWORD, 'The password is right.');
  await verify(lkup, 'wrong', 'did not accept');
  await verify(lkup, 'wrong again', 'did not accept');
  await verify(lkup, TEAM_PASSWORD, 'The account is locked or disabled');
  await lkup.submit('Cancel');
  await expect(bar).toContainText(/Locked since .+, until /);
  await lkup.button('Unlock', bar).click();
  await expect(bar).toContainText('Locked ends when applied');

  await lkup.button('Change', lkup.attribute('userPassword')).click();
  await lkup.field('New password').fill('Typed-s3cret');
  await lkup.field('Repeat it').fill('Typed-s3cert');
  await expect(lkup.dialog).toContainText('would travel in clear');
  await lkup.button('Stage', lkup.dialog).click();
  await expect(lkup.dialog).toContainText('The two passwords differ.');
  await lkup.field('Repeat it').fill('Typed-s3cret');
  await lkup.choose('Method', 'SHA-512 crypt', lkup.dialog);
  await lkup.submit('Stage');
  await expect(lkup.changes).toContainText('set a new password (hashed with CRYPT)');
  await lkup.apply(2);
  expect(server.tools.bind(asa, 'Typed-s3cret')).toBe(0);
  await expect(bar).toContainText('Enabled');

  await lkup.searchToEnd('(objectClass=inetOrgPerson)');
  const row = (name) => lkup.results.getByRole('gridcell', { name, exact: true }).first();
  await row('Anders Jensen').click({ modifiers: ['ControlOrMeta'] });
  await row('Amelie Dubois').click({ modifiers: ['ControlOrMeta'] });
  await lkup.menu(row('Amelie Dubois'), 'Reset password…', 'right');
  await expect(lkup.dialog).toContainText('Reset the passwords of 2 accounts');
  await lkup.submit('Stage');
  await lkup.submit('Cancel');
  await lkup.expectNothingStaged();
  await lkup.menu(row('Amelie Dubois'), 'Reset password…', 'right');
  await lkup.submit('Stage');
  await lkup.button('Copy', lkup.dialog).click();
  await expect.poll(() => lkup.app.clipboard()).toContain(anders);
  const passwords = (await lkup.app.clipboard()).trim().split('\n');
  await lkup.submit('Done');
  await lkup.apply(2);
  expect(passwords.map((line) => server.tools.bind(...line.split('\t').reverse()))).toEqual([0, 0]);

  await lkup.menu(row('Amelie Dubois'), 'Unlock, enable or disable…', 'right');
  await lkup.button('Stage', lkup.dialog).click();
  await expect(lkup.dialog).toContainText('This applies to none of the 2 entries.');
  await lkup.choose('Action', 'Disable', lkup.dialog);
  await lkup.submit('Stage');
  await lkup.apply(2);
  expect(passwords.map((line) => server.tools.bind(...line.split('\t').reverse()))).toEqual([49, 49]);
  await lkup.open(amelie);
  await expect(bar).toContainText('Disabled');
});

test('an account of Active Directory is reset, unlocked and enabled', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(SAMBA);
  const { asa } = SAMBA.team;
  const bar = barOf(lkup);
  server.tools.modify(LOCKOUT_LDIF.samba);
  server.tools.modify(`dn: ${asa}\nchangetype: modify\nreplace: userAccountControl\nuserAccountControl: 514\n`);
  for (const password of ['wrong', 'again']) server.tools.bind(asa, password);
  await lkup.open(asa);
  await expect(bar).toContainText(/Disabled.*Locked since/);
  await lkup.button('Enable', bar).click();
  await expect(lkup.changes).toContainText('enable the account');
  await lkup.button('Reset password', bar).click();
  await lkup.button('Generate', lkup.dialog).click();
  const password = await lkup.field('New password').inputValue();
  await lkup.button('Copy it', lkup.dialog).click();
  await expect.poll(() => lkup.app.clipboard()).toBe(password);
  await lkup.field('Must be changed at the next sign-in').check();
  await expect(lkup.field('Unlock too')).toBeChecked();
  await lkup.submit('Stage');
  await expect(lkup.changes).toContainText('set a new password');
  await lkup.review(2);
  await expect(lkup.dialog).toContainText('undo cannot bring back the old password');
  await lkup.confirmApply();
  await lkup.expectNothingStaged();
  await expect(bar.getByRole('listitem')).toHaveText(['Must change password']);
  await lkup.button('Verify password', bar).click();
  await verify(lkup, password, 'The password must be changed');
  await lkup.submit('Cancel');

  await lkup.menu(lkup.button('Entry actions'), 'like this');
  await expect(lkup.field('userPrincipalName')).toHaveValue('');
  await expect(lkup.field('userAccountControl')).toHaveValue('514');
  await lkup.dialog.getByRole('textbox', { name: 'cn', exact: true }).fill('Newcomer');
  await lkup.field('sAMAccountName').fill('newcomer');
  await lkup.field('Add an attribute').fill('unicodePwd');
  await lkup.page.getByRole('option', { name: /^unicodePwd/ }).click();
  await lkup.field('unicodePwd').fill('Typed-s3cret');
  await lkup.submit('Stage');
  await expect(lkup.title).toHaveText('Newcomer');
  await lkup.menu(lkup.button('Entry actions'), 'Unlock, enable or disable…');
  await lkup.choose('Action', 'Enable', lkup.dialog);
  await lkup.submit('Stage');
  await lkup.apply(2);
  expect(server.tools.bind('newcomer@ad.example.test', 'Typed-s3cret')).toBe(0);
});

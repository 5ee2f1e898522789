import { expect, test } from '../pages/fixtures.ts';
import { OPENLDAP, SAMBA } from '../servers/every-server.ts';

async function pick(lkup, label, typed, name) {
  await lkup.field(label).fill(typed);
  await lkup.page.getByRole('option', { name }).first().click();
  await expect(lkup.dialog.getByRole('list', { name: `Chosen: ${label}` })).toContainText(name);
}

test('onboards a user on Samba from the tree, and stops at Apply when the logon name is taken', async ({
  connectOn,
}) => {
  const { lkup, server } = await connectOn(SAMBA);
  const { team } = SAMBA;
  await lkup.menu(lkup.item('OU=Alumni'), 'New', 'right', true);
  await lkup.page.getByRole('menuitem', { name: 'AD user…' }).click();
  await lkup.field('First name').fill('Noor');
  await lkup.field('Last name').fill('Haddad');
  await lkup.field('Logon name').fill('ajensen');
  await expect(lkup.field('Logon name')).toHaveAccessibleDescription(
    `Logon name “ajensen” is taken by ${team.anders}.`,
  );
  await lkup.field('Logon name').fill('nhaddad');
  await expect(lkup.field('Principal name')).toHaveValue('nhaddad@ad.example.test');
  await pick(lkup, 'Groups', 'eng', 'engineering');
  await pick(lkup, 'Groups', 'backup', 'Backup Operators');
  await lkup.field('Password').fill('First-passw0rd');
  await lkup.submit('Stage');

  const [dn, rival] = [`CN=Noor Haddad,${team.alumni}`, `CN=Rival,${team.people}`];
  await lkup.review(5);
  server.tools.modify(team.personLdif(rival, 'nhaddad'));
  await lkup.confirmApply();
  await expect(lkup.dialog).toContainText(`sAMAccountName “nhaddad” is taken by ${rival}`);
  expect(server.tools.read(dn)).toBeUndefined();
  await lkup.submit('Cancel');
  server.tools.modify(`dn: ${rival}\nchangetype: delete\n`);
  await lkup.apply(5);
  expect(server.tools.bind(dn, 'First-passw0rd')).toBe(0);
  expect(server.tools.texts(dn, 'memberOf')).toHaveLength(2);
});

test('fills in a form, then makes, shares and deletes a type, and imports rows with it', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(OPENLDAP);
  const { page } = lkup;
  const { team } = OPENLDAP;
  server.tools.modify(
    `${team.groupLdif(`cn=on-call,${team.groups}`, [team.asa])}dn: cn=staff,${team.groups}\nobjectClass: posixGroup\ncn: staff\ngidNumber: 500\n`,
  );
  await lkup.menu(lkup.button('New'), 'New POSIX account…');
  await expect(lkup.field('User number')).toHaveValue(/^\d+$/);
  await lkup.button('Stage', lkup.dialog).click();
  await expect(lkup.field('Last name')).toBeFocused();
  await expect(lkup.field('Last name')).toHaveAccessibleDescription('Last name is required.');
  await lkup.field('Last name').fill('Haddad');
  await lkup.field('First name').fill('Noor');
  await expect(lkup.field('Full name')).toHaveValue('Noor Haddad');
  await lkup.field('Full name').fill('N. Haddad');
  await lkup.field('First name').fill('Nora');
  await expect(lkup.field('Full name')).toHaveValue('N. Haddad');
  await lkup.field('Login').fill('no or');
  await expect(lkup.field('Login')).toHaveAccessibleDescription(/does not match the pattern/);
  await lkup.field('Login').fill('noor');
  await lkup.field('Group number').fill('sta');
  await page.getByRole('option', { name: '500 staff' }).click();
  await expect(lkup.field('Group number')).toHaveValue('500');
  await lkup.field('Email').fill('noor@example.com');
  await lkup.button('Add a value to Email').click();
  await lkup.field('Email 2').fill('nora@example.com');
  await pick(lkup, 'Groups', 'eng', 'engineering');
  await lkup.field('Groups').fill('on-call');
  await lkup.field('Groups').press('Enter');
  await expect(lkup.dialog.getByRole('list', { name: 'Chosen: Groups' })).toContainText('on-call');
  await lkup.button('Generate', lkup.dialog).click();
  await expect(lkup.field('New DN')).toHaveText('uid=noor,ou=People,dc=example,dc=com');
  await lkup.submit('Stage');
  await expect(lkup.view).toContainText('This entry is staged');
  await lkup.button('Rename', lkup.view).click();
  await lkup.field('Value').fill('nhaddad');
  await lkup.submit('Stage');
  await lkup.apply(4);
  await expect(lkup.attribute('uid')).toContainText('nhaddad');
  await expect(lkup.view).toContainText('nora@example.com');
  await expect(lkup.view).toContainText('on-call');
  await lkup.menu(lkup.button('Types'), 'All Persons');
  await expect(lkup.results.getByRole('columnheader')).toContainText(['First name', 'Last name', 'Login']);

  await lkup.sidePane('Directory');
  await lkup.open(team.asa);
  await lkup.menu(lkup.item('cn=Asa Bergstrom'), 'Make an entry type from this…', 'right');
  await lkup.field('Name').fill('Contractor');
  await lkup.field('Plural').fill('Contractors');
  await lkup.field('Base').fill(team.alumni);
  await lkup.field('Add a field').fill('employeeNumber');
  await lkup.field('Add a field').press('Enter');
  await lkup.field('Label of employeeNumber').fill('Badge');
  await lkup.field('Default of employeeNumber').fill('next free from 700');
  await lkup.choose('Unique of employeeNumber', 'Yes');
  await lkup.field('Default of cn').fill('{surname}');
  await lkup.button('Add a relation').click();
  await lkup.field('Label of relation 1').fill('Sponsor');
  await lkup.field('Attribute of relation 1').fill('secretary');
  await lkup.button('Save', lkup.dialog).click();
  await expect(lkup.dialog).toContainText("has {surname}, which is not another field's attribute");
  await lkup.field('Default of cn').fill('{sn} (external)');
  await lkup.submit('Save');
  await expect(lkup.view.getByRole('region', { name: 'Contractor' })).toContainText('next free from 700');

  await lkup.button('Generate TypeScript model').click();
  await expect(lkup.dialog).toContainText('Contractor');
  await lkup.submit('Cancel');

  const shared = `${await lkup.app.savedBy(() => lkup.menu(lkup.button('Type actions'), 'Export…'))}`;
  await lkup.menu(lkup.button('Type actions'), 'Delete…');
  await lkup.submit('Delete');
  await expect(lkup.view.getByRole('option', { name: 'Contractor' })).toBeHidden();
  await lkup.giveFile(lkup.button('Import'), 'types.json', Buffer.from(shared.replace('dc=example', 'dc=elsewhere')));
  await expect(lkup.dialog).toContainText(`is not in this directory, so it gets ${team.alumni}`);
  await lkup.submit('Import 1 type');

  await lkup.button('Files').click();
  const csv = Buffer.from('Last name,Login,Badge,Sponsor\nOkafor,cokafor,,\nLindqvist,mlind,,nhaddad\n');
  await lkup.giveFile(page.getByRole('menuitem', { name: 'Import…' }), 'rows.csv', csv);
  await lkup.choose('Entry type', 'Contractor');
  await expect(lkup.field('Attribute for Badge')).toHaveValue('employeeNumber');
  await lkup.button('Preview', lkup.dialog).click();
  await lkup.submit('Stage 2 changes');
  await lkup.apply(2);
  expect(server.tools.texts(`cn=Lindqvist (external),${team.alumni}`, 'employeeNumber')).toEqual(['701']);
  expect(server.tools.texts(`cn=Lindqvist (external),${team.alumni}`, 'secretary')).toEqual([
    `uid=nhaddad,${team.people}`,
  ]);

  await lkup.button('New type').click();
  await lkup.field('Classes').fill('device ipHost');
  await lkup.submit('Continue');
  await expect(lkup.field('Required of ipHostNumber')).toBeChecked();
  await lkup.submit('Save');
  await page.keyboard.press('ControlOrMeta+K');
  await page.getByRole('menuitem', { name: 'New device…' }).click();
  await expect(lkup.field('ipHostNumber')).toBeVisible();
});

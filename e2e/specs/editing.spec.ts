import { expect, test } from '../pages/fixtures.ts';
import { ALUMNI, AMELIE, ASA, ODDITIES, PEOPLE } from '../servers/names.ts';

test('stages each kind of edit, reverts one alone, previews and applies', async ({ lkup, server }) => {
  await lkup.search('(uid=abergstrom)');
  await lkup.button(/abergstrom/, lkup.results).click();
  await lkup.stageValue('title', 'Engineer', 'Staff engineer');
  await lkup.stageValue('givenName', 'Åsa', 'Mistake');
  await lkup.button('Add a value', lkup.attribute('mail')).click();
  await lkup.staging(() => lkup.typeValue('mail', 'asa@example.com'));
  await lkup.clickToStage('Remove', lkup.attribute('loginShell'));
  await lkup.clickToStage('Remove', lkup.attribute('manager'));
  await lkup.menu(lkup.button('More', lkup.attribute('ou')), 'Replace all values');
  await lkup.field('Value 1').fill('research');
  await lkup.button('Another value').click();
  await lkup.field('Value 2').fill('labs');
  await lkup.submit('Stage');
  await lkup.button('Add attribute').click();
  await lkup.field('Attribute').pressSequentially('Number');
  await expect(lkup.page.getByRole('option', { name: 'ipHostNumber' })).toHaveCount(0);
  await lkup.page.getByRole('option', { name: 'roomNumber' }).click();
  await lkup.field('Value 1').fill('12');
  await lkup.submit('Stage');

  await expect(lkup.attribute('title').getByRole('deletion')).toHaveText('Engineer');
  await expect(lkup.attribute('title').getByRole('insertion')).toHaveText('Staff engineer');
  await lkup.clickToStage('Revert', lkup.attribute('givenName'));
  await lkup.clickToStage(/^Revert manager/, lkup.changes);
  await expect(lkup.changes).not.toContainText(/givenName|manager/);
  await expect(lkup.page.getByRole('tree', { name: 'Result tree' })).toContainText('edited');
  await lkup.button('LDIF').click();
  await expect(lkup.dialog.locator('pre')).toContainText(
    'delete: title\ntitle: Engineer\n-\nadd: title\ntitle: Staff engineer\n-',
  );
  await lkup.submit('Close');

  const before = server.tools.read(ASA).attributes;
  expect(before.title.map(String)).toEqual(['Engineer']);
  await lkup.apply();
  const values = (...texts) => texts.map((text) => Buffer.from(text));
  expect(server.tools.read(ASA).attributes).toEqual({
    ...before,
    title: values('Staff engineer'),
    mail: values('asa.bergstrom@example.com', 'asa@example.com'),
    loginShell: undefined,
    ou: values('research', 'labs'),
    roomNumber: values('12'),
  });
  await expect(lkup.attribute('title')).toHaveText('titleStaff engineer');
  await lkup.page.getByRole('tab', { name: '(uid=abergstrom)' }).click();
  await expect(lkup.results).toContainText('Staff engineer');
});

test('warns by the schema, and after a refusal the edits are still there', async ({ lkup, server }) => {
  await lkup.open(ASA);
  await lkup.stageValue('uidNumber', '10000', 'many');
  await expect(lkup.attribute('uidNumber')).toContainText('must be a whole number');
  await lkup.button('Add a value', lkup.attribute('sn')).click();
  await lkup.typeValue('sn', 'BERGSTRÖM');
  await expect(lkup.attribute('sn').getByRole('alert')).toContainText('already has this value');
  await lkup.typeValue('sn', 'Berg');
  await expect(lkup.changes).toContainText('+ sn: Berg');
  await lkup.startApply(1);
  await expect(lkup.dialog.getByRole('heading')).toHaveText('Nothing applied');
  await lkup.submit('Close');
  await expect(lkup.changes.getByRole('alert')).toContainText('uidNumber: value #0 invalid per syntax');
  await expect(lkup.changes).toContainText('+ sn: Berg');
  expect(server.tools.texts(ASA, 'sn')).toEqual(['Bergström']);

  await lkup.stageValue('uidNumber', 'many', '42');
  await expect(lkup.changes).toContainText('+ uidNumber: 42');
  await lkup.apply();
  expect([server.tools.texts(ASA, 'sn'), server.tools.texts(ASA, 'uidNumber')]).toEqual([
    ['Bergström', 'Berg'],
    ['42'],
  ]);
});

test('adds and removes an object class, and discards', async ({ lkup, server }) => {
  await lkup.open(ASA);
  await lkup.button('Add a class').click();
  await lkup.field('Class').fill('ipHost');
  await lkup.submit('Stage');
  await expect(lkup.attribute('ipHostNumber')).toContainText('ipHost requires ipHostNumber');
  await lkup.button('Add a value', lkup.attribute('ipHostNumber')).click();
  await lkup.typeValue('ipHostNumber', '192.0.2.9');
  await expect(lkup.changes).toContainText('192.0.2.9');
  await lkup.apply();
  expect(server.tools.texts(ASA, 'objectClass')).toContain('ipHost');

  await lkup.button('Remove class posixAccount').click();
  await expect(lkup.changes).toContainText('No class of this entry allows uidNumber');
  await lkup.button('Discard').click();
  await lkup.submit('Discard');
  await lkup.expectNothingStaged();
  await lkup.clickToStage('Remove class ipHost', lkup.view);
  await lkup.clickToStage('Remove', lkup.attribute('ipHostNumber'));
  await expect(lkup.changes).toContainText('− ipHostNumber');
  await lkup.apply();
  expect(server.tools.texts(ASA, 'objectClass')).toEqual(['inetOrgPerson', 'posixAccount']);
});

test('editing the naming value offers a rename, escaped for the user', async ({ lkup, server }) => {
  await lkup.open(`cn=Markup,${ODDITIES}`);
  await lkup.editValue('cn', 'Markup', 'Åsa, R+D');
  const renamed = `cn=Åsa\\, R\\+D,${ODDITIES}`;
  await expect(lkup.field('New DN')).toHaveText(renamed);
  await lkup.submit('Stage');
  await expect(lkup.item('cn=Markup')).toContainText('renamed');
  await lkup.apply();
  expect(server.tools.texts(renamed, 'cn')).toEqual(['Åsa, R+D']);
  await expect(lkup.title).toHaveText('Åsa, R+D');
  await expect(lkup.item('cn=Markup')).toHaveCount(0);
  await expect(lkup.tree.getByRole('treeitem', { selected: true })).toHaveText('cn=Åsa, R+D');
});

test('moves an entry under a multi-valued name, and keeps a required old value', async ({ lkup, server }) => {
  await lkup.open(`cn=Languages,${ODDITIES}`);
  await lkup.button('Rename').click();
  await expect(lkup.field('Delete old RDN')).toBeChecked();
  await lkup.field('Attribute').fill('uid');
  await lkup.field('Value').fill('lang');
  await expect(lkup.dialog).toContainText('The old value is kept, because cn is required');
  await lkup.button('Add a part to the name').click();
  await lkup.field('Attribute 2').fill('sn');
  await lkup.field('Value 2').fill('Odd');
  await lkup.field('Parent').fill('Alumni');
  await expect(lkup.dialog.getByRole('alert')).toContainText('The DN is not valid');
  await lkup.button('Browse').click();
  await lkup.item('ou=Alumni', lkup.dialog).click();
  await expect(lkup.field('New DN')).toHaveText(`uid=lang+sn=Odd,${ALUMNI}`);
  await lkup.submit('Stage');
  await lkup.apply();
  expect(server.tools.texts(`uid=lang+sn=Odd,${ALUMNI}`, 'cn')).toEqual(['Languages']);
  await expect(lkup.item('ou=Alumni')).toHaveAttribute('aria-expanded', 'false');
});

test('delete asks first, and is staged', async ({ lkup, server }) => {
  await lkup.open(AMELIE);
  await lkup.item('uid=adubois').click();
  await lkup.page.keyboard.press('Delete');
  await lkup.submit('Cancel');
  await lkup.expectNothingStaged();
  await lkup.menu(lkup.item('uid=adubois'), 'Delete', 'right');
  await expect(lkup.dialog).toContainText(AMELIE);
  await lkup.submit('Stage deletion');
  await expect(lkup.view).toContainText('staged for deletion');
  expect(server.tools.read(AMELIE)).toBeDefined();
  await lkup.apply();
  expect(server.tools.search(PEOPLE, '(uid=adubois)')).toEqual([]);
  await expect(lkup.item('uid=adubois')).toHaveCount(0);
  await expect(lkup.view).toContainText('no longer exists');
});

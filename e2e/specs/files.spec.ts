import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../pages/fixtures.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { ALUMNI, ANDERS, ASA, BASE, HOSTS } from '../servers/names.ts';
import { ADMIN } from '../servers/slapd-config.ts';

const STAFF = 'New starters\n\nLogin;Full name;Last name;Phone;Badge\nzoe;Zoë Ng;Ng;+1 555 0100|+1 555 0101;007\n';

async function drop({ page }, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
}

test('imports a spreadsheet through a column mapping and a preview', async ({ lkup, server }) => {
  await lkup.item('ou=Alumni').click({ button: 'right' });
  await lkup.giveFile(lkup.page.getByRole('menuitem', { name: 'Import…' }), 'staff.csv', Buffer.from(STAFF, 'latin1'));
  await expect(lkup.field('Attribute for Last name')).toHaveValue('sn');
  await lkup.field('Attribute for Badge').fill('employeeN');
  await lkup.page.getByRole('option', { name: 'employeeNumber' }).click();
  await lkup.field('Separator within a cell').fill('|');
  await lkup.field('DN pattern').fill(`uid={user},${ALUMNI}`);
  await lkup.button('Preview').click();
  await expect(lkup.dialog.getByRole('alert')).toContainText('{user}');
  await lkup.field('DN pattern').fill(`uid={Login},${ALUMNI}`);
  await lkup.button('Preview').click();
  await expect(lkup.dialog.getByRole('listitem', { name: 'add uid=zoe' })).toContainText('Zoë Ng');
  await lkup.submit('Stage 1 change');
  await lkup.apply();
  const texts = (name) => server.tools.texts(`uid=zoe,${ALUMNI}`, name);
  expect(['cn', 'telephoneNumber', 'employeeNumber'].map(texts)).toEqual([
    ['Zoë Ng'],
    ['+1 555 0100', '+1 555 0101'],
    ['007'],
  ]);
});

test('a dropped file is imported, or opened read-only', async ({ lkup, server }) => {
  await drop(lkup, 'ticket.ldif', `dn: ${ASA}\nchangetype: modify\nreplace: title\ntitle: Dropped\n`);
  await lkup.button('Import…').click();
  await lkup.button('Preview').click();
  await lkup.submit('Stage 1 change');
  await lkup.apply();
  expect(server.tools.texts(ASA, 'title')).toEqual(['Dropped']);

  await drop(lkup, 'backup.ldif', 'dn: cn=a,ou=gone,dc=x\ncn: a\n\ndn: dc=x\ndc: x\n');
  await lkup.button('Open read-only').click();
  await expect(lkup.serverButton('backup.ldif')).toContainText('read-only');
  await lkup.item('ou=gone').click();
  await expect(lkup.view).toContainText('The file does not hold ou=gone,dc=x itself.');
});

test('exports a subtree and the results of a search', async ({ lkup, server }) => {
  await lkup.menu(lkup.item('ou=Hosts'), 'Export…', 'right');
  const ldif = await lkup.app.savedBy(() => lkup.submit('Export'));
  expect(new Set(readPrintedLdif(ldif.toString()))).toEqual(new Set(server.tools.search(HOSTS)));

  await lkup.search('(uid=abergstrom)');
  await lkup.button('Export the results').click();
  await lkup.choose('Format', 'CSV');
  await lkup.field('Attributes').fill('uid, sn');
  const csv = await lkup.app.savedBy(() => lkup.submit('Export'));
  expect(csv.toString()).toBe(`\ufeff"dn","uid","sn"\r\n"${ASA}","abergstrom","Bergström"\r\n`);
});

test('the LDIF editor marks errors, completes from the schema and stages', async ({ lkup, server }) => {
  const { page } = lkup;
  await lkup.menu(lkup.button('Files'), 'Open the LDIF editor');
  await expect(lkup.view.getByRole('textbox', { name: 'LDIF' })).toBeFocused();
  await page.keyboard.insertText(`dn: ${ASA}\nchangetype: modify\nreplace title`);
  await expect(lkup.view.locator('.cm-lintRange-error').last()).toContainText('title');
  await lkup.button('Stage', lkup.view).click();
  await expect(lkup.view.getByRole('alert')).toContainText('Line 3');

  await lkup.view.getByRole('textbox', { name: 'LDIF' }).press('Shift+Home');
  await page.keyboard.type('replace: employeeTy');
  await page.getByRole('option', { name: 'employeeType' }).click();
  await page.keyboard.insertText('\nemployeeType: Guest\n');
  await expect(lkup.view.locator('.cm-lintRange-error')).toHaveCount(0);

  await lkup.page.getByTitle('Close tab').click();
  await lkup.menu(lkup.button('Files'), 'Open the LDIF editor');
  await lkup.button('Stage', lkup.view).click();
  await lkup.apply();
  expect(server.tools.texts(ASA, 'employeeType')).toEqual(['Guest']);
});

test('"Edit as LDIF" stages only the edit', async ({ lkup, server }) => {
  await lkup.open(ASA);
  await lkup.menu(lkup.button('Entry actions'), 'Edit as LDIF');
  await lkup.view.getByText('sn: Bergström').click();
  await lkup.page.keyboard.press('End');
  await lkup.page.keyboard.insertText('-Lund');
  await lkup.button('Stage', lkup.view).click();
  await expect(lkup.changes.locator('.diff-line')).toHaveText([/− sn: Bergström$/, /\+ sn: Bergström-Lund$/]);
  await lkup.apply();
  expect(server.tools.texts(ASA, 'sn')).toEqual(['Bergström-Lund']);
});

test('restores one account from a snapshot, and leaves the other differences', async ({ lkup, server }) => {
  const dn = `cn=Kim,${ALUMNI}`;
  server.tools.modify(`dn: ${dn}\nobjectClass: inetOrgPerson\nsn: Lee\njpegPhoto:: /9j/AAE=\n`);
  const account = server.tools.dump(dn);
  await lkup.menu(lkup.button('Files'), 'Save snapshot');
  await expect(lkup.page.getByText(/^Saved a snapshot of \d+ entries/)).toBeVisible();
  server.tools.modify(
    `dn: ${dn}\nchangetype: delete\n\ndn: ${ANDERS}\nchangetype: modify\nreplace: title\ntitle: Meant\n`,
  );

  await lkup.menu(lkup.button('Files'), 'Compare…');
  await expect(lkup.field('DN in A')).toHaveValue(BASE);
  await lkup.submit('Compare');
  await expect(lkup.view.getByRole('status')).toContainText('0 added in B · 1 removed · 1 changed');
  const tree = lkup.view.getByRole('tree', { name: 'Differences' });
  await lkup.item('uid=ajensen', tree).click();
  await expect(lkup.view.getByRole('region', { name: 'Difference' })).toContainText('B Meant');
  await lkup.item(dn.split(',')[0], tree).click();
  await lkup.button('Make B like A').click();
  await lkup.apply();
  expect([server.tools.dump(dn), server.tools.texts(ANDERS, 'title')]).toEqual([account, ['Meant']]);
  await lkup.button('Compare again').last().click();
  await expect(lkup.view.getByRole('status')).toContainText('0 removed · 1 changed');
});

test('the sample directory is searched and edited with no server', async ({ launch }) => {
  const lkup = await launch();
  await lkup.button('Open the sample directory').click();
  await lkup.search('(sn=BERGSTRÖM)');
  await expect(lkup.results).toContainText('Åsa Bergström');
  await lkup.open(ASA);
  await lkup.stageValue('sn', 'Bergström', 'Lund');
  await lkup.apply();
  await lkup.search('(sn=lund)');
  await expect(lkup.results).toContainText('abergstrom');
});

test('a file on disk is opened, and Apply rewrites it', async ({ launch, home, host }) => {
  test.skip(host === 'electron', "Electron shows the system's own dialog.");
  const file = path.join(home, 'staff.ldif');
  writeFileSync(file, '# Kept\ndn: cn=Ann,dc=x\nobjectClass: person\ncn: Ann\nsn: One\n');
  const lkup = await launch();
  await lkup.button('Open a file').click();
  await lkup.button('staff.ldif').click();
  await lkup.item('cn=Ann,dc=x').click();
  await lkup.stageValue('sn', 'One', 'Two');
  await lkup.apply();
  expect(readFileSync(file, 'utf8')).toBe('# Kept\ndn: cn=Ann,dc=x\nobjectClass: person\ncn: Ann\nsn: Two\n');
});

test('the schema explorer opens a subschema file', async ({ launch }) => {
  const lkup = await launch();
  await lkup.button('Files').click();
  const schema =
    "dn: cn=schema\nattributeTypes: ( 1.2.3 NAME 'badge' SYNTAX 1.2 )\nobjectClasses: ( 1.2.4 NAME 'visitor' MAY badge )\n";
  await lkup.giveFile(
    lkup.page.getByRole('menuitem', { name: 'Explore a schema file…' }),
    'schema.ldif',
    Buffer.from(schema),
  );
  await lkup.page.getByRole('navigation').getByText('visitor').click();
  await expect(lkup.view).toContainText('badge');
});

test('compares two servers, and stages on the other one', async ({ server, startServer, saveProfile, connectTo }) => {
  const other = await startServer();
  await saveProfile(other.url, { name: 'Live' });
  server.tools.modify(
    `dn: ${ASA}\nchangetype: modify\nreplace: title\ntitle: Chief\n-\nadd: mail\nmail: only@staging\n`,
  );
  const lkup = await connectTo(server.url);
  await lkup.menu(lkup.serverButton('Staging'), 'Live');
  await lkup.field('Password').fill(ADMIN.password);
  await lkup.submit('Sign in');
  await lkup.menu(lkup.serverButton('Live'), 'Staging');
  await lkup.menu(lkup.button('Files'), 'Compare…');
  await lkup.submit('Compare');
  await lkup.item('uid=abergstrom', lkup.view.getByRole('tree')).click();
  await lkup.view.getByRole('checkbox', { name: /^mail/ }).uncheck();
  await lkup.button('Make A like B').click();
  await expect(lkup.serverButton('Live')).toBeVisible();
  await lkup.apply();
  expect([other.tools.texts(ASA, 'title'), other.tools.texts(ASA, 'mail').length]).toEqual([['Chief'], 1]);
});

import { appendFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '../pages/fixtures.ts';

test('generates a model into a folder, and again without touching what the user wrote', async ({
  lkup,
  home,
  host,
}) => {
  test.skip(host === 'electron', "Electron has the system's folder dialog.");
  const { page } = lkup;
  const dialog = page.getByRole('dialog', { name: 'Generate TypeScript model' });
  const chooser = page.getByRole('dialog', { name: 'Choose a folder' });
  const report = page.getByRole('dialog', { name: 'Model written to “models”' });
  const preview = dialog.getByRole('region', { name: 'Preview' });
  const check = (name) => dialog.getByRole('checkbox', { name, exact: true });
  const read = (name) => readFileSync(path.join(home, 'models', name), 'utf8');

  await lkup.sidePane('Schema');
  await page.getByLabel('Find in schema').fill('posixGroup');
  const row = page.getByRole('listbox', { name: 'Definitions' }).getByRole('option', { name: 'posixGroup' });
  await row.click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Generate TypeScript model' }).click();
  await expect(preview).toContainText('gidNumber: string;');
  await check('posixGroup').uncheck();
  await expect(lkup.button('Write to a folder…')).toBeDisabled();
  await check('posixGroup').check();
  await dialog.getByLabel('Find a type or class').fill('person');
  await check('Person').check();
  await lkup.choose('File', 'names.ts');
  await expect(preview).toContainText("givenName: 'givenName'");
  await dialog.getByLabel('Base for the classes').fill('no dn');
  await expect(dialog.getByRole('alert')).toContainText('The DN is not valid');
  await dialog.getByLabel('Base for the classes').fill('ou=Groups,dc=example,dc=com');
  await dialog.getByLabel('End imports in .ts').check();
  await lkup.button('Write to a folder…').click();
  await chooser.getByLabel('New folder').fill('../out');
  await lkup.button('Make and choose').click();
  await expect(chooser.getByRole('alert')).toContainText('cannot start with a dot');
  await chooser.getByLabel('New folder').fill('models');
  await lkup.button('Make and choose').click();
  await expect(report.getByRole('region', { name: 'Written' })).toContainText('person-manager.ts');
  expect(read('generated/posix-group-model.ts')).toContain("base: 'ou=Groups,dc=example,dc=com'");
  await lkup.button('Close', report).click();

  appendFileSync(path.join(home, 'models/posix-group-manager.ts'), '// Mine.\n');
  await row.click();
  await lkup.button('Generate TypeScript model…', lkup.view).click();
  await lkup.button('Write to a folder…').click();
  await lkup.button('models', chooser).click();
  await lkup.button('Choose this folder').click();
  await expect(report.getByRole('region', { name: 'Yours, kept' })).toContainText('posix-group-manager.ts');
  await expect(report.getByRole('region', { name: 'Removed' })).toContainText('generated/person-model.ts');
  expect(read('posix-group-manager.ts')).toContain('// Mine.');
  expect(read('generated/index.ts')).toContain("'../names.ts'");
  await lkup.button('Close', report).click();

  await lkup.button(/^Commands/).click();
  await page.getByRole('menuitem', { name: 'Generate TypeScript model' }).click();
  await expect(check('posixGroup')).toBeChecked();
  await lkup.button('Cancel').click();
  await lkup.button('Make an entry type…', lkup.view).click();
  await expect(page.getByRole('dialog').getByLabel('Classes')).toHaveValue('posixGroup');
});

import { entryOf } from '../../electron/sample/company.ts';
import { expect, test } from '../pages/fixtures.ts';
import { readPrintedLdif } from '../servers/ldap-tools.ts';
import { startScripted } from '../servers/scripted.ts';

const definitions = (lkup) => lkup.page.getByRole('listbox', { name: 'Definitions' }).getByRole('option');

test('explores definitions: inheritance, links, users, the raw text and a saved file', async ({ lkup, server }) => {
  await lkup.sidePane('Schema');
  await lkup.page.getByLabel('Find in schema').fill('inetorg');
  await definitions(lkup).filter({ hasText: 'inetOrgPerson' }).click();
  await expect(lkup.view).toContainText('Must havesncnfrom person');
  await lkup.button('sn', lkup.view).click();
  await expect(lkup.view).toContainText('SyntaxDirectory String up to 32768 charactersfrom name');
  await expect(lkup.view).toContainText('EqualitycaseIgnoreMatchfrom name');
  await expect(lkup.view.getByRole('region', { name: 'Used by' })).toContainText(
    'Object classes that require itperson',
  );
  const [{ attributes }] = server.tools.search('cn=Subschema', '-s', 'base', 'attributeTypes');
  await expect(lkup.view.locator('pre')).toHaveText(
    attributes.attributeTypes.map(String).find((raw) => raw.startsWith('( 2.5.4.4 ')),
  );

  await lkup.choose('Kind', /^All kinds/);
  await lkup.page.getByLabel('Find in schema').fill('caseIgnoreListMatch');
  await expect(definitions(lkup)).toHaveText([/Matching rule$/, /Matching rule use$/]);
  const saved = await lkup.app.savedBy(() => lkup.menu(lkup.button('Schema actions'), 'as LDIF'));
  expect(readPrintedLdif(`${saved}`)[0].attributes.attributeTypes).toEqual(attributes.attributeTypes);
});

test('the hierarchy shows a class under each superior, with its branch and a diagram', async ({ lkup }) => {
  await lkup.sidePane('Schema');
  await lkup.button('Class hierarchy').click();
  await lkup.view.getByLabel('Find a class').fill('remoteWorker');
  const classes = lkup.view.getByRole('treeitem');
  await expect(classes).toHaveText([
    /^top/,
    'person',
    'organizationalPerson',
    'inetOrgPerson',
    'remoteWorker',
    'residentialPerson',
    'remoteWorker',
  ]);
  await classes.last().click();
  const branch = ['top', 'person', 'organizationalPerson', 'inetOrgPerson', 'residentialPerson', 'remoteWorker'];
  await expect(lkup.view.getByRole('heading', { level: 2 })).toHaveText(branch);
  await expect(lkup.view.getByRole('img', { name: 'Branch of remoteWorker' }).locator('text')).toHaveText(branch);
});

test('with several subschemas the user chooses, and a bad definition blocks nothing', async ({ connectTo }) => {
  const entries = [
    entryOf('', { namingContexts: 'o=x', subschemaSubentry: ['cn=first', 'cn=second'] }),
    entryOf('cn=first', { objectClasses: "( 1.1 NAME 'early' )" }),
    entryOf('cn=second', {
      objectClasses: ["( 1.2 NAME 'late' )", "( 1.3 NAME 'orphan' SUP missing )", '( 1.4 NAME'],
      nameForms: "( 1.5 NAME 'lateForm' OC late )",
      dITStructureRules: "( 1 NAME 'lateRule' FORM lateForm )",
      dITContentRules: "( 1.2 NAME 'lateContent' )",
    }),
  ];
  const server = await startScripted(({ base, entry, done }) => {
    for (const each of entries) if (each.dn === base) entry(each);
    done();
  });
  const lkup = await connectTo(server.url);
  await lkup.sidePane('Schema');
  await expect(definitions(lkup)).toHaveText(['early']);
  await lkup.choose('Subschema', 'cn=second');
  await definitions(lkup).filter({ hasText: 'orphan' }).click();
  await expect(lkup.view).toContainText('SUP names "missing", which the schema does not define');
  await lkup.choose('Kind', 'DIT structure rules (1)');
  await definitions(lkup).click();
  for (const name of ['lateForm', 'late', 'lateContent']) {
    await lkup.button(name, lkup.view).click();
    await expect(lkup.title).toHaveText(name);
  }
  server.close();
});

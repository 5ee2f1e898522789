import { appendFileSync } from 'node:fs';
import { COMPANY_BASE } from '../../electron/sample/company.ts';
import { sampleFile } from '../../electron/sample/sample-file.ts';
import { expect, test } from '../pages/fixtures.ts';

test('a filter is built by keyboard, in step with its text, and ready searches run', async ({ launch, home }) => {
  // Neither lists a member, but 500 is the sample people's primary group.
  const group = (cn: string, gid: number) =>
    `\ndn: cn=${cn},ou=Groups,${COMPANY_BASE}\nobjectClass: posixGroup\ncn: ${cn}\ngidNumber: ${gid}\n`;
  const file = await sampleFile(home);
  appendFileSync(file, group('everybody', 500) + group('unused', 9));
  const lkup = await launch();
  const { page } = lkup;
  const { keyboard } = page;
  await lkup.button(/sample directory/i).click();
  const builder = page.getByRole('dialog', { name: 'Filter builder' });
  const text = builder.getByRole('combobox', { name: /^Filter/ });
  const part = (number: string, name: string) =>
    builder.getByRole('group', { name: `Condition ${number}`, exact: true }).getByRole('combobox', { name });
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };

  await lkup.searchBox.fill('berg');
  await press('ControlOrMeta+Shift+F');
  await expect(part('1', 'Attribute')).toBeFocused();
  await expect(part('1', 'Value')).toHaveValue('berg');
  await expect(text).toHaveValue('berg');

  await text.fill('(userAccountControl:1.2.840.113556.1.4.803:=1)');
  await part('1', 'Value').fill('');
  await expect(page.getByRole('option', { name: '2 Disabled' })).toBeVisible();
  await press('ArrowDown', 'Enter');
  await expect(text).toHaveValue('(userAccountControl:1.2.840.113556.1.4.803:=2)');

  await text.fill('(& (sn=Berg*) )');
  await expect(builder.getByRole('button', { name: 'begins with Operator' })).toBeVisible();
  await lkup.button('Add group', builder).press('Enter');
  await keyboard.type('objectcl');
  await expect(builder.getByText('Left out until it has a value.')).toBeVisible();
  await expect(text).toHaveValue('(sn=Berg*)');
  await press('Tab', 'Tab', 'Tab');
  await keyboard.type('inetorg');
  await press('Tab', 'Tab', 'Tab', 'Enter');
  await keyboard.type('nosuch');
  await press('Tab');
  await keyboard.type('con');
  await press('Tab');
  await keyboard.type('a(b)*');
  const built = '(&(sn=Berg*)(|(objectClass=inetOrgPerson)(nosuch=*a\\28b\\29\\2a*)))';
  await expect(text).toHaveValue(built);
  await expect(builder.getByText('The schema has no attribute nosuch')).toBeVisible();

  await text.fill('(&(sn=Berg*');
  await expect(builder.getByRole('alert')).toContainText('")" is expected');
  await expect(part('2.2', 'Value')).toHaveValue('a(b)*');
  await expect(part('2.2', 'Value')).toBeDisabled();
  await lkup.button('Replace the text with them').press('Enter');
  await expect(text).toHaveValue(built);
  await expect(text).toBeFocused();
  await lkup.button('Remove condition 2.2').press('Enter');
  await expect(lkup.button('Add condition').first()).toBeFocused();
  await part('1', 'Value').press('Enter');
  await expect(lkup.title).toHaveText('(&(sn=Berg*)(objectClass=inetOrgPerson))');
  await expect(lkup.results).toContainText('Åsa Bergström');

  await lkup.button('Filter builder').click();
  await lkup.menu(lkup.button('Ready searches', builder), 'People without mail');
  await expect(text).toHaveValue('(&(objectClass=person)(!(mail=*)))');
  await lkup.submit('Search');
  await expect(lkup.title).toHaveText('People without mail');
  await expect(lkup.results).toContainText('Two photos');

  await lkup.button('Commands').click();
  await keyboard.type('Ready searches');
  await press('Enter');
  await expect(page.getByRole('menuitem', { name: /^Empty groups/ })).toBeFocused();
  await press('Enter');
  await expect(lkup.title).toHaveText('Empty groups');
  await expect(lkup.view.getByText('1 entry, complete')).toBeVisible();
  await expect(lkup.results).toContainText('unused');
  // Only a filter that is made anew knows of this primary group.
  appendFileSync(file, `\ndn: uid=late,${COMPANY_BASE}\nobjectClass: posixAccount\nuid: late\ngidNumber: 9\n`);
  await lkup.button('Search again').click();
  await expect(lkup.view).toContainText('No entry matches');
  const outdated = lkup.view.getByRole('status').filter({ hasText: 'Entries have changed' });
  await expect(outdated).toBeHidden();
  await lkup.open(`uid=late,${COMPANY_BASE}`);
  await lkup.stageValue('gidNumber', '9', '500');
  await lkup.apply();
  await page.getByRole('main').getByRole('tab', { name: 'Empty groups' }).click();
  await lkup.button('Search again', outdated).click();
  await expect(lkup.results).toContainText('unused');
  await expect(outdated).toBeHidden();

  await lkup.sidePane('Saved');
  const ready = page.getByRole('region', { name: 'Ready searches' }).getByRole('button');
  await expect(ready).toHaveText(['Empty groups', 'People without a photo', 'People without mail']);
  await ready.nth(1).click();
  await expect(lkup.title).toHaveText('People without a photo');
});

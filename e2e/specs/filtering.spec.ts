import { expect, test } from '../pages/fixtures.ts';

test('a row that the filter hides is no longer selected', async ({ lkup }) => {
  await lkup.searchToEnd('(objectClass=organizationalUnit)');
  const people = lkup.results.getByRole('row', { name: /ou=People/ });
  await people.click({ modifiers: ['ControlOrMeta'] });
  await expect(people).toHaveAttribute('aria-selected', 'true');
  const box = lkup.page.getByLabel('Filter the results');
  await box.fill('oddities');
  await expect(lkup.results.getByRole('row')).toHaveCount(2);
  await box.fill('people');
  await expect(people).toHaveAttribute('aria-selected', 'false');
});

test('a dialog that is asked for twice while its code loads opens once', async ({ lkup }) => {
  await lkup.search('(objectClass=organizationalUnit)');
  await lkup.button('Columns').evaluate((button: HTMLElement) => {
    button.click();
    button.click();
  });
  await expect(lkup.page.locator('[role=dialog]')).toHaveCount(1);
  await lkup.button('Cancel').click();
  await expect(lkup.dialog).toBeHidden();
});

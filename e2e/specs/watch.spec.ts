import { expect, test } from '../pages/fixtures.ts';
import { OPENLDAP } from '../servers/every-server.ts';

const { team } = OPENLDAP;
const set = (attribute: string, value: string) =>
  `dn: ${team.asa}\nchangetype: modify\nreplace: ${attribute}\n${attribute}: ${value}\n\n`;

test('a watch lists changes and keeps views current, but not under an edit', async ({ connectOn }) => {
  const { lkup, server } = await connectOn(OPENLDAP, { notifies: true });
  const { page, changes } = lkup;
  const rows = changes.getByRole('grid', { name: 'Watched changes' }).getByRole('row');
  await lkup.expand('ou=People');
  await lkup.open(team.asa);
  await changes.getByRole('tab', { name: 'Watch' }).click();
  await lkup.button(`Watch ${team.base}`).click();
  await expect(lkup.button('Watching 1 subtree')).toBeVisible();
  await lkup.button('What this watch cannot see').click();
  await expect(changes).toContainText('By syncrepl');

  server.tools.modify(set('mail', 'new@example.com') + team.personLdif(`cn=Newcomer,${team.people}`, 'newcomer'));
  await expect(rows).toHaveText([/^added cn=Newcomer/, /^changed cn=Asa Bergstrommail.*by cn=admin$/]);
  await expect(lkup.attribute('mail')).toContainText('new@example.com');
  await expect(lkup.item('cn=Newcomer')).toBeVisible();

  // The edit still rests on the title from which it was begun.
  await lkup.button('Edit', lkup.row('title', 'Engineer')).click();
  const editor = lkup.view.getByLabel('Value of title', { exact: true });
  await editor.fill('Lead');
  server.tools.modify(set('title', 'Chief'));
  await expect(rows).toHaveCount(3);
  await expect(page.getByText('Views wait for your edit')).toBeVisible();
  await editor.press('Enter');
  await expect(lkup.attribute('title')).toContainText('Chief');
  await expect(lkup.attribute('title')).toContainText('Lead');

  await rows.getByRole('button', { name: 'cn=Newcomer' }).click();
  await expect(lkup.title).toHaveText('Newcomer');
  await lkup.button('Stop', changes).click();
  await expect(lkup.button('Watching 1 subtree')).toBeHidden();
  await lkup.button('Clear', changes).click();
  await expect(rows).toHaveCount(0);
  await changes.getByRole('tab', { name: 'Changes' }).click();
  await lkup.review(1);
  await expect(lkup.dialog).toContainText('Chief');
});

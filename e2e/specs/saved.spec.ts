import { expect, test } from '../pages/fixtures.ts';

const ASA = 'uid=abergstrom,ou=People,dc=example,dc=com';

test('bookmarks, searches, tabs and panes outlast a reload and a restart', async ({ launch }) => {
  let lkup = await launch();
  const pane = () => lkup.page.getByRole('navigation');
  const section = (name) => pane().getByRole('region', { name });
  const rows = (name) => section(name).getByRole('listitem');
  const tabs = () => lkup.page.getByRole('main').getByRole('tab');
  const act = (name, item) => lkup.menu(lkup.button(`Actions for ${name}`), item);
  const width = async () => Math.round((await pane().boundingBox()).width);

  await lkup.button('Open the sample directory').click();
  await lkup.open('cn=db1,ou=Hosts,dc=example,dc=com');
  await lkup.page.keyboard.press('ControlOrMeta+d');
  await expect(lkup.button('Bookmark')).toHaveAttribute('aria-pressed', 'true');
  await lkup.open(ASA);
  await lkup.button('Bookmark').click();

  await lkup.search('(userPassword=hunter2)');
  await lkup.button('Save the search').click();
  await lkup.field('Name').fill('Secret');
  await lkup.button('Save', lkup.dialog).click();
  await expect(lkup.dialog.getByRole('alert')).toContainText('never stored');
  await lkup.submit('Cancel');

  await lkup.search('(title=*engineer*)');
  await expect(lkup.title).toHaveText('(title=*engineer*)');
  await lkup.button('Columns').click();
  await lkup.field('Attributes, in order').fill('uid, sn ');
  await lkup.submit('Show');
  await lkup.button('sn', lkup.results).click();
  await lkup.button('Save the search').click();
  await lkup.field('Name').fill('Engineers');
  await lkup.submit('Save');

  await lkup.sidePane('Saved');
  await expect(rows('Recent searches')).toHaveText(['(title=*engineer*)']);
  await act('db1', 'Rename…');
  await lkup.field('Name').fill('Database');
  await lkup.submit('Rename');
  await act('Engineers', 'Remove');
  await expect(rows('Saved searches')).toHaveCount(0);
  await lkup.button('Undo', pane()).click();
  await expect(rows('Saved searches')).toHaveText(['Engineers']);
  await lkup.button('Database').press('ArrowUp');
  await lkup.page.keyboard.press('Enter');
  await expect(lkup.title).toHaveText('Åsa Bergström');

  await lkup.page.getByRole('separator', { name: 'Resize the side pane' }).press('ArrowRight');
  const chosenWidth = await width();
  expect(chosenWidth).toBeGreaterThan(300);
  await lkup.button('Move the side pane to the right').click();
  await lkup.page.keyboard.press('ControlOrMeta+j');

  const expectAllBack = async () => {
    await expect(tabs()).toHaveText(['abergstrom', 'Engineers']);
    await expect(lkup.title).toHaveText('Åsa Bergström');
    await expect(rows('Bookmarks')).toHaveText(['Åsa Bergström', 'Database']);
    await expect.poll(width).toBe(chosenWidth);
    expect((await lkup.page.getByRole('main').boundingBox()).x).toBeLessThan(2);
    await expect(lkup.page.locator('[role=grid]')).toHaveCount(0);
  };
  await lkup.page.reload();
  await expectAllBack();
  // All is on disk by now, as the reads after the reload made the waiting writes.
  await lkup.app.stop();

  lkup = await launch();
  await expect(lkup.button('Continue')).toBeFocused();
  await lkup.page.keyboard.press('Enter');
  await expectAllBack();
  await tabs().last().click();
  await expect(lkup.results.getByRole('columnheader')).toHaveText(['Name', 'uid', 'sn']);
  await expect(lkup.results.getByRole('columnheader').last()).toHaveAttribute('aria-sort', 'ascending');

  await lkup.menu(lkup.button('Recent searches'), '(title=*engineer*)');
  await expect(lkup.title).toHaveText('(title=*engineer*)');
  await lkup.sidePane('Saved');
  await act('Engineers', 'Update from the search on show');
  await expect(pane().getByText('Updated Engineers')).toBeVisible();
  await lkup.button('Engineers').click();
  await expect(lkup.title).toHaveText('Engineers');
  await expect(lkup.results.getByRole('columnheader', { name: 'mail' })).toBeVisible();
  await lkup.button('Clear the recent searches').click();
  await expect(lkup.button('Recent searches')).toBeDisabled();

  await lkup.button('Database').click();
  await expect(lkup.title).toHaveText('db1');
  await lkup.page.keyboard.press('ControlOrMeta+j');
  await lkup.menu(lkup.button('Entry actions'), 'Delete');
  await lkup.submit('Stage deletion');
  await lkup.apply();
  await expect(rows('Bookmarks').last()).toHaveText('Databasegone');
});

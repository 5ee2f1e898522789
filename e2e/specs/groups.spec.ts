import { expect, test } from '../pages/fixtures.ts';
import { OPENLDAP, SAMBA } from '../servers/every-server.ts';

const memberOf = (lkup) => lkup.view.getByRole('table', { name: 'Member of' });
const listItem = (lkup, list, text) =>
  lkup.dialog.getByRole('list', { name: list }).getByRole('listitem').filter({ hasText: text });
const names = (lkup) => lkup.dialog.getByRole('textbox', { name: /one a line/ });

test('membership is edited from a person, a group and a selection, and followed through nested groups', async ({
  connectOn,
}) => {
  const { asa, anders, amelie, engineering, groups, alumni } = OPENLDAP.team;
  const { lkup, server } = await connectOn(OPENLDAP);
  const [everyone, onCall] = ['everyone', 'on-call'].map((name) => `cn=${name},${groups}`);
  server.tools.modify(
    OPENLDAP.team.groupLdif(everyone, [engineering]) +
      OPENLDAP.team.groupLdif(onCall, [asa]) +
      OPENLDAP.team.personLdif(`cn=Amelie Dubois,${alumni}`, 'old'),
  );

  await lkup.open(asa);
  await expect(memberOf(lkup).getByRole('row')).toHaveText(['groupOfNamesengineeringon-call']);
  await lkup.button('Remove from on-call').click();
  await expect(lkup.dialog).toContainText('on-call would have no member left, and groupOfNames requires one.');
  await lkup.submit('Stage anyway');
  await expect(memberOf(lkup).getByRole('deletion')).toHaveText('on-call');
  await lkup.button('Keep in on-call').click();
  await lkup.expectNothingStaged();

  await lkup.button('Nested groups').click();
  await expect(listItem(lkup, 'Groups', 'everyone')).toContainText('through engineering');
  await lkup.submit('everyone');
  await expect(lkup.title).toHaveText('everyone');

  await lkup.button('Add members').click();
  await names(lkup).fill('asa@example.com\nengineering\nAmelie Dubois\nnobody\najen');
  await expect(lkup.dialog).toContainText('1 ambiguous, 2 unknown, 1 found, 1 unchanged');
  await lkup.menu(lkup.button('Choose one of 2'), amelie);
  await expect(lkup.dialog).toContainText('2 unknown, 2 found');
  await lkup.menu(lkup.button('Similar names'), anders);
  await lkup.submit('Stage 3 additions');
  await expect(lkup.view.getByRole('table', { name: 'Members' })).toContainText('4 members');
  await lkup.button('Remove members').click();
  await names(lkup).fill('ajensen');
  await lkup.submit('Stage 1 removal');
  await expect(lkup.view.getByRole('table', { name: 'Members' })).toContainText('3 members');

  await lkup.button('Add to groups').click();
  await names(lkup).fill('engineering');
  await lkup.submit('Stage 1 addition');
  await expect(memberOf(lkup).getByRole('insertion')).toHaveText('engineering');
  await lkup.button('Nested members').click();
  await expect(lkup.dialog).toContainText('These groups form a circle: everyone › engineering › everyone.');
  await expect(lkup.dialog).toContainText('4 members, 3 direct');
  await lkup.dialog.getByRole('searchbox').fill('jensen');
  await expect(listItem(lkup, 'Members', '')).toHaveText(['Anders Jensenthrough engineering']);
  await lkup.submit('Close');
  await lkup.button('Do not add to engineering').click();
  await expect(memberOf(lkup)).toHaveText('No group');

  await lkup.searchToEnd('(|(uid=abergstrom)(uid=ajensen)(uid=adubois))');
  await expect(lkup.results.getByRole('row')).toHaveCount(4);
  await lkup.results.getByRole('row').nth(1).click();
  await lkup.results.press('ControlOrMeta+a');
  await lkup.menu(lkup.results.getByRole('row').nth(1), 'Add to or remove from groups', 'right');
  await names(lkup).fill('on-call');
  await expect(listItem(lkup, 'Preview', 'on-call')).toContainText('To add: 2 of 3');
  await lkup.choose('Action', 'Remove from these groups', lkup.dialog);
  await expect(lkup.dialog).toContainText('on-call would have no member left');
  await lkup.choose('Action', 'Add to these groups', lkup.dialog);
  await lkup.submit('Stage 2 additions');
  await lkup.apply(2);
  expect(server.tools.texts(everyone, 'member').sort()).toEqual([amelie, asa, engineering]);
  expect(server.tools.texts(onCall, 'member').sort()).toEqual([amelie, anders, asa]);
});

test('references are listed, and updated on request in a rename, a move and a delete', async ({ connectOn }) => {
  const { groups, alumni, people, amelie, engineering } = OPENLDAP.team;
  const { lkup, server } = await connectOn(OPENLDAP);
  const [kim, staff] = [`uid=kim,${people}`, `cn=staff,${groups}`];
  server.tools.modify(
    [
      `dn: ${kim}\nobjectClass: account\nobjectClass: posixAccount\ncn: Kim\nuidNumber: 1\ngidNumber: 1\nhomeDirectory: /`,
      `dn: ${staff}\nobjectClass: posixGroup\ngidNumber: 2\nmemberUid: kim`,
      `dn: cn=kim,${groups}\nobjectClass: posixGroup\ngidNumber: 1`,
      `dn: ${amelie}\nchangetype: modify\nadd: seeAlso\nseeAlso: ${kim}`,
      `dn: ${engineering}\nchangetype: modify\nadd: member\nmember: ${kim}\n`,
    ].join('\n\n'),
  );
  const act = (item) => lkup.menu(lkup.button('Entry actions'), item);
  const tick = (name) => lkup.dialog.getByRole('checkbox', { name }).check();
  const references = () => [server.tools.texts(amelie, 'seeAlso'), server.tools.texts(staff, 'memberUid')];

  await lkup.open(kim);
  await expect(memberOf(lkup).getByRole('row')).toHaveText(['groupOfNamesengineering', 'posixGroupkimprimarystaff']);
  await act('What refers to this entry?');
  await expect(lkup.dialog).toContainText('3 references');
  await expect(listItem(lkup, 'References', amelie)).toContainText('seeAlso');
  await lkup.submit('Close');

  await lkup.button('Rename').click();
  await lkup.field('Value').fill('kit');
  await tick('Update memberUid in 1 entry nothing else will');
  await tick('Update seeAlso in 1 entry the server may do this itself');
  await lkup.button('Show the list').click();
  await expect(listItem(lkup, 'References', engineering)).toBeVisible();
  await lkup.submit('Stage');
  await lkup.apply(4);
  expect(references()).toEqual([[`uid=kit,${people}`], ['kit']]);

  await act('Move to');
  await lkup.field('Parent').fill(alumni);
  await tick('Update seeAlso');
  await lkup.submit('Stage');
  await lkup.apply(3);
  expect(references()).toEqual([[`uid=kit,${alumni}`], ['kit']]);

  await act('Delete');
  await tick('Remove from seeAlso');
  await tick('Remove from memberUid');
  await lkup.submit('Stage deletion');
  await lkup.apply(3);
  expect(references()).toEqual([[], []]);
});

test('Active Directory shows the primary group, and keeps references itself', async ({ connectOn }) => {
  const { amelie, engineering } = SAMBA.team;
  const { lkup, server } = await connectOn(SAMBA);
  await lkup.open(amelie);
  await expect(memberOf(lkup).getByRole('row')).toHaveText(['groupDomain Usersprimary']);
  await lkup.button('Add to groups').click();
  await names(lkup).fill('engineering');
  await lkup.submit('Stage 1 addition');
  await lkup.apply();
  expect(server.tools.texts(engineering, 'member')).toContain(amelie);
  await lkup.button('Rename').click();
  const offer = lkup.dialog.getByRole('group', { name: 'References' });
  await expect(offer).toContainText('member in 1 entry the server takes care of this');
  await expect(offer.getByRole('checkbox')).toHaveCount(0);
});

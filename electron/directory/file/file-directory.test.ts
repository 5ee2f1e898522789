import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { textsOf } from '../../../shared/ldap/entry.ts';
import { scratchFile, upload } from '../../files/files.test-support.ts';
import { add, change, connectedSession, startSession } from '../../session.test-support.ts';
import { collect, open } from '../directory.test-support.ts';

const TEXT = `# Staff, kept by hand
dn: cn=Ann,ou=a,dc=x
objectClass: person
cn: Ann
sn: One

# Bob leaves in May
dn: cn=Bob,ou=b,dc=x
objectclass:   person
cn: Bob
sn: Two
badge: AB
`;
const [ANN, BOB] = ['cn=Ann,ou=a,dc=x', 'cn=Bob,ou=b,dc=x'];

async function openedFile() {
  const file = scratchFile('staff.ldif', TEXT);
  const session = await connectedSession(pathToFileURL(file).href);
  return { ...session, file, text: () => readFileSync(file, 'utf8') };
}

test('apply rewrites only the changed entry, and undo restores the file', async () => {
  const { edit, apply, undo, text, file } = await openedFile();
  await edit(ANN, change('sn', 'One', 'Uno'));
  expect(text()).toBe(TEXT);
  const applied = await apply();
  expect(text()).toBe(TEXT.replace('One', 'Uno'));
  expect(readdirSync(path.dirname(file))).toEqual(['staff.ldif']);
  await undo(applied);
  expect(text()).toBe(TEXT);
});

test('a schema warning fails no dry run, as a file takes anything', async () => {
  const { edit, review, call } = await openedFile();
  await edit(ANN, add('mail', 'ann@x'));
  const { reviewId, warnings } = await review();
  expect([warnings, (await call.dryRun({ reviewId })).refusals]).toEqual([1, 0]);
});

test('a rename and a delete are undone', async () => {
  const { rename, remove, apply, undo, text } = await openedFile();
  await rename(ANN, 'cn=Anna', 'ou=a,dc=x');
  await remove(BOB);
  const applied = await apply();
  expect(text().match(/^dn: .*/gm)).toEqual(['dn: cn=Anna,ou=a,dc=x']);
  await undo(applied);
  const lines = (content) => content.match(/^(dn|cn|sn|badge): .*/gm).sort();
  expect(lines(text())).toEqual(lines(TEXT));
});

test('no comment is lost with a changed or deleted entry', async () => {
  const { edit, remove, apply, text, file } = await openedFile();
  writeFileSync(file, TEXT.replace('sn: One', '# Inside\n  and folded\nsn: One'));
  await edit(ANN, change('sn', 'One', 'Uno'));
  await remove(BOB);
  await apply();
  expect(text()).toBe(
    `# Staff, kept by hand\n# Inside\n  and folded\ndn: ${ANN}\nobjectClass: person\ncn: Ann\nsn: Uno\n\n# Bob leaves in May\n`,
  );
});

test('values under a second name of an attribute count', async () => {
  const directory = await open(pathToFileURL(scratchFile('a.ldif', 'dn: cn=a\nsn: one\nsurname: two\n')).href);
  expect(textsOf(await directory.read('cn=a', []), 'sn')).toEqual(['one', 'two']);
});

test('what something else wrote meanwhile is kept, or is a conflict', async () => {
  const { edit, apply, review, call, text, file } = await openedFile();
  await edit(ANN, change('sn', 'One', 'Uno'));
  appendFileSync(file, '\ndn: cn=Cy,dc=x\ncn: Cy\n');
  await apply();
  expect(text()).toMatch(/sn: Uno[\s\S]*cn: Cy/);

  await edit(BOB, change('sn', 'Two', 'Mine'));
  const { reviewId } = await review();
  const theirs = text().replace('Two', 'Theirs');
  writeFileSync(file, theirs);
  expect(await call.applyChanges({ reviewId })).toMatchObject({ kind: 'review-again', review: { conflicts: 1 } });
  expect(text()).toBe(theirs);
});

test('parents that the file lacks are placeholders, and no results', async () => {
  const directory = await open(pathToFileURL(scratchFile('staff.ldif', TEXT)).href);
  expect((await collect(directory, 'dc=x')).dns).toEqual([ANN, BOB]);
  expect((await collect(directory, 'dc=x', { scope: 'one', withPlaceholders: true })).dns).toEqual([
    'ou=a,dc=x',
    'ou=b,dc=x',
  ]);
});

test('a loaded schema decides how filters match', async () => {
  const session = startSession();
  const { id } = await session.api.profileForFile({ fileId: await upload(session, 'staff.ldif', TEXT) });
  const found = async () => {
    await session.api.connect({ profileId: id });
    return (await collect(session.app.connection(id).directory, 'dc=x', { filter: '(badge=ab)' })).dns;
  };
  expect(await found()).toEqual([BOB]);
  const schema =
    "dn: cn=schema\nattributeTypes: ( 1.2.3 NAME 'badge' EQUALITY caseExactMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.15 )\n";
  await session.api.setSchemaFile({ connectionId: id, fileId: await upload(session, 'schema.ldif', schema) });
  expect(await found()).toEqual([]);
});

test('a file of changes is not a directory', async () => {
  const url = pathToFileURL(scratchFile('a.ldif', 'dn: cn=a\nchangetype: delete\n')).href;
  await expect(open(url)).rejects.toThrow(/Line 1.*change/);
});

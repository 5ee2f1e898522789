import { expect, test } from 'vitest';
import { ALUMNI, ASA, BASE, PEOPLE } from '../../e2e/servers/names.ts';
import { startOpenLdap } from '../../e2e/servers/openldap.ts';
import { forThisTest } from '../directory/directory.test-support.ts';
import { upload } from '../files/files.test-support.ts';
import { connectedSession } from '../session.test-support.ts';

async function start() {
  const { url, tools } = await forThisTest(startOpenLdap());
  const session = await connectedSession(url);
  const preview = async (text, mode = 'both') =>
    session.call.previewImport({ fileId: await upload(session, 'in.ldif', text), mode, allowsFileUrls: false });
  const editAsLdif = async (edit) => {
    const { editId, text } = await session.call.entriesAsLdif({ selection: { dns: [ASA] } });
    return session.call.stageLdif({ editId, text: edit(text) });
  };
  return { ...session, tools, preview, editAsLdif };
}

const BACKUP = `dn: cn=Kid,ou=New,${BASE}
objectClass: person
cn: Kid
sn: Kid
entryUUID: 0b6f1c3e-0000-4000-8000-000000000001
createTimestamp: 20200101000000Z

dn: ou=New,${BASE}
objectClass: organizationalUnit
ou: New

dn: ${ASA}
title: Imported
`;

test('an import puts parents first, leaves out what the server keeps, and is undone', async () => {
  const { preview, call, apply, undo, tools } = await start();
  const before = tools.dump(BASE);
  const { counts, notices } = await preview(BACKUP);
  expect(counts).toMatchObject({ add: 2, modify: 1 });
  expect(notices.join()).toMatch(/entryUUID/);
  await call.stageImport();
  expect(tools.dump(BASE)).toEqual(before);
  const applied = await apply();
  expect([tools.texts(`cn=Kid,ou=New,${BASE}`, 'sn'), tools.texts(ASA, 'title'), tools.texts(ASA, 'uid')]).toEqual([
    ['Kid'],
    ['Imported'],
    ['abergstrom'],
  ]);
  await undo(applied);
  expect(tools.dump(BASE)).toEqual(before);
});

test('the mode decides what is taken, and a notice says what is not', async () => {
  const { preview } = await start();
  expect(await preview(BACKUP, 'add')).toMatchObject({
    counts: { add: 2, modify: 0 },
    notices: expect.arrayContaining([expect.stringMatching(/1 entry/)]),
  });
  expect(await preview(BACKUP, 'update')).toMatchObject({
    counts: { add: 0, modify: 1 },
    notices: expect.arrayContaining([expect.stringMatching(/2 entries/)]),
  });
  expect((await preview(BACKUP.replace(/^dn: .*/gm, '$&\nchangetype: add'), 'update')).counts).toMatchObject({
    add: 0,
    modify: 1,
  });
  await expect(preview(`${BACKUP}\ndn: ${ASA}\ntitle: Again\n`)).rejects.toThrow(
    /Line 15: the file holds this entry twice/,
  );
});

test('edited LDIF stages only what was edited', async () => {
  const { editAsLdif, ldif, tools } = await start();
  const [title] = tools.texts(ASA, 'title');
  await expect(editAsLdif((text) => text)).rejects.toThrow('The text changes nothing.');
  await editAsLdif((text) => text.replace(/^title: .*/m, 'title: Chief'));
  expect(
    (await ldif()).filter(
      (line) => /^\w+: /.test(line) && !/^(dn|changetype|add|delete|replace):/.test(line) && line !== `title: ${title}`,
    ),
  ).toEqual(['title: Chief']);
});

test('an edited DN is a rename, not a second entry', async () => {
  const { editAsLdif, apply, tools } = await start();
  const id = tools.texts(ASA, 'entryUUID');
  await editAsLdif((text) =>
    text.replace(`uid=abergstrom,${PEOPLE}`, `uid=asa,${ALUMNI}`).replace('uid: abergstrom', 'uid: asa'),
  );
  await apply();
  expect([
    tools.read(ASA),
    tools.texts(`uid=asa,${ALUMNI}`, 'entryUUID'),
    tools.texts(`uid=asa,${ALUMNI}`, 'uid'),
  ]).toEqual([undefined, id, ['asa']]);
});

test('an entry that serves as a pattern stays, and the new one is added', async () => {
  const { editAsLdif, steps } = await start();
  const { notices } = await editAsLdif((text) => text.replaceAll('abergstrom', 'hire').replace(/^sn: .*/m, 'sn: Hire'));
  expect([(await steps()).map(({ kind }) => kind), notices]).toEqual([
    ['add'],
    [expect.stringContaining('Left as they are')],
  ]);
});

import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { asAdmin, EVERY_SERVER, OPENLDAP } from '../../e2e/servers/every-server.ts';
import { startGateway } from '../../e2e/servers/gateway.ts';
import { Team, teamLdif } from '../../e2e/servers/team.ts';
import { readLdif } from '../../shared/formats/ldif-reader.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { namingContexts } from '../../shared/ldap/root-dse.ts';
import { describeOn } from '../servers.test-support.ts';
import { scratchFolder } from '../session.test-support.ts';
import { collect, failureOf, forThisTest, open } from './directory.test-support.ts';

const changeOf = (ldif) => readLdif(Buffer.from(ldif))[0].change;

/** What every `Directory` must do. Each test leaves the team as it found it. */
function directorySuite(team, opened) {
  const { base, people, alumni, asa, anders, amelie } = team;
  const modify = (lines) => `dn: ${asa}\nchangetype: modify\n${lines}\n`;

  test('searches by scope, selects attributes and reports a size limit', async () => {
    const directory = await opened();
    expect(namingContexts(directory.rootDse)[0]).toBe(base);
    expect((await collect(directory, people.toUpperCase(), { scope: 'base' })).dns.join().toLowerCase()).toBe(
      people.toLowerCase(),
    );
    const top = await collect(directory, base, { scope: 'one' });
    expect(top).toMatchObject({ dns: expect.arrayContaining([people, alumni]), referrals: [] });
    expect([top.incomplete, top.dns.includes(asa)]).toEqual([undefined, false]);
    expect((await collect(directory, base, { filter: '(sn=*en*)' })).dns).toEqual([anders]);
    const names = await collect(directory, people, { scope: 'one', attributes: ['1.1'] });
    expect(names.entries.sort((a, b) => a.dn.localeCompare(b.dn))).toEqual(
      [amelie, anders, asa].map((dn) => ({ dn, attributes: [] })),
    );
    expect((await directory.read(asa, ['SN'])).attributes.map(({ description }) => description.toLowerCase())).toEqual([
      'sn',
    ]);
    const limited = await collect(directory, base, { sizeLimit: 3 });
    expect([limited.dns.length, limited.incomplete?.resultCode]).toEqual([3, 4]);
    expect(await failureOf(directory.read(`cn=nobody,${people}`, []))).toMatchObject({ resultCode: 32 });
  });

  test('compares by the equality rule', async () => {
    const directory = await opened();
    const compare = (dn, value) => directory.compare(dn, 'sn', Buffer.from(value));
    expect([await compare(asa, 'BERGSTROM'), await compare(asa, 'Jensen')]).toEqual([true, false]);
    expect(await failureOf(compare(`cn=nobody,${people}`, 'x'))).toMatchObject({ resultCode: 32 });
  });

  test('adds, modifies, moves and deletes', async () => {
    const directory = await opened();
    await directory.apply(changeOf(`dn: cn=Jo\\, Å,${people}\nobjectClass: inetOrgPerson\ncn: Jo, Å\nsn: Doe\n`));
    await directory.apply(
      changeOf(`dn: cn=jo\\2C Å,${people}\nchangetype: modify\ndelete: sn\nsn: DOE\n-\nadd: sn\nsn: Roe\n`),
    );
    await directory.apply(
      changeOf(
        `dn: cn=Jo\\, Å,${people}\nchangetype: modrdn\nnewrdn: cn=Joy\ndeleteoldrdn: 1\nnewsuperior: ${alumni}\n`,
      ),
    );
    const moved = await directory.read(`cn=Joy,${alumni}`, []);
    expect([textsOf(moved, 'cn'), textsOf(moved, 'sn')]).toEqual([['Joy'], ['Roe']]);
    await directory.apply({ kind: 'delete', dn: moved.dn });
    expect((await collect(directory, base, { filter: '(sn=Roe)' })).dns).toEqual([]);
  });

  test('refuses with the same result codes, and a failed transaction writes nothing', async () => {
    const directory = await opened();
    const refused = [
      [team.unitLdif(people), 68],
      [`dn: ${people}\nchangetype: delete\n`, 66],
      [`dn: cn=nobody,${people}\nchangetype: delete\n`, 32],
      [modify('add: sn\nsn: BERGSTROM'), 20],
      [modify('delete: title\ntitle: absent'), 16],
      [`dn: ${asa}\nchangetype: modrdn\nnewrdn: cn=Anders Jensen\ndeleteoldrdn: 1\n`, 68],
    ];
    for (const [ldif, code] of refused)
      expect((await failureOf(directory.apply(changeOf(ldif)))).resultCode, ldif).toBe(code);
    const writes = [modify('replace: title\ntitle: New'), modify('delete: sn\nsn: absent')].map((ldif) => ({
      change: changeOf(ldif),
    }));
    expect(await directory.transact(writes, { beforeCommit: async () => undefined })).toMatchObject({
      kind: directory.capabilities.transactions === 'none' ? 'unsupported' : 'failed',
    });
    expect(textsOf(await directory.read(asa, []), 'title')).toEqual(['Engineer']);
  });
}

for (const choice of EVERY_SERVER)
  describeOn(choice, (on) => directorySuite(on.team, () => open(on.server.url, asAdmin(on.server))));

describeOn({ ...OPENLDAP, name: 'OpenLDAP, through a DSML gateway' }, (on) => {
  for (const options of [{}, { dropsControls: true, isStrict: true }])
    describe(JSON.stringify(options), () =>
      directorySuite(on.team, async () => open((await forThisTest(startGateway(on.server.url, options))).url)),
    );
});

describe('in a file', () =>
  directorySuite(new Team('openldap'), () => {
    const file = path.join(scratchFolder(), 'team.ldif');
    writeFileSync(file, teamLdif('openldap'));
    return open(pathToFileURL(file).href);
  }));

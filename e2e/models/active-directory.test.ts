import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { describeOn } from '../../electron/servers.test-support.ts';
import { SAMBA } from '../servers/every-server.ts';
import { TEAM_PASSWORD } from '../servers/team.ts';
import { userProject } from './project.test-support.ts';

describeOn(SAMBA, (on) => {
  const project = userProject();

  test("users, groups and their batches, run by Node's type stripping", async () => {
    const { url, admin, caFile, tools } = on.server;
    const flags = ['-D', admin.dn, '-w', admin.password, '--ca-file', caFile, '--import-extension', 'ts'];
    expect(await project.generate(url, ['AD user', 'AD group', 'user', ...flags])).toMatchObject({
      status: 0,
      stderr: '',
    });
    const stripped = {
      noEmit: true,
      allowImportingTsExtensions: true,
      erasableSyntaxOnly: true,
      verbatimModuleSyntax: true,
    };
    expect(await project.compile(['models'], stripped)).toBe('');
    const { connect } = project.load('models/index.ts');
    const ldap = await connect({ url, bindDn: admin.dn, password: admin.password, tls: { ca: readFileSync(caFile) } });
    onTestFinished(() => ldap.close());

    const user = await ldap.adUsers.create({ givenName: 'Test', sn: 'One, Jr', sAMAccountName: 'tone' });
    expect(tools.texts(user.dn, 'userPrincipalName')).toEqual(['tone@ad.example.test']);
    await expect(ldap.adUsers.create({ cn: 'Twin', sAMAccountName: 'TONE' })).rejects.toThrow('must be unique');
    const group = await ldap.adGroups.create({ cn: 'testers' });
    await ldap.adUsers.groups.add(user, group);
    await ldap.adUsers.save(Object.assign(user, { cn: 'Test Two', sAMAccountName: 'ttwo', mail: 't@example.com' }));
    expect([tools.texts(group.dn, 'member'), tools.texts(user.dn, 'sAMAccountName')]).toEqual([
      [`CN=Test Two,${on.team.people}`],
      ['ttwo'],
    ]);
    expect(await ldap.adGroups.members.find(group).toArray()).toEqual([user]);
    expect(await ldap.adUsers.groups.find(user).toArray()).toEqual([group]);

    const [full, anders] = [await ldap.users.fetch(user.dn), await ldap.adUsers.fetch(on.team.anders)];
    const password = (text) => Buffer.from(`"${text}"`, 'utf16le');
    await ldap.users.save(Object.assign(full, { unicodePwd: password(TEAM_PASSWORD), userAccountControl: '512' }));
    expect(tools.bind(user.dn, TEAM_PASSWORD)).toBe(0);

    const work = async () => {
      await ldap.adGroups.members.remove(group, user);
      await ldap.users.save(Object.assign(full, { unicodePwd: password('Other-passw0rd'), title: 'New' }));
      await ldap.adUsers.delete(anders);
      throw new Error('stop');
    };
    expect((await ldap.batch(work).catch((error) => error)).notRolledBack).toEqual([
      { dn: on.team.anders, reason: expect.stringContaining('stays deleted') },
      { dn: user.dn, reason: expect.stringContaining('The new unicodePwd stays') },
    ]);
    expect([tools.texts(group.dn, 'member'), tools.texts(user.dn, 'title')]).toEqual([[user.dn], []]);
  });
});

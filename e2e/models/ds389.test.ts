import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { describeOn, lastingData } from '../../electron/servers.test-support.ts';
import { DS389 } from '../servers/every-server.ts';
import { userProject } from './project.test-support.ts';

const { team } = DS389;
const DEVICE = {
  name: 'Device',
  plural: 'Devices',
  base: team.alumni,
  classes: ['device'],
  namingAttribute: 'cn',
  fields: [{ attribute: 'cn', label: 'Name' }],
  relations: [
    { label: 'Keeper', type: 'Person', holder: 'this', attribute: 'owner', isSingle: true, isRequired: true },
    {
      label: 'Unit',
      type: 'Organizational unit',
      holder: 'other',
      attribute: 'seeAlso',
      isSingle: true,
      isRequired: true,
    },
  ],
};

describeOn(DS389, (on) => {
  const project = userProject();

  test('the built-in types, and relations that are required or single', async () => {
    const { url, admin, caFile, tools } = on.server;
    project.write('types.json', JSON.stringify({ formatVersion: 1, entryTypes: [DEVICE] }));
    const names = ['Person', 'POSIX account', 'Group', 'POSIX group', 'Organizational unit', 'Device'];
    const flags = [
      '-D',
      admin.dn,
      '-w',
      admin.password,
      '--ca-file',
      caFile,
      '--import-extension',
      'ts',
      '--types',
      project.at('types.json'),
    ];
    expect(await project.generate(url, [...names, ...flags])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^[^\n]*does not demand “Unit”[^\n]*\n$/),
    });
    const tls = { ca: readFileSync(caFile) };
    const ldap = await project
      .load('models/index.ts')
      .connect({ url, bindDn: admin.dn, password: admin.password, tls });
    onTestFinished(() => ldap.close());

    const group = await ldap.posixGroups.create({ cn: 'staff' });
    const account = await ldap.posixAccounts.create({ sn: 'Ng', uid: 'ng', gidNumber: group.gidNumber });
    await ldap.posixGroups.accounts.add(group, account);
    expect([tools.texts(group.dn, 'memberUid'), tools.texts(account.dn, 'uidNumber')]).toEqual([['ng'], ['10000']]);

    const person = await ldap.persons.create({ sn: 'S', cn: 'a, b', uid: 'ab', title: 'one' });
    for (const cn of ['A, B', '#c+d\\']) {
      await ldap.persons.save(Object.assign(person, { cn, title: cn }));
      expect([tools.texts(person.dn, 'cn'), tools.texts(person.dn, 'title')]).toEqual([[cn], [cn]]);
    }
    const before = lastingData(on, team.base);
    const work = async () => {
      await ldap.persons.groups.add(person, await ldap.groups.create({ cn: 'g' }));
      await ldap.persons.save(Object.assign(person, { cn: '#C+D\\', mail: ['m@x'] }));
      throw new Error('stop');
    };
    await expect(ldap.batch(work)).rejects.toThrow(/^stop$/);
    expect(lastingData(on, team.base)).toEqual(before);

    await expect(ldap.devices.create({ cn: 'd' })).rejects.toThrow('owner is required');
    const device = await ldap.devices.create({ cn: 'd', owner: team.asa });
    await ldap.devices.keeper.add(device, await ldap.persons.fetch(team.anders));
    for (const ou of ['People', 'Groups']) await ldap.devices.unit.add(device, await ldap.organizationalUnits.get(ou));
    expect([device.owner, tools.texts(team.people, 'seeAlso'), tools.texts(team.groups, 'seeAlso')]).toEqual([
      team.anders,
      [],
      [device.dn],
    ]);
  });
});

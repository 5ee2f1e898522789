import { expect, test } from 'vitest';
import { EVERY_SERVER } from '../../e2e/servers/every-server.ts';
import { describeOn } from '../servers.test-support.ts';
import { startSession } from '../session.test-support.ts';
import { MAX_PEOPLE } from './people.ts';

const finder = (api, connectionId, near) => (text) => api.findPeople({ connectionId, lookupId: 'l', near, text });

for (const choice of EVERY_SERVER) {
  describeOn(choice, (on) => {
    test('people are found by the start of their names, which stays text', async () => {
      const find = finder((await on.session()).api, 'test', on.team.people);
      const asa = { rows: [{ dn: on.team.asa, name: 'Asa Bergstrom', kind: 'person' }], hasMore: false };
      for (const text of ['berg', 'Asa B', 'bergs  asa']) expect(await find(text)).toEqual(asa);
      for (const text of ['engineering', 'a*', 'x)(cn=a', '\\'])
        expect(await find(text)).toEqual({ rows: [], hasMore: false });
    });
  });
}

test('a long list is cut, and says so', async () => {
  const { api } = startSession();
  const { id } = await api.profileForSample({});
  await api.connect({ profileId: id });
  const { rows, ...rest } = await finder(api, id, '')('a');
  expect([rows.length, rest]).toEqual([MAX_PEOPLE, { hasMore: true }]);
});

import { expect, test } from 'vitest';
import { OPENLDAP, SAMBA } from '../../e2e/servers/every-server.ts';
import { drawPortrait } from '../sample/portrait.ts';
import { describeOn } from '../servers.test-support.ts';
import { add, eventually, replace } from '../session.test-support.ts';

const [FIRST, SECOND] = [1, 2].map((seed) => Buffer.from(drawPortrait(seed, 32)));
const ATTRIBUTES = {
  openldap: [{ name: 'jpegPhoto' }, { name: 'thumbnailPhoto' }],
  samba: [{ name: 'thumbnailPhoto', maxBytes: 102_400 }, { name: 'jpegPhoto' }],
};

for (const choice of [OPENLDAP, SAMBA]) {
  describeOn(choice, (on) => {
    test('a tile follows its photo through staging, applying and a change from outside', async () => {
      const { asa, anders, people } = on.team;
      const { api, call, edit, apply } = await on.session();
      const attributes = await call.photoAttributes();
      expect(attributes).toEqual(ATTRIBUTES[on.kind]);
      const [{ name }] = attributes;

      const viewId = crypto.randomUUID();
      const limits = { sizeLimit: 0, timeLimit: 0, aliases: 'never' };
      const request = { base: people, scope: 'one', filter: '(sn=*)', attributes: ['cn'], ...limits };
      await call.startSearch({ viewId, request, order: { descending: true } });
      const rows = async () => (await api.galleryRows({ viewId, start: 0, count: 2 })).rows;
      await eventually(rows).toMatchObject([{ dn: asa }, { dn: anders }]);
      const stamps = new Set();
      const changedTile = async () => {
        const [{ stamp }] = await rows();
        expect(stamps).not.toContain(stamp);
        stamps.add(stamp);
        const photo = await api.resultPhoto({ viewId, dn: asa });
        return { ...photo, value: photo.value && Buffer.from(photo.value) };
      };
      expect(await changedTile()).toEqual({ kind: 'none' });

      const [, untouched] = await rows();
      await edit(asa, add(name, FIRST.subarray(0, 100)));
      expect(await changedTile()).toEqual({ kind: 'broken' });
      await edit(asa, replace(name, FIRST));
      expect(await changedTile()).toEqual({ kind: 'image', value: FIRST, isStaged: true });
      expect(await rows()).toMatchObject([{ mark: 'edited' }, { stamp: untouched.stamp }]);

      await apply();
      expect(on.tools.read(asa, name).attributes[name]).toEqual([FIRST]);
      expect(await changedTile()).toEqual({ kind: 'image', value: FIRST, isStaged: false });

      on.tools.modify(`dn: ${asa}\nchangetype: modify\nreplace: ${name}\n${name}:: ${SECOND.toString('base64')}\n`);
      await api.refreshView({ viewId });
      expect((await changedTile()).value).toEqual(SECOND);
      await expect(api.resultPhoto({ viewId, dn: `cn=Gone,${people}` })).rejects.toMatchObject({
        problem: { resultCode: 32 },
      });
    });
  });
}

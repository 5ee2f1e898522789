import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { CROWD, crowd } from '../../e2e/servers/crowd.ts';
import { EVERY_SERVER, OPENLDAP } from '../../e2e/servers/every-server.ts';
import { startGateway } from '../../e2e/servers/gateway.ts';
import { startRelay } from '../../e2e/servers/relay.ts';
import { ADMIN } from '../../e2e/servers/slapd-config.ts';
import { formatLdifEntry } from '../../shared/formats/ldif-writer.ts';
import { openDirectory } from '../directory/open-directory.ts';
import { temporaryProfile } from '../profiles/profile-rules.ts';
import { describeOn } from '../servers.test-support.ts';
import { change, connectedSession, eventually, scratchFolder } from '../session.test-support.ts';

const set = (dn, attribute, value) =>
  `dn: ${dn}\nchangetype: modify\nreplace: ${attribute}\n${attribute}: ${value}\n\n`;
const rename = (dn, rdn, parent) =>
  `dn: ${dn}\nchangetype: modrdn\nnewrdn: ${rdn}\ndeleteoldrdn: 1\n${parent ? `newsuperior: ${parent}\n` : ''}\n`;
const remove = (dn) => `dn: ${dn}\nchangetype: delete\n\n`;

const NO_LIMITS = { aliases: 'never', sizeLimit: 0, timeLimit: 0 };

async function watching(session, base) {
  const { call, api } = session;
  await call.startWatch({ base });
  const rows = async () => (await call.watchRows({ start: 0, count: 1000 })).rows;
  const watches = async () => (await call.watchStatus()).watches;
  /** Reads as a window does that answers each reminder. */
  const current = (read) => eventually(() => call.catchUpViews().then(read));
  const tree = async () => (await api.treeRows({ viewId: 'tree', start: 0, count: 1000 })).rows;
  return { ...session, rows, watches, current, tree };
}

for (const choice of EVERY_SERVER) {
  describeOn(
    choice,
    (on) => {
      const { team, kind } = on;

      test('lists each kind of change, and none from outside the subtree', async () => {
        const unit = team.dn('ou=Unit', team.base);
        const [first, second, leaver] = ['First', 'Second', 'Leaver'].map((name) => team.dn(`cn=${name}`, unit));
        on.tools.modify(team.unitLdif(unit) + team.personLdif(leaver, 'leaver'));
        const { rows, watches } = await watching(await on.session({ isReadOnly: true }), unit);
        const mechanism = { openldap: 'syncrepl', ds389: 'persistent-search', samba: 'change-notification' }[kind];
        expect(await watches()).toMatchObject([{ state: 'live', mechanism }]);
        const heard = async (ldif, row) => {
          on.tools.modify(ldif);
          await eventually(async () => (await rows())[0]).toMatchObject(row);
        };
        const by = kind === 'samba' ? {} : { by: expect.stringMatching(/^cn=(admin|directory manager)/i) };
        await heard(set(team.amelie, 'title', 'Outside') + team.personLdif(first, 'first'), {
          kind: 'added',
          dn: first,
          ...by,
        });
        await heard(set(leaver, 'title', 'Pilot'), { kind: 'changed', dn: leaver, attributes: ['title'], ...by });
        await heard(rename(first, 'cn=Second'), { kind: 'renamed', dn: second, previousDn: first });
        const moved = rename(leaver, 'cn=Leaver', team.alumni);
        if (kind === 'ds389') on.tools.modify(moved);
        else await heard(moved, { kind: 'renamed', dn: team.dn('cn=Leaver', team.alumni), previousDn: leaver });
        await heard(remove(second), { kind: 'deleted', dn: second });
        expect((await rows())[0].by).toBeFalsy();
        await heard(remove(unit), { kind: 'deleted', dn: unit });
        expect(await rows()).toHaveLength(kind === 'ds389' ? 5 : 6);
        expect(await watches()).toMatchObject([
          { state: 'failed', problem: { message: 'The watched entry was deleted.' } },
        ]);
      });

      test('ends when an entry above it is renamed, of which a server may say nothing', async () => {
        vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
        onTestFinished(() => vi.useRealTimers());
        const above = team.dn('ou=Above', team.base);
        const below = team.dn('ou=Below', above);
        on.tools.modify(team.unitLdif(above) + team.unitLdif(below));
        const { watches } = await watching(await on.session(), below);
        on.tools.modify(rename(above, 'ou=Elsewhere'));
        vi.advanceTimersByTime(30_000);
        vi.useRealTimers();
        await eventually(watches).toMatchObject([{ state: 'failed' }]);
      });

      test('keeps views current and leaves staged steps alone, so that the review finds the conflict', async () => {
        const { app, api, call, edit, review, current, tree, events } = await watching(await on.session(), team.people);
        await call.openTree({ viewId: 'tree', showsRootDse: false });
        await call.revealInTree({ viewId: 'tree', dn: team.asa });
        const request = {
          base: team.people,
          scope: 'sub',
          ...NO_LIMITS,
          filter: '(title=Chief)',
          attributes: ['title'],
        };
        await call.startSearch({ viewId: 'found', request, order: { descending: false } });
        await edit(team.asa, change('title', 'Engineer', 'Staff engineer'));
        const { staging } = app.connection('test');
        const [steps, ldif] = [staging.steps, await call.previewLdif()];

        const newcomer = team.dn('cn=Newcomer', team.people);
        on.tools.modify(set(team.asa, 'title', 'Chief') + team.personLdif(newcomer, 'newcomer'));
        await eventually(() => events.some(({ name }) => name === 'viewsOutdated')).toBe(true);
        await current(async () => (await tree()).find(({ dn }) => dn === team.people).childCount).toBe(4);
        await current(() => api.resultRows({ viewId: 'found', start: 0, count: 9 })).toMatchObject({
          rows: [{ dn: team.asa }],
        });
        // As an entry's tab does at this event.
        expect(events.map(({ name }) => name)).toContain('directoryChanged');
        await call.readEntry({ dn: team.asa, fresh: true });

        expect(staging.steps).toBe(steps);
        expect(await call.previewLdif()).toBe(ldif);
        const conflict = async () => {
          const { reviewId } = await review();
          const { rows } = await call.reviewRows({ reviewId, start: 0, count: 1 });
          const { original, theirs } = rows[0].conflicts[0].values;
          return [...original, ...theirs];
        };
        expect(await conflict()).toEqual(['Engineer', 'Chief']);
        await edit(team.asa, change('title', 'Staff engineer', 'Lead'));
        expect(await conflict()).toEqual(['Engineer', 'Chief']);
      });
    },
    { notifies: true },
  );
}

const SIZE = 3000;
const user = (number, parent = CROWD) => `uid=user${number},${parent}`;
const OTHER = `ou=Other,${OPENLDAP.team.base}`;

describeOn(
  OPENLDAP,
  (on) => {
    const { team } = on;
    beforeAll(() =>
      on.tools?.modify(team.unitLdif(OTHER) + [...crowd(SIZE)].map((entry) => formatLdifEntry(entry)).join('')),
    );
    const throughRelay = async () => {
      const relay = await startRelay(on.server.port);
      onTestFinished(() => relay.close());
      return { relay, session: await connectedSession(relay.url) };
    };

    test('starts without the entries, and a burst reloads no branch for each change', async () => {
      const { relay, session } = await throughRelay();
      let received = 0;
      relay.onReply = (chunk) => {
        received += chunk.length;
      };
      const { call, current, tree, rows } = await watching(session, team.base);
      // The names of 1,000 entries. All 3,000 would be over a megabyte.
      expect(received).toBeLessThan(80_000);
      await call.openTree({ viewId: 'tree', showsRootDse: false });
      await call.revealInTree({ viewId: 'tree', dn: user(1) });
      const listings = async () =>
        (await call.logRows({ start: 0, count: 1000 })).rows.filter(({ subject }) => subject.endsWith(` in ${CROWD}`))
          .length;

      on.tools.modify(
        Array.from({ length: 5100 }, (_, index) => set(user(1 + (index % 2000)), 'title', index)).join(''),
      );
      await current(() => call.watchStatus()).toMatchObject({ listed: 5000, dropped: 100 });
      await current(() => session.events.some(({ name }) => name === 'directoryChanged')).toBe(true);
      expect(await listings()).toBe(1);

      // Neither entry is known, so the server's word "changed" has to do for the move.
      on.tools.modify(rename(user(2999), 'uid=user2999', OTHER) + remove(user(3000)));
      await current(async () => (await tree()).find(({ dn }) => dn === CROWD).childCount).toBe(SIZE - 2);
      expect((await rows()).slice(0, 2)).toMatchObject([
        { kind: 'deleted' },
        { kind: 'changed', dn: user(2999, OTHER) },
      ]);
      await call.clearWatchRows();
      expect(await call.watchStatus()).toMatchObject({ listed: 0, dropped: 0 });
    });

    test('names a changed password without its value, and follows children through a rename', async () => {
      const [before, after] = ['ou=Before', 'ou=After'].map((rdn) => `${rdn},${team.people}`);
      on.tools.modify(team.unitLdif(before) + team.personLdif(`cn=Kid,${before}`, 'kid'));
      const { rows, current, events } = await watching(await on.session(), team.people);
      on.tools.modify(rename(before, 'ou=After') + set(`cn=Kid,${after}`, 'userPassword', 'Hidden-1'));
      await eventually(rows).toMatchObject([{ kind: 'changed', attributes: ['userPassword'] }, { kind: 'renamed' }]);
      await current(() => events.flatMap(({ renames = [] }) => renames)).toMatchObject([
        { dn: before, newRdn: 'ou=After' },
      ]);
      expect(JSON.stringify([await rows(), events])).not.toContain('Hidden-1');
    });

    test('does not make tabs follow a rename of its own twice', async () => {
      const { rows, current, events, rename: stageRename, apply } = await watching(await on.session(), team.people);
      await stageRename(team.amelie, 'cn=Amelie D', team.people);
      await apply();
      await eventually(rows).toMatchObject([{ kind: 'renamed' }]);
      await current(() =>
        events.filter(({ name }) => name === 'directoryChanged').map(({ renames }) => renames.length),
      ).toEqual([1, 0]);
    });

    test('shows a lost link, resumes with a gap, outlasts a new sign-in, and ends with the connection', async () => {
      const { relay, session } = await throughRelay();
      const { call, api, rows, watches, current, events } = await watching(session, team.alumni);
      const request = {
        base: team.alumni,
        scope: 'one',
        ...NO_LIMITS,
        filter: '(objectClass=*)',
        attributes: ['cn'],
      };
      await call.startSearch({ viewId: 'found', request, order: { descending: false } });
      await eventually(() => events.some(({ status }) => status?.outcome)).toBe(true);
      relay.cut();
      on.tools.modify(team.personLdif(`cn=Missed,${team.alumni}`, 'missed'));
      await eventually(rows).toMatchObject([{ kind: 'gap', dn: team.alumni }]);
      expect(events.map(({ status }) => status?.watches?.[0].state)).toContain('lost');
      await current(() => api.resultRows({ viewId: 'found', start: 0, count: 9 })).toMatchObject({ total: 1 });

      await api.connect({ profileId: 'test', password: ADMIN.password });
      await eventually(watches).toMatchObject([{ state: 'live' }]);
      on.tools.modify(remove(`cn=Missed,${team.alumni}`));
      await eventually(rows).toMatchObject([{ kind: 'deleted' }, { kind: 'gap' }, { kind: 'gap' }]);
      await call.disconnect();
      await api.connect({ profileId: 'test', password: ADMIN.password });
      expect(await watches()).toEqual([]);
    });

    test('is not ended by the time-out of operations', async () => {
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      onTestFinished(() => vi.useRealTimers());
      const directory = await openDirectory(temporaryProfile(on.server.url));
      onTestFinished(() => directory.close());
      const { promise, resolve } = Promise.withResolvers();
      const started = () => {
        vi.advanceTimersByTime(3_600_000);
        on.tools.modify(set(team.asa, 'title', 'Late'));
      };
      const { signal } = new AbortController();
      const request = {
        base: team.people,
        context: team.base,
        attributes: ['title'],
        started,
        notified: resolve,
        signal,
      };
      expect(await Promise.race([promise, directory.watch(request)])).toMatchObject({ kind: 'changed', dn: team.asa });
    });

    test('without contextCSN, starts from the names of a small subtree and explains a large one', async () => {
      const anonymous = await connectedSession(on.server.url, { bindDn: '', password: '' });
      const { call, rows, watches } = await watching(anonymous, team.groups);
      await call.startWatch({ base: CROWD });
      expect(await watches()).toMatchObject([
        { state: 'live' },
        { problem: { advice: expect.stringContaining('contextCSN') } },
      ]);
      on.tools.modify(set(team.engineering, 'description', 'New'));
      await eventually(rows).toMatchObject([{ kind: 'changed', dn: team.engineering }]);
    });

    test('keeps watches apart, and says why one cannot start', async () => {
      const { call, watches } = await watching(await on.session(), team.people);
      await call.startWatch({ base: team.groups });
      await expect(call.startWatch({ base: team.asa })).rejects.toThrow(`The watch on ${team.people} covers this`);
      await expect(call.startWatch({ base: 'no name' })).rejects.toThrow('not valid');
      await call.startWatch({ base: `ou=Nowhere,${team.base}` });
      await call.startWatch({ base: 'cn=Monitor' });
      expect(await watches()).toMatchObject([
        { state: 'live' },
        { state: 'live' },
        { state: 'failed', problem: { resultCode: 32 } },
        { state: 'failed', problem: { advice: expect.stringContaining('syncprov') } },
      ]);
      await call.stopWatch({ base: 'cn=Monitor' });
      await call.startWatch({ base: team.base });
      expect(await watches()).toMatchObject([{ base: team.base, state: 'live' }]);
    });
  },
  { notifies: true, access: ['access to attrs=contextCSN by * none'] },
);

describeOn(OPENLDAP, (on) => {
  test('a gateway says that it cannot be watched', async () => {
    const gateway = await startGateway(on.server.url);
    onTestFinished(() => gateway.close());
    const { watches } = await watching(await connectedSession(gateway.url), on.team.people);
    expect(await watches()).toMatchObject([
      { state: 'failed', problem: { message: expect.stringContaining('gateway') } },
    ]);
  });

  test('without syncprov, names the overlay', async () => {
    const { watches } = await watching(await on.session(), on.team.people);
    expect(await watches()).toMatchObject([
      { state: 'failed', problem: { advice: expect.stringContaining('syncprov') } },
    ]);
  });
});

test('a file says that it cannot be watched', async () => {
  const file = path.join(scratchFolder(), 'one.ldif');
  writeFileSync(file, OPENLDAP.team.unitLdif('ou=One'));
  const { watches } = await watching(await connectedSession(pathToFileURL(file).href), 'ou=One');
  expect(await watches()).toMatchObject([
    { state: 'failed', problem: { message: 'A file does not report its changes.' } },
  ]);
});

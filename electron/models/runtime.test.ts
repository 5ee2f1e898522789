import { readFileSync } from 'node:fs';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { issueCertificates } from '../../e2e/servers/certificates.ts';
import { serveOnLoopback } from '../../e2e/servers/loopback.ts';
import { resultMessage, startScripted } from '../../e2e/servers/scripted.ts';
import { Oid } from '../../shared/ldap/oids.ts';
import { integer, octets, sequence } from '../directory/ldap/ber.ts';
import { scratchFolder } from '../session.test-support.ts';
import { ConnectionError, Manager, open } from './runtime/index.ts';

// What no real server here does. The rest is in e2e/models.

const GROUP = {
  name: 'Group',
  base: 'dc=x',
  classes: ['group'],
  filter: '(objectClass=group)',
  namingAttribute: 'cn',
  fields: { cn: { attribute: 'cn', isRequired: true }, member: { attribute: 'member', isMultiValued: true } },
};

const connect = (options, names = {}) =>
  open(options, names, (directory) => ({ groups: new Manager(directory, GROUP) }));

async function groupsOn(answer, options, names) {
  const server = await startScripted(answer);
  onTestFinished(() => server.close());
  const { groups, close } = await connect({ url: server.url, ...options }, names);
  onTestFinished(close);
  return groups;
}

const entry = (description, ...values) => ({
  dn: 'cn=g,dc=x',
  attributes: [{ description, values: values.map((value) => Buffer.from(value)) }],
});

test('paging goes on past an empty page and an intermediate response', async () => {
  const groups = await groupsOn((search) => {
    search.socket.write(sequence(integer(search.id), octets('', 0x79)));
    if (search.cookie) search.entry(entry('CN', 'g'));
    search.done(0, [{ oid: Oid.pagedResults, value: sequence(integer(0), octets(search.cookie ? '' : 'more')) }]);
  });
  expect(await groups.find().toArray()).toEqual([{ dn: 'cn=g,dc=x', cn: 'g', member: [] }]);
});

test("Active Directory's ranges are joined", async () => {
  const ranges = {
    cn: entry('member;range=0-1', 'a', 'b'),
    'member;range=2-*': entry('member;range=2-3', 'c', 'd'),
    'member;range=4-*': entry('member;range=4-*', 'e'),
  };
  const groups = await groupsOn((search) => {
    search.entry(ranges[search.attributes[0]]);
    search.done();
  });
  expect(await groups.get('g')).toEqual({ dn: 'cn=g,dc=x', cn: '', member: [...'abcde'] });
});

test('bytes in a field for text are an error, not other text', async () => {
  const groups = await groupsOn((search) => {
    search.entry(entry('cn', [0xff]));
    search.done();
  });
  await expect(groups.get('g')).rejects.toThrow('cn of cn=g,dc=x is not UTF-8 text.');
});

test.for([
  [Buffer.from('HTTP/1.1 400'), 'does not speak LDAP'],
  [Buffer.from('30847fffffff', 'hex'), 'above 256 MiB'],
  [resultMessage(0, 0x78, 52), 'gave notice'],
  [Buffer.from('30050201016500', 'hex'), 'malformed'],
  [Buffer.from('300b020101640604003082ffff', 'hex'), 'malformed'],
  [Buffer.from('300f020101640a0400300630040400317f', 'hex'), 'malformed'],
  [Buffer.alloc(0), 'did not answer in time'],
])('a wrong answer ends every call: %#', async ([bytes, message]) => {
  const groups = await groupsOn(({ socket, id }) => id === 1 && socket.write(bytes), {
    timeout: bytes.length ? 0 : 300,
  });
  for (const error of await Promise.all([1, 2].map(() => groups.get('g').catch((failure) => failure)))) {
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error.message).toContain(message);
  }
});

test('two attributes cannot have one name', async () => {
  await expect(groupsOn(() => undefined, {}, { Group: { member: 'cn' } })).rejects.toThrow('that name is taken');
});

test("TLS sends the server's name", async () => {
  const { caFile, certificateFile, keyFile } = issueCertificates(scratchFolder());
  const secure = createServer({ cert: readFileSync(certificateFile), key: readFileSync(keyFile) });
  const name = new Promise((resolve) =>
    secure.on('secureConnection', (socket) => resolve(socket.on('error', () => undefined).servername)),
  );
  const server = await serveOnLoopback((socket) => secure.emit('connection', socket));
  onTestFinished(() => server.close());
  onTestFinished((await connect({ url: `ldaps://localhost:${server.port}`, tls: { ca: readFileSync(caFile) } })).close);
  expect(await name).toBe('localhost');
});

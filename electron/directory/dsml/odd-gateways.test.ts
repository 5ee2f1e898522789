import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { batch, errorResponse, fault, soap, startGateway } from '../../../e2e/servers/gateway.ts';
import { textsOf } from '../../../shared/ldap/entry.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { formatEndpoint, parseGatewayUrl } from '../../../shared/ldap/url.ts';
import { describeProblem } from '../../../shared/problem.ts';
import { checkProfile, sendsPasswordInClear, temporaryProfile } from '../../profiles/profile-rules.ts';
import { collect, failureOf, forThisTest, open } from '../directory.test-support.ts';

const DONE = "<d:searchResultDone><d:resultCode code='0'/></d:searchResultDone>";
const entry = (dn, body = '') => `<d:searchResultEntry dn='${dn}'>${body}</d:searchResultEntry>`;
const attr = (name, ...values) =>
  `<d:attr name='${name}'>${values.map((value) => `<d:value>${value}</d:value>`).join('')}</d:attr>`;
const found = (body) => batch(`<d:searchResponse>${body}${DONE}</d:searchResponse>`);
const reply =
  (status, body = '', headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body);
const DELETE = { kind: 'delete', dn: 'o=x' };

/** Has an empty root DSE and no server behind it. `answer` gets every other request. */
async function scripted(answer) {
  const gateway = await forThisTest(startGateway(''));
  gateway.intercept = (body, response) =>
    body.includes('dn=""') ? response.end(found(entry(''))) : answer(response, body);
  return gateway;
}
const openScripted = async (answer, settings) => open((await scripted(answer)).url, settings);

const fault12 = (code) =>
  soap(`<e:Fault><e:Code><e:Value>e:${code}</e:Value></e:Code><e:Reason><e:Text>Why not</e:Text></e:Reason></e:Fault>`);

// `server` tells the pipeline that nothing was written, and `connection` that nobody knows.
test.each([
  ['server', /SOAP fault Client\.Bad.*"No good"/, reply(500, fault('Client.Bad', 'No good'))],
  ['connection', /SOAP fault Server.*"Broken"/, reply(500, fault('Server', 'Broken'))],
  ['server', /SOAP fault Sender.*"Why not"/, reply(400, fault12('Sender'))],
  ['connection', /SOAP fault Receiver/, reply(200, fault12('Receiver'))],
  ['server', /malformedRequest.*"Line 3"/, reply(200, errorResponse('malformedRequest', 'Line 3'))],
  ['server', /password is wrong/, reply(200, errorResponse('authenticationFailed', ''))],
  ['server', /password is wrong/, reply(200, errorResponse('couldNotConnect', '49 (Invalid Credentials)'))],
  ['connection', /cannot reach its directory/, reply(200, errorResponse('couldNotConnect', 'refused'))],
  ['connection', /lost its directory server/, reply(200, errorResponse('connectionClosed', ''))],
  ['connection', /no answer.*result 81/, reply(200, batch("<d:delResponse><d:resultCode code='81'/></d:delResponse>"))],
  ['server', /wants Negotiate sign-in/, reply(401, '', { 'WWW-Authenticate': 'Negotiate' })],
  ['server', /forbids.*HTTP 403/, reply(403)],
  ['server', /no DSML gateway at this path/, reply(404)],
  ['connection', /failed \(HTTP 500\)/, reply(500, 'Oops')],
  ['connection', /failed \(HTTP 504\)/, reply(504)],
  ['connection', /a web page/, reply(200, '<p>Sign in', { 'Content-Type': 'text/html' })],
  ['connection', /a web page/, reply(200, '<html></html>')],
  ['connection', /not plain XML/, reply(200, '{}')],
  ['connection', /not plain XML/, reply(200, `<!DOCTYPE a [<!ENTITY b "c">]>${batch('').replace(/^.*\n/, '')}`)],
  ['connection', /has no <delResponse>/, reply(200, batch(''))],
  ['connection', /has no result code/, reply(200, batch('<d:delResponse/>'))],
  [
    'connection',
    /<addResponse> is no answer/,
    reply(200, batch("<d:addResponse><d:resultCode code='0'/></d:addResponse>")),
  ],
  [
    'connection',
    /<Fault> comes after the result/,
    reply(
      200,
      batch(
        "<d:delResponse><d:resultCode code='0'/></d:delResponse><e:Fault><faultcode>e:Client</faultcode></e:Fault>",
      ),
    ),
  ],
  ['connection', /not well-formed/, reply(200, batch('').slice(0, -9))],
  ['connection', /not text in the encoding/, reply(200, Buffer.from(batch('é'), 'latin1'))],
  ['connection', /lost before the answer was complete/, (response) => response.destroy()],
  ['connection', /did not answer in HTTP/, (response) => response.socket.end('0\x0c\x02\x01')],
])('a %s problem: %s', async (kind, words, answer) => {
  const gateway = await scripted(answer);
  const problem = await failureOf((await open(gateway.url)).apply(DELETE));
  expect([problem.kind, describeProblem(problem)]).toEqual([kind, expect.stringMatching(words)]);
  expect(gateway.requests.filter((body) => body.includes('<delRequest'))).toHaveLength(1);
});

test('a fault that quotes a password loses its words', async () => {
  let quote = (body) => body.replaceAll('<', '&lt;').slice(-300);
  const answer = (response, body) => reply(500, fault('Client', quote(body, response.req.headers)))(response);
  const directory = await openScripted(answer, { password: new TextEncoder().encode('own-s3cret') });
  const said = async (request) => (await failureOf(request)).serverMessage;
  const values = [Buffer.from('new-s3cret')];
  const setting = (description) =>
    directory.apply({ kind: 'modify', dn: 'o=x', modifications: [{ operation: 'replace', description, values }] });
  expect(await said(setting('title'))).toContain('new-s3cret');
  expect(await said(setting('userPassword'))).toBeUndefined();
  expect(await said(directory.compare('o=x', 'userPassword', values[0]))).toBeUndefined();
  for (quote of [(_, { authorization }) => authorization, () => 'No user with own-s3cret'])
    expect(await said(directory.apply(DELETE))).toBeUndefined();
});

test('a password that a search result refuses is not tried again', async () => {
  const gateway = await scripted(reply(200, found('').replace("code='0'", "code='49'")));
  const directory = await open(gateway.url);
  gateway.requests.length = 0;
  for (const _ of [1, 2]) expect(await failureOf(directory.read('o=x', []))).toMatchObject({ resultCode: 49 });
  expect(gateway.requests).toHaveLength(1);
});

test('in a request, the values of an attribute share one encoding', async () => {
  const gateway = await scripted(reply(200, batch("<d:addResponse><d:resultCode code='0'/></d:addResponse>")));
  const attributes = [{ description: 'cn', values: ['a', 'b '].map((text) => Buffer.from(text)) }];
  await (await open(gateway.url)).apply({ kind: 'add', dn: 'o=x', attributes });
  expect(gateway.requests.at(-1)).toMatch(/base64Binary">YQ==<.*base64Binary">YiA=</);
});

test('a page without the paging control does not pass for the last, be it empty or a late one', async () => {
  const more = `<d:control type='${Oid.pagedResults}'><d:controlValue i:type='s:base64Binary'>MAYCAQAEAWM=</d:controlValue></d:control>`;
  const searchWith = async (...answers) => {
    const gateway = await scripted((response) => response.end(answers.shift()));
    const { intercept } = gateway;
    gateway.intercept = (body, response) =>
      body.includes('32473') ? response.end(found('').replace("code='0'", "code='12'")) : intercept(body, response);
    return collect(await open(gateway.url), 'o=x');
  };
  expect((await searchWith(found(''), found(entry('o=a')))).dns).toEqual(['o=a']);
  const many = Array.from({ length: 20_000 }, (_, index) => entry(`o=${index}`)).join('');
  const { incomplete } = await searchWith(found(many).replace('<d:resultCode', `${more}$&`), found(entry('o=a')));
  expect(incomplete.message).toMatch('whether more pages follow');
});

test('a gateway that stays silent is given up', async () => {
  const directory = await openScripted(() => vi.advanceTimersByTime(120_000));
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  expect((await failureOf(directory.apply(DELETE))).message).toMatch('has not answered for 120 seconds');
});

test.each([301, 302, 307, 308])('nothing follows a %i redirect, or goes to a proxy', async (status) => {
  const [gateway, other] = [await scripted(), await scripted()];
  for (const name of ['http_proxy', 'HTTP_PROXY']) vi.stubEnv(name, new URL(other.url).origin);
  onTestFinished(() => vi.unstubAllEnvs());
  gateway.intercept = (_, response) => reply(status, '', { Location: other.url })(response);
  expect((await failureOf(open(gateway.url))).message).toMatch(`redirects to ${other.url}`);
  expect([gateway.requests.length, other.requests]).toEqual([1, []]);
});

test('what arrived before a cut or a fault is delivered, and called incomplete', async () => {
  const whole = found(entry('o=a') + entry('o=b'));
  const start = whole.slice(0, whole.indexOf("dn='o=b'"));
  const answers = [
    (response) => response.write(start, () => response.socket.end()),
    reply(200, start),
    reply(200, batch(`<d:searchResponse>${entry('o=a')}</d:searchResponse>`)),
    reply(200, found(entry('o=a') + entry('o=b', "<d:attr name='x'><d:value i:type='s:anyURI'>x</d:value></d:attr>"))),
    reply(
      200,
      found(entry('o=a') + entry('o=b', "<d:attr name='x'><d:value i:type='s:base64Binary'>!</d:value></d:attr>")),
    ),
  ];
  for (const answer of answers)
    expect(await collect(await openScripted(answer), 'o=x')).toMatchObject({
      dns: ['o=a'],
      incomplete: { kind: 'connection' },
    });
});

test('reads references, repeated attributes and other encodings, in pieces of any size', async () => {
  const text = found(
    `${entry('o=é', attr('sn', 'é') + attr('SN', '<![CDATA[ <b> ]]>'))}<d:searchResultReference><d:ref>ldap://b.test/o=b</d:ref></d:searchResultReference>`,
  );
  for (const [charset, bytes] of [
    ['utf-8', Buffer.from(text)],
    ['"ISO-8859-1"', Buffer.from(text, 'latin1')],
    ['utf-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ]) {
    const directory = await openScripted(async (response) => {
      response.setHeader('Content-Type', `text/xml; charset=${charset}`);
      for (const byte of bytes) await setImmediate(response.write(Buffer.from([byte])));
      response.end();
    });
    const { entries, ...outcome } = await collect(directory, 'o=x');
    expect(outcome).toEqual({ dns: ['o=é'], referrals: ['ldap://b.test/o=b'] });
    expect(textsOf(entries[0], 'sn')).toEqual(['é', ' <b> ']);
  }
});

test("fetches Active Directory's ranges to their end", async () => {
  const directory = await openScripted((response, body) =>
    response.end(
      found(
        entry(
          'o=g',
          body.includes('range=2-*')
            ? attr('member;range=2-*', 'c')
            : attr('member') + attr('member;range=0-1', 'a', 'b'),
        ),
      ),
    ),
  );
  expect(textsOf((await collect(directory, 'o=x')).entries[0], 'member')).toEqual(['a', 'b', 'c']);
});

test('a gateway that passes over the proxy identity or the password is not believed', async () => {
  expect((await failureOf(openScripted(undefined, { proxyAs: 'u:kim' }))).message).toMatch('did not confirm');
  const directory = await openScripted();
  expect((await failureOf(directory.checkPassword('cn=kim', 'any'))).message).toMatch('lets anybody in');
  const modifications = [{ operation: 'increment', description: 'uidNumber', values: [Buffer.from('1')] }];
  expect((await failureOf(directory.apply({ kind: 'modify', dn: 'o=x', modifications }))).message).toMatch(
    'cannot increment',
  );
});

test("a gateway's URL and settings are checked", () => {
  const tidy = (text) => formatEndpoint(parseGatewayUrl(text));
  expect([' HTTPS://gw.test ', 'http://[::1]:81/a b/é%20?x=1#top'].map(tidy)).toEqual([
    'https://gw.test:443/',
    'http://[::1]:81/a%20b/%C3%A9%20?x=1',
  ]);
  for (const text of [
    'gw.test/dsml',
    'http:///dsml',
    'http://gw.test:0/',
    'http://a:secret@gw.test/',
    'http://gw.test/a\nb',
  ])
    expect(() => tidy(text), text).toThrow(/^The gateway's URL is not valid(?!.*secret)/);
  for (const settings of [
    { startTls: true },
    { version: 2 },
    { sasl: { mechanism: 'PLAIN', user: 'a' } },
    { bindDn: 'a:b' },
  ])
    expect(() => checkProfile(temporaryProfile('http://gw.test/', settings))).toThrow(/DSML gateway has no|colon/);
  const isInClear = (url) => sendsPasswordInClear(temporaryProfile(url, { bindDn: 'cn=a' }));
  expect(['http://gw.test/', 'https://gw.test/', 'http://127.0.0.1/'].map(isInClear)).toEqual([true, false, false]);
});

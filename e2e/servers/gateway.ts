import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import {
  all,
  DSML,
  dsmlResponse,
  dsmlResult,
  escaped,
  ldapControls,
  ldapOperation,
  type Node,
  one,
  parseXml,
} from './gateway-dsml.ts';
import { ber, codeOf, GatewayLdap, number, type Reply } from './gateway-ldap.ts';
import { listenOnLoopback } from './loopback.ts';

export interface GatewayOptions {
  /** Serves HTTPS, with server.pem and server.key from this folder. */
  certificateFolder?: string;
  demandsClientCertificate?: boolean;
  /** One LDAP connection for all requests. Otherwise each has its own, and a paging cookie does not survive. */
  keepsConnection?: boolean;
  /** Microsoft's SOAP sessions. */
  hasSessions?: boolean;
  /** As OpenDJ's gateway does, critical or not. */
  dropsControls?: boolean;
  /** Takes only the attribute names that the OASIS schema allows. */
  isStrict?: boolean;
}

export interface TestGateway {
  url: string;
  /** The bodies of the requests so far. */
  requests: string[];
  /** Answers in the gateway's place, unless it gives false. `carryOut` gives the gateway's own answer. */
  intercept?(body: string, response: http.ServerResponse, carryOut: () => Promise<string>): unknown;
  close(): void;
}

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const OASIS_NAME = /^([0-2](\.\d+)+|[a-z][a-z\d-]*)(;[a-z\d-]+)*$/i;

export const soap = (body: string, header = ''): string =>
  `<?xml version='1.0' encoding='UTF-8'?>\n<e:Envelope xmlns:e='${SOAP}'><e:Header>${header}</e:Header><e:Body>${body}</e:Body></e:Envelope>`;

export const batch = (body: string, header?: string): string =>
  soap(
    `<d:batchResponse xmlns:d='${DSML}' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' xmlns:s='http://www.w3.org/2001/XMLSchema'>${body}</d:batchResponse>`,
    header,
  );

export const errorResponse = (type: string, message: string): string =>
  batch(`<d:errorResponse type='${type}'><d:message>${escaped(message)}</d:message></d:errorResponse>`);

export const fault = (code: string, reason: string): string =>
  soap(`<e:Fault><faultcode>e:${code}</faultcode><faultstring>${reason}</faultstring></e:Fault>`);

async function runBatch(ldap: GatewayLdap, requests: Node[], options: GatewayOptions): Promise<string> {
  const standing: Buffer[] = [];
  let answer = '';
  for (const request of requests) {
    if (request.name === 'authRequest') {
      standing.push(
        ber(
          0x30,
          ber(0x04, '2.16.840.1.113730.3.4.18'),
          ber(0x01, Buffer.from([0xff])),
          ber(0x04, request.at.principal ?? ''),
        ),
      );
      const [reply] = (await ldap.send(ber(0x77, ber(0x80, '1.3.6.1.4.1.4203.1.11.3')), standing)) as [Reply];
      answer += dsmlResult('authResponse', { ...reply, parts: reply.parts.slice(0, 3) });
      if (codeOf(reply) !== 0) break;
      continue;
    }
    const odd = all(one(request, 'attributes'), 'attribute').find(({ at }) => !OASIS_NAME.test(at.name ?? ''));
    if (odd && options.isStrict) throw new Error(`"${odd.at.name}" is not an AttributeDescriptionValue`);
    const controls = [...standing, ...(options.dropsControls ? [] : ldapControls(request))];
    answer += dsmlResponse(request, await ldap.send(ldapOperation(request), controls));
  }
  return answer;
}

/** A DSML v2 gateway on loopback, in front of the plain LDAP server at `ldapUrl`. */
export async function startGateway(ldapUrl: string, options: GatewayOptions = {}): Promise<TestGateway> {
  const kept = new Map<string, GatewayLdap>();

  async function carryOut(
    body: string,
    { headers }: http.IncomingMessage,
    response: http.ServerResponse,
  ): Promise<string> {
    const envelope = one(parseXml(body), 'Envelope');
    const request = one(one(envelope, 'Body'), 'batchRequest');
    const [header] = one(envelope, 'Header')?.children ?? [];
    response.statusCode = 500;
    if (envelope?.uri !== SOAP || request?.uri !== DSML || !headers.soapaction) return fault('Client', 'Not DSML');
    if (header && !options.hasSessions) return fault('MustUnderstand', header.name);
    const session = header && (header.at.SessionID ?? crypto.randomUUID());
    const key = options.keepsConnection ? `${headers.authorization}` : session;
    const ldap = kept.get(key ?? '') ?? new GatewayLdap(ldapUrl);
    try {
      if (!kept.has(key ?? '')) {
        const [dn = '', ...password] =
          `${Buffer.from(headers.authorization?.replace('Basic ', '') ?? '', 'base64')}`.split(':');
        const [bound] = await ldap.send(ber(0x60, number(0x02, 3), ber(0x04, dn), ber(0x80, password.join(':'))));
        if (codeOf(bound as Reply) !== 0) {
          response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="test"' });
          return '';
        }
        if (key) kept.set(key, ldap);
      }
      response.statusCode = 200;
      const named = session && `<m:Session xmlns:m='${header.uri}' m:SessionID='${session}'/>`;
      return batch(await runBatch(ldap, request.children, options), named);
    } finally {
      if (header?.name === 'EndSession') kept.delete(key ?? '');
      if (!kept.has(key ?? '')) ldap.close();
    }
  }

  const serve: http.RequestListener = async (request, response) => {
    const body = await text(request).catch(() => '');
    gateway.requests.push(body);
    if (request.url !== '/dsml') return void response.writeHead(404).end();
    response.setHeader('Content-Type', 'text/xml; charset=utf-8');
    const own = (): Promise<string> =>
      carryOut(body, request, response).catch((error) => errorResponse('malformedRequest', error.message));
    if (!gateway.intercept || (await gateway.intercept(body, response, own)) === false) response.end(await own());
  };
  const { certificateFolder: folder, demandsClientCertificate: requestCert } = options;
  const file = (name: string): Buffer => readFileSync(path.join(folder ?? '', name));
  const server = folder
    ? https.createServer({ cert: file('server.pem'), key: file('server.key'), ca: file('ca.pem'), requestCert }, serve)
    : http.createServer(serve);
  server.keepAliveTimeout = 0;
  const gateway: TestGateway = {
    url: `${folder ? 'https' : 'http'}://127.0.0.1:${await listenOnLoopback(server)}/dsml`,
    requests: [],
    close: () => {
      server.close().closeAllConnections();
      for (const ldap of kept.values()) ldap.close();
    },
  };
  return gateway;
}

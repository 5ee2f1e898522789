import type { IncomingMessage } from 'node:http';
import type { XmlElement } from '../../../shared/formats/xml.ts';
import { problemOfCode, ResultCode } from '../../../shared/ldap/result-codes.ts';
import { LkupError, type Problem } from '../../../shared/problem.ts';

// The pipeline takes a `server` problem for a write that did not happen, and a `connection` problem for one that may
// have. So only an answer that rules the operation out is of the first kind.

const CHECK_URL = "Check the gateway's URL, with its path.";
const ASK_ADMIN = "Look in the gateway's log, or ask its administrator.";
const MAX_QUOTE = 500;

/** The gateway did not take the request as it was written, and did nothing. */
export class RequestRejected extends LkupError {}

export const childOf = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element?.children.find((child) => child.name === name);

const quoted = (text = ''): string | undefined =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, MAX_QUOTE) || undefined;

const failure = (kind: Problem['kind'], message: string, advice: string, said?: string): LkupError =>
  new LkupError({ kind, message, advice, serverMessage: quoted(said) });

const rejection = (message: string, said?: string): LkupError =>
  new RequestRejected(failure('server', message, ASK_ADMIN, said).problem);

const signInRefused = (how: string, said?: string): LkupError =>
  new LkupError({
    ...problemOfCode(ResultCode.invalidCredentials),
    message: `The gateway demands a sign-in, or the bind DN or password is wrong (${how}).`,
    serverMessage: quoted(said),
  });

export const notDsml = (address: string, what: string): LkupError =>
  failure(
    'connection',
    `${address} answered with ${what}, not with DSML.`,
    `${CHECK_URL} A sign-in page may stand before it.`,
  );

export const malformedAnswer = (address: string, cause: string): LkupError =>
  failure('connection', `${address} sent a malformed answer. ${cause}`, ASK_ADMIN);

export function httpError(address: string, { statusCode: status = 0, headers }: IncomingMessage): LkupError {
  const http = `HTTP ${status}`;
  if (status >= 300 && status < 400) {
    const target = quoted(headers.location?.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/, '')) ?? 'another address';
    const advice =
      "lkup follows no redirect, so that your password stays here. If you trust that address, give it as the gateway's URL.";
    // "See other" may follow a request that was carried out.
    return failure(
      status === 302 || status === 303 ? 'connection' : 'server',
      `${address} redirects to ${target} (${http}).`,
      advice,
    );
  }
  if (status === 401) {
    const offered = headers['www-authenticate'];
    if (!offered || /\bBasic\b/i.test(offered)) return signInRefused(http);
    const message = `The gateway wants ${quoted(offered.split(/[\s,]/)[0])} sign-in, and lkup has only HTTP Basic (${http}).`;
    return failure('server', message, 'Have Basic turned on at the gateway, or connect by LDAP.');
  }
  if (status === 403)
    return failure(
      'server',
      `The gateway forbids this request (${http}).`,
      'Check that your account and address may use it.',
    );
  if (status === 404 || status === 405)
    return failure('server', `There is no DSML gateway at this path of ${address} (${http}).`, CHECK_URL);
  if (status === 413)
    return failure('server', `The request is too large for the gateway (${http}).`, 'Make the change smaller.');
  if (status >= 400 && status < 500) return rejection(`The gateway refused the request (${http}).`);
  return failure('connection', `The gateway at ${address} failed (${http}).`, ASK_ADMIN);
}

/** SOAP 1.1 section 4.4, and SOAP 1.2 part 1 section 5.4. */
export function faultError(fault: XmlElement): LkupError {
  const written = (childOf(fault, 'faultcode') ?? childOf(childOf(fault, 'Code'), 'Value'))?.text;
  const code = quoted(written?.replace(/^.*:/s, '')) ?? 'without a code';
  const reason = (childOf(fault, 'faultstring') ?? childOf(childOf(fault, 'Reason'), 'Text'))?.text;
  return /^(Client|Sender|MustUnderstand|VersionMismatch)\b/.test(code)
    ? rejection(`The gateway refused the request (SOAP fault ${code}).`, reason)
    : failure('connection', `The gateway failed (SOAP fault ${code}).`, ASK_ADMIN, reason);
}

export function errorResponseError(response: XmlElement): LkupError {
  const type = quoted(response.attributes.type) ?? 'other';
  const said = childOf(response, 'message')?.text;
  // OpenDJ reports a bind that failed as a connection that failed.
  if (type === 'authenticationFailed' || (type === 'couldNotConnect' && /invalid credentials/i.test(said ?? '')))
    return signInRefused(type, said);
  if (type === 'malformedRequest') return rejection(`The gateway did not accept the request (${type}).`, said);
  if (type === 'notAttempted')
    return failure('server', `The gateway did not attempt the request (${type}).`, ASK_ADMIN, said);
  if (type === 'couldNotConnect')
    return failure('connection', `The gateway cannot reach its directory server (${type}).`, ASK_ADMIN, said);
  const what = type === 'connectionClosed' ? 'lost its directory server' : 'failed';
  return failure('connection', `The gateway ${what} (${type}).`, ASK_ADMIN, said);
}

/** "Unavailable", and the codes by which an LDAP library says that it got no usable answer. */
const NO_ANSWER_CODES = [52, 81, 82, 84, 85];

export function checkAnswered(code: number, said: string): void {
  if (NO_ANSWER_CODES.includes(code))
    throw failure(
      'connection',
      `The gateway got no answer from its directory server (result ${code}).`,
      ASK_ADMIN,
      said,
    );
}

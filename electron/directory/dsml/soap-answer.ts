import { bytesOf, controlOf, required } from '../../../shared/formats/dsml-reader.ts';
import { errorAtLine } from '../../../shared/formats/record.ts';
import { mergedAttributes } from '../../../shared/formats/record-checks.ts';
import { type XmlElement, XmlStream } from '../../../shared/formats/xml.ts';
import { resultProblem } from '../../../shared/ldap/result-codes.ts';
import { LkupError, toProblem } from '../../../shared/problem.ts';
import type { FoundEntry } from '../directory.ts';
import { BerCursor, octets, Tag, tlv } from '../ldap/ber.ts';
import { connectionError } from '../ldap/connection-problems.ts';
import { policyVerdict } from '../ldap/password-policy.ts';
import { encodeAttribute } from '../ldap/requests.ts';
import { EncodedEntry, type Response } from '../ldap/responses.ts';
import {
  checkAnswered,
  childOf,
  errorResponseError,
  faultError,
  malformedAnswer,
  notDsml,
} from './gateway-problems.ts';

const CONTAINERS = ['Envelope', 'Body', 'batchResponse', 'searchResponse'];
/** Enough to hold an XML declaration. */
const START_BYTES = 100;

export interface Answer extends Response {
  sessionId?: string;
}

const childrenNamed = ({ children }: XmlElement, name: string): XmlElement[] =>
  children.filter((child) => child.name === name);

/** Something that is passed over here would be missing from a result that calls itself complete. */
function onlyChildren(element: XmlElement, name: string): XmlElement[] {
  const stray = element.children.find((child) => child.name !== name && child.name !== 'control');
  if (stray) throw errorAtLine(stray.line, `<${stray.name}> does not belong in <${element.name}>`);
  return childrenNamed(element, name);
}

/** Held as BER, like a server's own: that takes a fraction of the memory, and lets go of the XML. */
function entryOf(element: XmlElement): FoundEntry {
  const attributes = onlyChildren(element, 'attr').map((attr) => ({
    description: required(attr, 'name'),
    values: onlyChildren(attr, 'value').map(bytesOf),
  }));
  const list = tlv(Tag.sequence, mergedAttributes(attributes).map(encodeAttribute));
  return new EncodedEntry(new BerCursor(Buffer.concat([octets(required(element, 'dn')), list])));
}

function resultOf(element: XmlElement): Response {
  const codeText = childOf(element, 'resultCode')?.attributes.code?.trim() ?? '';
  if (!/^\d{1,9}$/.test(codeText)) throw errorAtLine(element.line, `<${element.name}> has no result code`);
  const code = Number(codeText);
  const message = childOf(element, 'errorMessage')?.text ?? '';
  checkAnswered(code, message);
  const controls = childrenNamed(element, 'control')
    .map(controlOf)
    .map(({ oid, value }) => ({ oid, value: value && Buffer.from(value) }));
  const value = childOf(element, 'response');
  return {
    code,
    message,
    matchedDn: element.attributes.matchedDN ?? '',
    referrals: childrenNamed(element, 'referral').map(({ text }) => text.trim()),
    controls,
    value: value && Buffer.from(bytesOf(value)),
    ...policyVerdict(code, controls),
  };
}

export interface Expectation {
  address: string;
  /** The element that ends the answer, such as `addResponse`. */
  ending: string;
  proxyAs?: string;
  /** From the HTTP header, which outranks the XML declaration. */
  charset?: string;
}

/** Reads the answer to one request as it arrives. */
export class SoapAnswer {
  /** What has been read, for the caller to take. It is there even after `push` has thrown. */
  readonly entries: FoundEntry[] = [];
  readonly references: string[] = [];
  /** Whether it has begun as SOAP or DSML. */
  isSoap = false;
  private readonly expected: Expectation;
  private readonly xml = new XmlStream({ wants: (name) => this.wants(name), take: (element) => this.take(element) });
  private start = Buffer.alloc(0);
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private isProxied = false;
  private sessionId: string | undefined;
  private result: Response | undefined;

  constructor(expected: Expectation) {
    this.expected = expected;
  }

  /** Without a chunk: the answer has ended. */
  push(chunk?: Buffer): void {
    try {
      this.xml.push(this.decode(chunk), !chunk);
    } catch (error) {
      const { kind, message } = toProblem(error);
      if (kind === 'server' || kind === 'connection') throw error;
      const { address } = this.expected;
      if (kind === 'internal') throw malformedAnswer(address, 'It is not text in the encoding that it names.');
      throw this.isSoap ? malformedAnswer(address, message) : notDsml(address, 'something that is not plain XML');
    }
  }

  end(): Answer {
    this.push();
    const { address, ending } = this.expected;
    if (!this.result) throw malformedAnswer(address, `It has no <${ending}>.`);
    return { ...this.result, sessionId: this.sessionId };
  }

  /** The encoding is never guessed, as a wrong guess would change values. */
  private decode(chunk?: Buffer): string {
    if (this.decoder) return this.decoder.decode(chunk, { stream: !!chunk });
    if (chunk) this.start = Buffer.concat([this.start, chunk]);
    if (chunk && this.start.length < START_BYTES) return '';
    const head = this.start.toString('latin1', 0, START_BYTES);
    const marked = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[head.slice(0, 2)];
    const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
    this.decoder = new TextDecoder(marked ?? this.expected.charset ?? declared ?? 'utf-8', { fatal: true });
    return this.decoder.decode(this.start, { stream: !!chunk });
  }

  private wants(name: string): boolean {
    if (!this.isSoap && name !== 'Envelope' && name !== 'batchResponse')
      throw notDsml(this.expected.address, /^html$/i.test(name) ? 'a web page' : `the XML element <${name}>`);
    this.isSoap = true;
    return !CONTAINERS.includes(name);
  }

  private take(element: XmlElement): void {
    const { name, line } = element;
    const { ending, proxyAs } = this.expected;
    if (name === 'Fault' && !this.result) throw faultError(element);
    if (name === 'errorResponse' && !this.result) throw errorResponseError(element);
    if (name === 'Header') this.sessionId = childOf(element, 'Session')?.attributes.SessionID;
    else if (name === 'authResponse' && !this.result) this.takeAuthResponse(resultOf(element));
    else if (proxyAs && !this.isProxied)
      throw connectionError(
        `The gateway did not confirm that it acts as ${proxyAs}.`,
        'Sign in as that identity instead.',
      );
    else if (this.result) throw errorAtLine(line, `<${name}> comes after the result`);
    else if (name === ending) this.result = resultOf(element);
    else if (name === 'searchResultEntry') this.entries.push(entryOf(element));
    else if (name === 'searchResultReference')
      this.references.push(...onlyChildren(element, 'ref').map(({ text }) => text.trim()));
    else throw errorAtLine(line, `<${name}> is no answer to the request`);
  }

  private takeAuthResponse(response: Response): void {
    this.isProxied = response.code === 0;
    if (this.isProxied) return;
    throw new LkupError({
      kind: 'server',
      message: `The gateway does not let you act as ${this.expected.proxyAs} (result ${response.code}).`,
      advice: 'Check the identity, and your right to act for it.',
      serverMessage: resultProblem(response).serverMessage,
    });
  }
}

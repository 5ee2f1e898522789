/// <reference types="node" />
import { once } from 'node:events';
import * as net from 'node:net';
import * as tls from 'node:tls';
import * as ldap from 'ldapts';
import { ConnectionError, ModelError, messageOf } from './errors.ts';
import { decode, encode, type Request, type Result, sizeAt } from './messages.ts';

export interface ConnectOptions {
  /** `ldap://host:port` or `ldaps://host:port`. */
  url: string;
  startTls?: boolean | undefined;
  /** For `ldaps://` and StartTLS, such as `{ ca }`. */
  tls?: tls.ConnectionOptions | undefined;
  /** Without one, the connection is anonymous. */
  bindDn?: string | undefined;
  password?: string | undefined;
  /** The milliseconds for which the server may be silent while an answer is due. 60,000 unless given; 0 for ever. */
  timeout?: number | undefined;
}

export interface Answer {
  result: Result;
  entries: ldap.SearchEntry[];
}

/** Each request gets its number as it is sent. */
export const UNSENT = { messageId: 0 };

const START_TLS = '1.3.6.1.4.1.1466.20037';

/** One socket. Unlike ldapts' `Client`, it never reopens: once it has ended, every call fails. */
export class Wire {
  readonly #options: ConnectOptions;
  readonly #pending = new Map<
    number,
    { entries: ldap.SearchEntry[]; resolve(answer: Answer): void; reject(error: Error): void }
  >();
  #socket!: net.Socket;
  #lastId = 0;
  #chunks: Buffer[] = [];
  #missing = 0;
  #ended: ConnectionError | undefined;

  private constructor(options: ConnectOptions) {
    this.#options = options;
  }

  static async open(options: ConnectOptions): Promise<Wire> {
    const { bindDn, password, startTls } = options;
    const url = /^ldaps?:\/\/[^/@]+\/?$/i.test(options.url) ? new URL(options.url) : undefined;
    if (!url) throw new ModelError('The url must be like ldap://host:389 or ldaps://host:636.');
    if (bindDn && !password) throw new ModelError('The password is empty, which a server takes as no sign-in at all.');
    if (password && !bindDn) throw new ModelError('A password was given without a bindDn.');
    const isLdaps = url.protocol === 'ldaps:';
    if (options.tls && !isLdaps && !startTls) throw new ModelError('The tls options need ldaps:// or startTls.');
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = Number(url.port || (isLdaps ? 636 : 389));
    const secure = { host, ...(net.isIP(host) ? {} : { servername: host }), ...options.tls };
    const wire = new Wire(options);
    try {
      if (isLdaps) await wire.#use(tls.connect({ ...secure, port }), 'secureConnect');
      else await wire.#use(net.connect(port, host), 'connect');
      if (startTls && !isLdaps) {
        await wire.run(new ldap.ExtendedRequest({ ...UNSENT, oid: START_TLS }));
        const socket = wire.#socket.removeAllListeners('data').setTimeout(0);
        await wire.#use(tls.connect({ ...secure, socket }), 'secureConnect');
      }
      if (bindDn && password) await wire.run(new ldap.BindRequest({ ...UNSENT, dn: bindDn, password }));
      return wire;
    } catch (error) {
      wire.close();
      throw error;
    }
  }

  /** Resolves with the server's answer, whatever its result code. */
  send(request: Request): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.assertOpen();
      this.#lastId = (this.#lastId % 0x7fffffff) + 1;
      request.messageId = this.#lastId;
      this.#socket.write(encode(request));
      this.#pending.set(request.messageId, { entries: [], resolve, reject });
    });
  }

  async run(request: Request): Promise<void> {
    const { result } = await this.send(request);
    if (result.status !== 0) throw ldap.StatusCodeParser.parse(result);
  }

  assertOpen(): void {
    if (this.#ended) throw this.#ended;
  }

  close(): void {
    if (!this.#ended) this.#socket?.write(new ldap.UnbindRequest({ messageId: this.#lastId + 1 }).write());
    this.#end('it was closed');
  }

  async #use(socket: net.Socket, readyEvent: string): Promise<void> {
    let isReady = false;
    this.#socket = socket;
    this.#chunks = [];
    this.#missing = 0;
    socket.setNoDelay().setKeepAlive(true, 60_000);
    socket.setTimeout(this.#options.timeout ?? 60_000);
    socket.on('timeout', () => {
      if (!isReady || this.#pending.size > 0) socket.destroy(new Error('the server did not answer in time'));
    });
    socket.on('error', (error) => this.#end(error));
    socket.on('close', () => this.#end('the server closed it'));
    socket.on('data', (chunk: Buffer) => this.#receive(chunk));
    await Promise.race([once(socket, readyEvent), once(socket, 'close')]).catch((error) => this.#end(error));
    this.assertOpen();
    isReady = true;
  }

  /** The chunks of a large message are joined once, when all have come. */
  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#missing -= chunk.length;
    if (this.#missing > 0) return;
    let rest = Buffer.concat(this.#chunks);
    try {
      while (rest.length > 0) {
        const size = sizeAt(rest);
        this.#missing = size - rest.length;
        if (this.#missing > 0) break;
        const message = decode(rest.subarray(0, size));
        if (message) this.#dispatch(message);
        rest = rest.subarray(size);
      }
    } catch (error) {
      this.#end(error);
    }
    this.#chunks = [rest];
  }

  #dispatch(message: Result | ldap.SearchEntry): void {
    const call = this.#pending.get(message.messageId);
    if (message.messageId === 0) this.#end(`the server gave notice: ${message.errorMessage}`);
    else if (message instanceof ldap.SearchEntry) call?.entries.push(message);
    else {
      this.#pending.delete(message.messageId);
      call?.resolve({ result: message, entries: call.entries });
    }
  }

  #end(cause: unknown): void {
    this.#ended ??= new ConnectionError(`No connection to ${this.#options.url}: ${messageOf(cause)}.`, { cause });
    this.#socket?.destroy();
    for (const { reject } of this.#pending.values()) reject(this.#ended);
    this.#pending.clear();
  }
}

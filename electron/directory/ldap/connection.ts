import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { ProtocolOperation } from 'ldapts';
import type { RequestControl } from '../../../shared/ldap/change.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { LkupError } from '../../../shared/problem.ts';
import type { EntrySink } from '../directory.ts';
import { BerCursor, BerError, Tag } from './ber.ts';
import { connectionError } from './connection-problems.ts';
import { type Control, decodeControls } from './controls.ts';
import { Framer } from './framing.ts';
import { abandonRequest, type Request, unbindRequest } from './requests.ts';
import { decodeResponse, decodeTexts, EncodedEntry, type Response } from './responses.ts';

const INTERMEDIATE_RESPONSE = 0x79;
const CLOSE_TIMEOUT_MS = 2000;

export interface SearchListener {
  sink: EntrySink;
  referred?(urls: string[]): void;
}

/** For a search that stays open. Silence is no stall there. */
export interface Subscriber {
  entry(entry: EncodedEntry, controls: Control[]): void;
  /** RFC 4511 section 4.13. */
  intermediate?(body: BerCursor): void;
}

interface Pending {
  resolve(response: Response): void;
  reject(error: unknown): void;
  listener?: SearchListener;
  subscriber?: Subscriber;
  batch: EncodedEntry[];
}

/**
 * One socket: sends requests and hands each answer to its caller by message id.
 * It never reopens. Once it has ended, every pending and later call fails with the cause.
 */
export class LdapConnection {
  onLost: ((cause: LkupError) => void) | undefined;
  stallTimeoutMs: number;
  /** What the server's password policy had to say at the bind. */
  warnings: string[] = [];
  /** Added to each request from now on. Set only after the bind; abandon and unbind never carry them. */
  standingControls: RequestControl[] = [];
  /** What a loss of the link would mean just now. */
  lossAdvice: string | undefined;
  /** When the server last sent anything. */
  lastHeard = Date.now();
  private readonly socket: Duplex;
  private readonly address: string;
  private readonly framer = new Framer();
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private busySinks = 0;
  private subscriptions = 0;
  private stallTimer: NodeJS.Timeout | undefined;
  private keepAliveTimer: NodeJS.Timeout | undefined;
  private endedBy: LkupError | undefined;

  constructor(socket: Duplex, address: string, stallTimeoutMs: number) {
    this.socket = socket;
    this.address = address;
    this.stallTimeoutMs = stallTimeoutMs;
    socket.on('data', this.receive).on('error', this.dropped).on('close', this.dropped);
  }

  get isOpen(): boolean {
    return !this.endedBy;
  }

  private get awaited(): number {
    return this.pending.size - this.subscriptions;
  }

  send(request: Request, listener?: SearchListener, signal?: AbortSignal): Promise<Response> {
    if (this.endedBy) return Promise.reject(this.endedBy);
    if (signal?.aborted) return Promise.reject(signal.reason);
    const id = ++this.lastId;
    const abandon = (): void => this.abandon(id, signal?.reason);
    signal?.addEventListener('abort', abandon);
    return new Promise<Response>((resolve, reject) => {
      this.write(request(id, this.standingControls));
      this.pending.set(id, { resolve, reject, listener, batch: [] });
      if (this.awaited === 1) this.watchForStall();
    }).finally(() => signal?.removeEventListener('abort', abandon));
  }

  /** Settles only when the server or the connection ends it. */
  subscribe(request: Request, subscriber: Subscriber): Promise<Response> {
    if (this.endedBy) return Promise.reject(this.endedBy);
    const id = ++this.lastId;
    this.subscriptions++;
    return new Promise<Response>((resolve, reject) => {
      this.write(request(id, this.standingControls));
      this.pending.set(id, { resolve, reject, subscriber, batch: [] });
    }).finally(() => this.subscriptions--);
  }

  /** Keeps a server or firewall from closing an idle connection, and finds out when one has. */
  keepAlive(request: Request, intervalMs: number): void {
    // A failure ends the connection, which is reported through `onLost`.
    const ping = (): unknown => this.awaited === 0 && this.send(request).catch(() => undefined);
    clearInterval(this.keepAliveTimer);
    this.keepAliveTimer = setInterval(ping, intervalMs).unref();
  }

  /** Gives up the socket, for TLS to take over. */
  detach(): Duplex {
    if (this.endedBy) throw this.endedBy;
    clearTimeout(this.stallTimer);
    this.socket.off('data', this.receive).off('close', this.dropped);
    return this.socket;
  }

  close(): void {
    if (this.endedBy) return;
    // Ended, not destroyed: with unread data that would be a reset, and the server might never see the unbind.
    this.socket.off('data', this.receive).end(unbindRequest(++this.lastId));
    this.socket.resume();
    if (this.socket instanceof Socket) this.socket.unref();
    setTimeout(() => this.socket.destroy(), CLOSE_TIMEOUT_MS).unref();
    this.onLost = undefined;
    this.settle(connectionError(`The connection to ${this.address} was closed.`, 'Connect again.'));
  }

  /** Requests that follow others which are still unanswered share a packet. */
  private write(message: Buffer): void {
    if (this.pending.size > 0 && !this.socket.writableCorked) {
      this.socket.cork();
      setImmediate(() => this.socket.uncork());
    }
    this.socket.write(message);
  }

  private abandon(id: number, reason: unknown): void {
    const pending = this.pending.get(id);
    if (!pending) return;
    this.pending.delete(id);
    this.socket.write(abandonRequest(id)(++this.lastId));
    pending.reject(reason);
  }

  private readonly dropped = (): void => {
    const advice = 'lkup connects again with your next action. If it keeps happening, check the encryption setting.';
    this.end(connectionError(`The connection to ${this.address} was lost.`, this.lossAdvice ?? advice));
  };

  private readonly receive = (chunk: Buffer): void => {
    this.lastHeard = Date.now();
    try {
      this.framer.push(chunk, this.dispatch);
    } catch (error) {
      if (!(error instanceof BerError)) throw error;
      const message = `${this.address} sent a malformed message: ${error.message}.`;
      this.end(connectionError(message, 'Check that this is the port of an LDAP server.'));
    }
    for (const [id, pending] of this.pending) if (pending.batch.length > 0) void this.deliver(id, pending);
    this.watchForStall();
  };

  private readonly dispatch = (buffer: Buffer, start: number, end: number): void => {
    const message = new BerCursor(buffer, start, end).enter(Tag.sequence);
    const id = message.integer();
    const tag = message.nextTag;
    if (tag === undefined) throw new BerError('it holds no operation');
    if (id === 0) {
      this.disconnectedBy(decodeResponse(message, tag));
      return;
    }
    if (id < 0 || id > this.lastId) throw new BerError('it answers a request that was never sent');
    const pending = this.pending.get(id);
    if (!pending) return;
    if (tag === INTERMEDIATE_RESPONSE) pending.subscriber?.intermediate?.(message.enter(tag));
    else if (tag === ProtocolOperation.LDAP_RES_SEARCH_ENTRY) {
      const entry = new EncodedEntry(message.enter(tag));
      if (pending.subscriber) pending.subscriber.entry(entry, decodeControls(message));
      else pending.batch.push(entry);
    } else if (tag === ProtocolOperation.LDAP_RES_SEARCH_REF)
      pending.listener?.referred?.(decodeTexts(message.enter(tag)));
    else {
      const response = decodeResponse(message, tag);
      // Samba sends some refusals under another operation's tag.
      if (pending.listener && tag !== ProtocolOperation.LDAP_RES_SEARCH && response.code === ResultCode.success)
        throw new BerError('it is no answer to a search');
      this.pending.delete(id);
      if (pending.batch.length === 0) pending.resolve(response);
      else void this.deliver(id, pending).then(() => pending.resolve(response));
    }
  };

  /** Reading pauses while a sink is busy, so a slow reader slows the server and memory stays flat. */
  private async deliver(id: number, pending: Pending): Promise<void> {
    const { batch } = pending;
    pending.batch = [];
    try {
      const busy = pending.listener?.sink(batch);
      if (!busy) return;
      if (this.busySinks++ === 0) this.socket.pause();
      await busy.finally(() => {
        if (--this.busySinks === 0) this.socket.resume();
        this.watchForStall();
      });
    } catch (error) {
      this.abandon(id, error);
      pending.reject(error);
    }
  }

  /** RFC 4511 section 4.4.1. */
  private disconnectedBy(notice: Response): void {
    const { message, serverMessage } = resultProblem(notice);
    const cause = `${this.address} ended the connection. ${message}`;
    this.end(new LkupError({ kind: 'connection', message: cause, serverMessage, advice: 'Try again in a moment.' }));
  }

  private watchForStall(): void {
    clearTimeout(this.stallTimer);
    if (this.awaited <= 0 || this.busySinks > 0) return;
    this.stallTimer = setTimeout(() => {
      const message = `${this.address} has not answered for ${this.stallTimeoutMs / 1000} seconds.`;
      this.end(connectionError(message, 'Check the server and your network, then try again.'));
    }, this.stallTimeoutMs);
  }

  private end(cause: LkupError): void {
    this.socket.destroy();
    this.settle(cause);
  }

  private settle(cause: LkupError): void {
    if (this.endedBy) return;
    this.endedBy = cause;
    clearInterval(this.keepAliveTimer);
    clearTimeout(this.stallTimer);
    for (const [id, pending] of [...this.pending]) {
      this.pending.delete(id);
      if (pending.batch.length === 0) pending.reject(cause);
      else void this.deliver(id, pending).then(() => pending.reject(cause));
    }
    this.onLost?.(cause);
  }
}

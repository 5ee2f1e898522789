import net from 'node:net';

// The test gateway's LDAP client. It shares no code with lkup's, so that one mistake is not made on both sides.

export interface Tlv {
  tag: number;
  content: Buffer;
}

export function ber(tag: number, ...parts: (Buffer | string)[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const head = Buffer.from([tag, 0x84, 0, 0, 0, 0]);
  head.writeUInt32BE(content.length, 2);
  return Buffer.concat([head, content]);
}

export function number(tag: number, value: number): Buffer {
  const digits = value.toString(16);
  return ber(tag, Buffer.from(digits.length % 2 ? `0${digits}` : digits < '8' ? digits : `00${digits}`, 'hex'));
}

/** The whole elements at the start of `bytes`, and what is left. */
function split(bytes: Buffer): [Tlv[], Buffer] {
  const found: Tlv[] = [];
  let rest = bytes;
  while (rest.length >= 2) {
    const first = rest.readUInt8(1);
    const start = first < 0x80 ? 2 : 2 + first - 0x80;
    if (rest.length < start) break;
    const end = start + (first < 0x80 ? first : rest.readUIntBE(2, start - 2));
    if (rest.length < end) break;
    found.push({ tag: rest.readUInt8(0), content: rest.subarray(start, end) });
    rest = rest.subarray(end);
  }
  return [found, rest];
}

export const inside = (element?: Tlv): Tlv[] => (element ? split(element.content)[0] : []);

export interface Reply {
  tag: number;
  parts: Tlv[];
  controls: Tlv[];
}

export const codeOf = ({ parts: [code] }: Reply): number => code?.content.readUIntBE(0, code.content.length) ?? -1;

export class GatewayLdap {
  private readonly socket: net.Socket;
  private readonly chunks: AsyncIterator<Buffer>;
  private unread: Buffer = Buffer.alloc(0);
  private lastId = 0;

  constructor(url: string) {
    this.socket = net.connect({ host: '127.0.0.1', port: Number(new URL(url).port), noDelay: true });
    this.socket.on('error', () => this.close());
    this.chunks = this.socket[Symbol.asyncIterator]();
  }

  /** Gives the entries and references, if any, and last the result. */
  async send(operation: Buffer, controls: Buffer[] = []): Promise<Reply[]> {
    const list = controls.length > 0 ? ber(0xa0, ...controls) : '';
    this.socket.write(ber(0x30, number(0x02, ++this.lastId), operation, list));
    const replies: Reply[] = [];
    while ([0x64, 0x73].includes(replies.at(-1)?.tag ?? 0x64)) {
      const { value, done } = await this.chunks.next();
      if (done) throw new Error('The directory server closed the connection.');
      const [messages, rest] = split(Buffer.concat([this.unread, value]));
      this.unread = rest;
      for (const [, body, more] of messages.map(inside))
        replies.push({ tag: body?.tag ?? 0, parts: inside(body), controls: inside(more) });
    }
    return replies;
  }

  close(): void {
    this.socket.destroy();
  }
}

import { BerError, Tag } from './ber.ts';

/** Far above any real entry. Bounds what a wrong length can make us hold. */
const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

/** The size of the message at `start`, or undefined while its header is incomplete. */
function messageSize(buffer: Buffer, start: number): number | undefined {
  if (buffer[start] !== Tag.sequence) throw new BerError('it does not start like an LDAP message');
  const first = buffer[start + 1];
  if (first === undefined) return undefined;
  if (first < 0x80) return 2 + first;
  const lengthSize = first & 0x7f;
  if (lengthSize === 0 || lengthSize > 4) throw new BerError('its length is not valid');
  if (start + 2 + lengthSize > buffer.length) return undefined;
  const length = buffer.readUIntBE(start + 2, lengthSize);
  if (length > MAX_MESSAGE_BYTES) throw new BerError(`it is larger than ${MAX_MESSAGE_BYTES / 1024 / 1024} MiB`);
  return 2 + lengthSize + length;
}

/** Cuts a byte stream into whole messages. The chunks of a large one are joined once, when all have come. */
export class Framer {
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = 0;

  push(chunk: Buffer, onMessage: (buffer: Buffer, start: number, end: number) => void): void {
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed) return;
    const buffer = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks, this.held);
    let start = 0;
    this.needed = 0;
    while (start < buffer.length) {
      const size = messageSize(buffer, start);
      if (size === undefined || start + size > buffer.length) {
        this.needed = size ?? 0;
        break;
      }
      onMessage(buffer, start, start + size);
      start += size;
    }
    this.held = buffer.length - start;
    this.chunks = this.held > 0 ? [buffer.subarray(start)] : [];
  }
}

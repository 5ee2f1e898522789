import * as ldap from 'ldapts';

export type Request = Pick<
  ldap.DeleteRequest,
  'messageId' | 'protocolOperation' | 'controls' | 'write' | 'writeMessage'
>;

/** Every answer but an entry starts as this one does. */
export type Result = ldap.DeleteResponse;

const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;
const [ENTRY, REFERENCE, INTERMEDIATE] = [0x64, 0x73, 0x79];

/** ldapts' writer can lose a byte of a request above 64 KiB when its buffer is full, so this one never fills. */
export function encode(request: Request): Buffer {
  const plain = request.write();
  if (plain.length <= 0xffff) return plain;
  const writer = new ldap.BerWriter({ size: 2 * plain.length });
  writer.startSequence();
  writer.writeInt(request.messageId);
  writer.startSequence(request.protocolOperation);
  request.writeMessage(writer);
  writer.endSequence();
  if (request.controls?.length) {
    writer.startSequence(ldap.ProtocolOperation.LDAP_CONTROLS);
    for (const control of request.controls) control.write(writer);
    writer.endSequence();
  }
  writer.endSequence();
  return writer.buffer;
}

/** The size of the message at the start, or that of its header while this is incomplete. */
export function sizeAt(bytes: Buffer): number {
  const [tag, first = 0] = bytes;
  const lengthBytes = first < 0x80 ? 0 : first - 0x80;
  if (tag !== 0x30 || first === 0x80 || lengthBytes > 4) throw new Error('the server does not speak LDAP');
  if (bytes.length < 2 + lengthBytes) return 2 + lengthBytes;
  const size = 2 + lengthBytes + (lengthBytes ? bytes.readUIntBE(2, lengthBytes) : first);
  if (size > MAX_MESSAGE_BYTES) throw new Error('the server sent a message above 256 MiB');
  return size;
}

/** ldapts' reader stands still at a wrong length, and its callers then loop until the memory is full. */
class CheckedReader extends ldap.BerReader {
  override readLength(start?: number): number {
    const offset = super.readLength(start);
    if (offset === null || this.length < 0 || offset + this.length > this.buffer.length)
      throw new Error('the server sent a malformed message');
    return offset;
  }
}

/** Undefined for what is neither an entry nor the end of an operation. */
export function decode(bytes: Buffer): Result | ldap.SearchEntry | undefined {
  const reader = new CheckedReader(bytes);
  reader.readSequence();
  const messageId = reader.readInt() ?? 0;
  const tag = reader.readSequence();
  if (tag === REFERENCE || tag === INTERMEDIATE) return undefined;
  // ldapts would take a missing result code for success.
  if (reader.remain === 0) throw new Error('the server sent a malformed message');
  const message = tag === ENTRY ? new ldap.SearchEntry({ messageId }) : new ldap.DeleteResponse({ messageId });
  message.parse(reader, []);
  return message;
}

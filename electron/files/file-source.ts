import { createReadStream } from 'node:fs';
import path from 'node:path';
import { fileError } from '../storage/file-problems.ts';

/** A file on disk, standard input, or bytes that a page sent. */
export interface FileSource {
  name: string;
  /** Only for a file on disk. */
  path?: string;
  chunks(): AsyncIterable<Uint8Array>;
}

export function diskFile(file: string): FileSource {
  const isInput = file === '-';
  return {
    name: isInput ? 'standard input' : path.basename(file),
    path: isInput ? undefined : path.resolve(file),
    async *chunks() {
      try {
        yield* isInput ? process.stdin : createReadStream(file);
      } catch (error) {
        throw fileError('read', file, error);
      }
    },
  };
}

const CHUNK_BYTES = 64 * 1024;

export function memoryFile(name: string, parts: Uint8Array[]): FileSource {
  return {
    name,
    async *chunks() {
      for (const part of parts) {
        for (let at = 0; at < part.length; at += CHUNK_BYTES) {
          // Lets other calls, Stop among them, in between.
          await new Promise(setImmediate);
          yield part.subarray(at, at + CHUNK_BYTES);
        }
      }
    },
  };
}

export async function readWhole(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}

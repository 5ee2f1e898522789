import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatLdifChange } from '../../shared/formats/ldif-writer.ts';
import { scratchFolder } from '../session.test-support.ts';
import { memoryFile } from './file-source.ts';
import { readRecords } from './read-records.ts';

export function scratchFile(name, content) {
  const file = path.join(scratchFolder(), name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

const recordsOf = (name, content, options = {}) => readRecords(memoryFile(name, [Buffer.from(content)]), options);

/** A file's records as unfolded LDIF lines. */
export const linesOf = async (name, content, options) =>
  (await recordsOf(name, content, options)).flatMap(({ change }) =>
    formatLdifChange(change, { wrapColumn: 0, isReadable: true })
      .split('\n')
      .filter((line) => line && line !== 'changetype: add'),
  );

export async function upload({ api }, name, content) {
  const fileId = crypto.randomUUID();
  await api.upload({ fileId, name, chunk: Buffer.from(content) });
  return fileId;
}

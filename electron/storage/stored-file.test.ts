import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { scratchFolder } from '../session.test-support.ts';
import { readStored } from './stored-file.ts';

const FORMAT = { version: 1, content: z.object({ name: z.string() }) };
const textWith = (name) => JSON.stringify({ formatVersion: 1, name });

function fileOf(content) {
  const file = path.join(scratchFolder(), 'stored.json');
  writeFileSync(file, content);
  return file;
}

test.each(['latin1', 'utf16le'])(
  'a file that was saved again as %s is reported, and left as it is',
  async (encoding) => {
    const content = Buffer.from(textWith('Åsa'), encoding);
    const file = fileOf(content);
    await expect(readStored(file, FORMAT)).rejects.toThrow(`${file} is damaged, and was left as it is.`);
    expect(readFileSync(file)).toEqual(content);
  },
);

test('a byte-order mark, and a replacement character that was really stored, are no damage', async () => {
  expect(await readStored(fileOf(`\uFEFF${textWith('Åsa \uFFFD')}`), FORMAT)).toEqual({ name: 'Åsa \uFFFD' });
});

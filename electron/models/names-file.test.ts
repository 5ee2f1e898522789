import { expect, test } from 'vitest';
import { namesFile } from './names-file.ts';

const fields = ['cn', 'sn'].map((attribute) => ({ property: attribute, definition: { attribute } }));
const extended = (text) => namesFile([{ definition: { name: 'Person' }, fields }], text);
const file = (body) => `export const names = {\n${body}\n} as const;\n`;

test('a new line keeps the byte order mark and the line ends of Windows', () => {
  const windows = (body) => `\ufeff// Mine.\n${file(body)}`.replaceAll('\n', '\r\n');
  expect(extended(windows("  Person: {\n    cn: 'name'\n  }"))).toBe(
    windows("  Person: {\n    sn: 'sn',\n    cn: 'name'\n  }"),
  );
});

test('a file with only carriage returns is left alone', () => {
  const text = file("  Person: {\n    cn: 'name',\n  },").replaceAll('\n', '\r');
  expect(extended(text)).toBe(text);
});

test.for([
  "  Person: { cn: 'name' },",
  '  Person: common,',
  '  Person,',
  "  Person: {\n    // Mine.\r    cn: 'name',\n  },",
  "  // Person: {\n  //   cn: 'name',\n  // },",
  '  ...others,',
  '  Person: {\n    ...common,\n  },',
])('a layout in which a new line could repeat a key is left alone: %j', (body) =>
  expect(extended(file(body))).toBe(file(body)),
);

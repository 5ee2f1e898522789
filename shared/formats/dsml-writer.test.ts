import { expect, test } from 'vitest';
import { toBytes } from '../ldap/bytes.ts';
import { dsml2Writer } from './dsml-writer.ts';
import { contentRecord } from './record.ts';

test('in a file, only the value that needs it is base64', () => {
  const attributes = [{ description: 'cn', values: ['a', 'b '].map(toBytes) }];
  expect(dsml2Writer().write(contentRecord({ dn: 'cn=a', attributes }))).toContain(
    '  <attr name="cn"><value>a</value><value xsi:type="xsd:base64Binary">YiA=</value></attr>\n',
  );
});

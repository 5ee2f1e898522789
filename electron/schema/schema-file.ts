import type { Entry } from '../../shared/ldap/entry.ts';
import { inputError } from '../../shared/problem.ts';
import { schemaIn } from '../directory/file/file-schema.ts';
import type { FileSource } from '../files/file-source.ts';
import { readRecords } from '../files/read-records.ts';

export async function readSchemaFile(source: FileSource): Promise<Entry> {
  const records = await readRecords(source, {});
  const subschema = schemaIn(records.flatMap(({ change }) => (change.kind === 'add' ? change : [])));
  if (!subschema)
    throw inputError(
      `${source.name} holds no schema.`,
      'Choose a subschema entry as LDIF, such as `lkup schema` prints.',
    );
  return subschema;
}

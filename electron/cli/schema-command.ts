import { type Command, Option } from 'commander';
import { formatSchema, SCHEMA_FORMATS, type SchemaFormat } from '../../shared/formats/schema-file.ts';
import { parseLdapUrl } from '../../shared/ldap/url.ts';
import { Output } from '../files/output.ts';
import { SchemaSource } from '../schema/schema-source.ts';
import { tell } from './exit-status.ts';
import { type ConnectionFlags, resolveSource, withConnectionFlags, withDirectory } from './source.ts';

interface SchemaFlags extends ConnectionFlags {
  base?: string;
  format: SchemaFormat;
  output?: string;
}

export function addSchemaCommand(program: Command): void {
  withConnectionFlags(program.command('schema'))
    .description("print a server's schema")
    .argument('<source>', 'an LDAP URL, a saved server or a file')
    .option('-b, --base <dn>', 'print the schema that governs this entry')
    .addOption(new Option('--format <format>', 'output format').choices(SCHEMA_FORMATS).default('ldif'))
    .option('-o, --output <file>', 'write to a file')
    .action(async (name: string, flags: SchemaFlags) => {
      const source = await resolveSource(name, flags);
      const base = flags.base ?? (source.url && parseLdapUrl(source.url).dn);
      const schema = await withDirectory(source, async (directory) => {
        const schemas = new SchemaSource(directory);
        const dn = schemas.dnFor(base ? await directory.read(base, ['subschemaSubentry']) : undefined);
        if (!base && schemas.publishedDns.length > 1)
          tell(`The server has several schemas; this is ${dn}. Choose with -b.`);
        return schemas.load(dn);
      });
      const output = await Output.open(flags.output);
      await output.write(formatSchema(schema, flags.format));
      await output.finish();
    });
}

import { Download, Network, RefreshCw } from 'lucide-react';
import { formatSchema, type SchemaFormat } from '../../shared/formats/schema-file.ts';
import { type Command, onServer } from '../app/command.ts';
import { saveFile } from '../app/files.ts';
import { openPlace, workspaceOf } from '../app/workspace-store.ts';
import { loadSchema, reloadSchemas } from './schema-store.ts';

const saveAs = (format: SchemaFormat): Command['bind'] =>
  onServer(async (id) =>
    saveFile(`schema.${format}`, formatSchema(await loadSchema(id, workspaceOf(id).schemaDn), format)),
  );

export const schemaCommands = {
  hierarchy: {
    label: 'Show the class hierarchy',
    icon: Network,
    bind: onServer((id) => openPlace(id, { kind: 'hierarchy', schemaDn: workspaceOf(id).schemaDn })),
  },
  saveLdif: { label: 'Save the schema as LDIF…', icon: Download, bind: saveAs('ldif') },
  saveJson: { label: 'Save the schema as JSON…', icon: Download, bind: saveAs('json') },
  reload: { label: 'Read the schema again', icon: RefreshCw, bind: onServer(() => reloadSchemas()) },
} satisfies Record<string, Command>;

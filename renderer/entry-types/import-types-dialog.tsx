import './entry-types.css';
import type { FileHandle } from '../../shared/api/files.ts';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { PlainTable } from './type-details.tsx';
import { showType } from './type-store.ts';

export async function askToImportTypes(connectionId: string, { id: fileId, name }: FileHandle): Promise<void> {
  const { types, notices } = await api
    .readEntryTypes({ connectionId, fileId })
    .finally(() => api.releaseFile({ fileId }));
  const run = async (): Promise<void> => {
    await api.importEntryTypes({ connectionId, types });
    showType(connectionId, types[0]?.name);
  };
  await showDialog(() => (
    <Dialog
      title={`Import entry types from ${name}`}
      isWide
      submit={{ label: `Import ${counted(types.length, 'type')}`, run }}
    >
      <PlainTable
        label="Types in the file"
        headers={['Type', 'Classes', 'Base', 'Fields']}
        rows={types.map((type) => [type.name, type.classes.join(', '), type.base, type.fields.length])}
      />
      <Warnings texts={notices} />
    </Dialog>
  ));
}

import './files.css';
import { ArrowLeft } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import type { FileHandle, FileSurvey, ImportMode, ImportPreview } from '../../shared/api/files.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { likelyType } from '../../shared/entry-types/likely-type.ts';
import { columnsForType } from '../../shared/formats/table-mapping.ts';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { KindCounts } from '../changes/kind-counts.tsx';
import { PagedSteps, usePages } from '../changes/paged-steps.tsx';
import { StepCard } from '../changes/step-card.tsx';
import { findConnection } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Choice } from '../ui/fields.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { ColumnMapping, type TypeChoice } from './column-mapping.tsx';

const MODE_LABELS: Record<ImportMode, string> = {
  both: 'Add new entries and update existing ones',
  add: 'Only add new entries',
  update: 'Only update existing entries',
};

function PreviewedSteps({ connectionId }: { connectionId: string }): ReactElement {
  const pages = usePages(useCallback((start, count) => api.importRows({ connectionId, start, count }), [connectionId]));
  return (
    <div className="boxed step-box">
      <PagedSteps label="Preview" pages={pages}>
        {(step) => <StepCard key={step.id} step={step} showsPath />}
      </PagedSteps>
    </div>
  );
}

const NO_TYPE = '';

const columnsOf = ({ header, mapping }: NonNullable<FileSurvey['table']>, type: EntryType | undefined): string[] =>
  type ? columnsForType(type, header, mapping.columns) : mapping.columns;

function ImportDialog({
  connectionId,
  file,
  table,
  base,
  types,
}: FileSurvey & { connectionId: string; file: FileHandle; base: string; types: EntryType[] }): ReactElement {
  const [mode, setMode] = useState<ImportMode>('both');
  const [allowsFileUrls, setAllowsFileUrls] = useState(false);
  const choiceOf = (type: EntryType | undefined): TypeChoice | undefined => {
    // A root is where an import goes when no container was chosen.
    const isChosen = base !== '' && !findConnection(connectionId)?.roots.includes(base);
    return type && { type, parent: isChosen ? base : type.base };
  };
  const [typed, setTyped] = useState(() => choiceOf(table && likelyType(types, table.header, table.mapping.columns)));
  const [mapping, setMapping] = useState(() => table && { ...table.mapping, columns: columnsOf(table, typed?.type) });
  const [preview, setPreview] = useState<ImportPreview>();
  const total = Object.values(preview?.counts ?? {}).reduce((sum, count) => sum + count, 0);

  const chooseType = (name: string): void => {
    if (!table || !mapping) return;
    const type = types.find((each) => each.name === name);
    setTyped(choiceOf(type));
    setMapping({ ...mapping, columns: columnsOf(table, type) });
  };

  const showPreview = async (): Promise<false> => {
    const tidied = mapping && { ...mapping, classes: mapping.classes.filter(Boolean) };
    setPreview(
      await api.previewImport({ connectionId, fileId: file.id, mode, allowsFileUrls, mapping: tidied, typed }),
    );
    return false;
  };

  return (
    <Dialog
      title={`Import ${file.name} into ${findConnection(connectionId)?.profile.name}`}
      isWide
      onAbandon={() => api.stopWork({ connectionId })}
      submit={
        preview
          ? {
              label: `Stage ${counted(total, 'change')}`,
              isDisabled: total === 0,
              run: () => api.stageImport({ connectionId }),
            }
          : { label: 'Preview', run: showPreview }
      }
      extras={() =>
        preview && (
          <Button icon={ArrowLeft} onPress={() => setPreview(undefined)}>
            Back
          </Button>
        )
      }
    >
      {preview ? (
        <>
          <div className="line wrap">
            {total > 0 ? <KindCounts counts={preview.counts} /> : 'The file changes nothing here.'}
          </div>
          <Warnings texts={preview.notices} />
          {total > 0 && <PreviewedSteps connectionId={connectionId} />}
        </>
      ) : (
        <>
          {table && types.length > 0 && (
            <Choice
              label="Entry type"
              options={{
                [NO_TYPE]: 'None: give the classes and the DN below',
                ...Object.fromEntries(types.map(({ name }) => [name, name])),
              }}
              value={typed?.type.name ?? NO_TYPE}
              onChange={chooseType}
            />
          )}
          {table && mapping && (
            <ColumnMapping
              connectionId={connectionId}
              table={table}
              value={mapping}
              typed={typed}
              onChange={setMapping}
              onTypedChange={setTyped}
            />
          )}
          <Choice label="Entries in the file" options={MODE_LABELS} value={mode} onChange={setMode} />
          <p className="small quiet">
            An update replaces the attributes that the file has, and leaves the others. Nothing is written until you
            apply the changes.
          </p>
          {!table && (
            <Checkbox checked={allowsFileUrls} onChange={setAllowsFileUrls}>
              Read values from the local files that it names (“:&lt; file:”)
            </Checkbox>
          )}
        </>
      )}
      <WorkProgress connectionId={connectionId} />
    </Dialog>
  );
}

/** `base` is where the rows of a table go, unless the user says otherwise. */
export async function askToImport(connectionId: string, file: FileHandle, base: string): Promise<void> {
  try {
    const { table } = await api.surveyFile({ connectionId, fileId: file.id, base });
    const types = table ? (await api.entryTypes({ connectionId })).types : [];
    await showDialog(() => (
      <ImportDialog connectionId={connectionId} file={file} table={table} base={base} types={types} />
    ));
  } finally {
    await api.releaseFile({ fileId: file.id });
  }
}

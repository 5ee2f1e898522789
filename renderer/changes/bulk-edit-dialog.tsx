import { type ReactElement, useCallback, useState } from 'react';
import type { BulkPreview, Selection } from '../../shared/api/changes.ts';
import type { BulkEdit } from '../../shared/changes/bulk-edit.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { counted, countedEntries, formatCount } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Choice, TextField } from '../ui/fields.tsx';
import { completingWord, SuggestField } from '../ui/suggest-input.tsx';
import { PagedSteps, usePages } from './paged-steps.tsx';
import { StepCard } from './step-card.tsx';

const OPERATIONS = {
  add: 'Add a value',
  remove: 'Remove a value',
  replace: 'Replace all values',
  'find-replace': 'Find and replace',
};

function PreviewRows({ connectionId, counts }: { connectionId: string; counts: BulkPreview }): ReactElement {
  const pages = usePages(
    useCallback((start, count) => api.bulkEditRows({ connectionId, start, count }), [connectionId]),
  );
  return (
    <>
      <p role="status">
        {countedEntries(counts.changed)} to change, {formatCount(counts.unchanged)} with no change,{' '}
        {formatCount(counts.skipped)} skipped.
      </p>
      <div className="boxed step-box">
        <PagedSteps label="Preview" pages={pages}>
          {(step) => <StepCard key={step.id} step={step} />}
        </PagedSteps>
      </div>
    </>
  );
}

function BulkEditDialog({ connectionId, selection }: { connectionId: string; selection: Selection }): ReactElement {
  const schema = useSchemaOrEmpty(connectionId);
  const [edit, setEdit] = useState<BulkEdit>({ operation: 'replace', description: '', value: '', find: '' });
  const [preview, setPreview] = useState<{ edit: BulkEdit; counts: BulkPreview }>();
  const counts = preview?.edit === edit ? preview.counts : undefined;
  const change = (part: Partial<BulkEdit>): void => setEdit({ ...edit, ...part });
  const showPreview = async (): Promise<boolean> => {
    setPreview({
      edit,
      counts: await api.previewBulkEdit({
        connectionId,
        selection,
        edit: { ...edit, description: edit.description.trim() },
      }),
    });
    return false;
  };
  const isFind = edit.operation === 'find-replace';
  return (
    <Dialog
      title={`Bulk edit of ${'dns' in selection ? countedEntries(selection.dns.length) : 'all results'}`}
      isWide
      onAbandon={() => api.stopWork({ connectionId })}
      submit={
        counts
          ? {
              label: `Stage ${counted(counts.changed, 'edit')}`,
              isDisabled: counts.changed === 0,
              run: () => api.stageBulkEdit({ connectionId }),
            }
          : { label: 'Preview', isDisabled: !edit.description.trim(), run: showPreview }
      }
    >
      <div className="columns">
        <Choice
          label="Operation"
          options={OPERATIONS}
          value={edit.operation}
          onChange={(operation) => change({ operation })}
        />
        <SuggestField
          label="Attribute"
          autoFocus
          value={edit.description}
          onChange={(description) => change({ description })}
          complete={completingWord(namesOfKind(schema, 'attributeTypes'))}
        />
      </div>
      <div className="columns">
        {isFind && (
          <TextField
            label="Find"
            hint="Exact text; case matters."
            value={edit.find}
            onChange={(find) => change({ find })}
          />
        )}
        <TextField
          label={isFind ? 'Replace with' : 'Value'}
          type={isPasswordAttribute(edit.description.trim()) ? 'password' : 'text'}
          placeholder={edit.operation === 'remove' ? 'Empty for every value' : undefined}
          hint="{attribute} stands for each entry's own value, as in {uid}@example.com."
          value={edit.value}
          onChange={(value) => change({ value })}
        />
      </div>
      {counts && <PreviewRows connectionId={connectionId} counts={counts} />}
      <WorkProgress connectionId={connectionId} />
    </Dialog>
  );
}

export const askForBulkEdit = (connectionId: string, selection: Selection): Promise<void> =>
  showDialog(() => <BulkEditDialog connectionId={connectionId} selection={selection} />);

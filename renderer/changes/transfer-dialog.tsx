import { type ReactElement, useState } from 'react';
import type { Selection } from '../../shared/api/changes.ts';
import { firstRdn, formatRdn, parentDn } from '../../shared/ldap/dn.ts';
import { countedEntries } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { useConnections } from '../connections/connection-store.ts';
import { ReferenceOffer } from '../groups/reference-offer.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Choice, TextField } from '../ui/fields.tsx';
import { Notice } from '../ui/notice.tsx';
import { ChosenEntries, useSubtreeCount } from './delete-dialog.tsx';
import { ParentField } from './parent-field.tsx';
import { COPY_AND_DELETE_LOSSES } from './step-card.tsx';

export interface Transfer {
  mode: 'move' | 'copy';
  sourceId: string;
  selection: Selection;
}

function TransferDialog({
  transfer,
  initialServer,
  initialParent,
}: {
  transfer: Transfer;
  initialServer: string;
  initialParent?: string;
}): ReactElement {
  const { sourceId, selection } = transfer;
  const writable = useConnections(({ open }) => open).filter(({ profile }) => !profile.isReadOnly);
  const count = useSubtreeCount(sourceId, selection);
  const [chosenServer, setServer] = useState(initialServer);
  const connectionId = (writable.find(({ id }) => id === chosenServer) ?? writable[0])?.id ?? chosenServer;
  const [typedParent, setParent] = useState(initialParent);
  const [name, setName] = useState<string>();
  const [options, setOptions] = useState({ withSubtrees: true, withPasswords: false, byCopy: false });
  const [updates, setUpdates] = useState<string[]>([]);
  const option = (key: keyof typeof options, label: string): ReactElement => (
    <Checkbox checked={options[key]} onChange={(checked) => setOptions({ ...options, [key]: checked })}>
      {label}
    </Checkbox>
  );

  // Each server has its own set of changes, so nothing moves between two.
  const isMove = transfer.mode === 'move' && connectionId === sourceId;
  const { tops = 0, total = 0, firstDn = '' } = count.value ?? {};
  const newParent = typedParent ?? parentDn(firstDn);
  const [ava, ...otherAvas] = firstRdn(firstDn).avas;
  const run = async (): Promise<void> => {
    if (isMove) return api.stageMove({ connectionId, selection, newParent, byCopy: options.byCopy, updates });
    const newRdn = ava && name !== undefined ? formatRdn([{ type: ava.type, value: name }, ...otherAvas]) : undefined;
    await api.stageCopy({ connectionId, sourceId, selection, newParent, newRdn, ...options });
    useConnections.setState({ activeId: connectionId });
  };

  return (
    <Dialog
      title={`${isMove ? 'Move' : 'Copy'} ${count.value ? countedEntries(isMove || options.withSubtrees ? total : tops) : ''}`}
      onAbandon={() => api.stopWork({ connectionId: sourceId })}
      submit={{ label: 'Stage', run, isDisabled: !count.value || name === '' }}
    >
      <ChosenEntries count={count} />
      {transfer.mode === 'move' && !isMove && (
        <Notice tone="warning">
          Between servers, entries are copied. Delete the originals once the copy is applied.
        </Notice>
      )}
      {transfer.mode === 'copy' && writable.some(({ id }) => id !== sourceId) && (
        <Choice
          label="To server"
          options={Object.fromEntries(writable.map(({ id, profile }) => [id, profile.name]))}
          value={connectionId}
          onChange={setServer}
        />
      )}
      {/* Not before its first value is known, which would land in the middle of what is being typed. */}
      {(count.value || typedParent !== undefined) && (
        <ParentField key={connectionId} connectionId={connectionId} value={newParent} onChange={setParent} />
      )}
      {!isMove && tops === 1 && ava && (
        <TextField label={`Name (${ava.type})`} value={name ?? ava.value} onChange={setName} />
      )}
      {!isMove && total > tops && option('withSubtrees', 'With all entries below')}
      {isMove
        ? option('byCopy', 'Copy and delete, for a server that cannot move these')
        : option('withPasswords', 'With passwords')}
      {isMove && options.byCopy && <Notice tone="warning">{COPY_AND_DELETE_LOSSES}</Notice>}
      {isMove && !count.problem && (
        <ReferenceOffer
          connectionId={sourceId}
          selection={selection}
          fate={{ kind: options.byCopy ? 'move-by-copy' : 'move' }}
          updates={updates}
          onChange={setUpdates}
        />
      )}
      <WorkProgress connectionId={sourceId} />
      {connectionId !== sourceId && <WorkProgress connectionId={connectionId} />}
    </Dialog>
  );
}

export const askToTransfer = (transfer: Transfer, connectionId: string, parent?: string): Promise<void> =>
  showDialog(() => <TransferDialog transfer={transfer} initialServer={connectionId} initialParent={parent} />);

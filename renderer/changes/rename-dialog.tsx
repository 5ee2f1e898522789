import { Plus, X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { project } from '../../shared/changes/projection.ts';
import { requiredByOldRdn } from '../../shared/changes/rename-advice.ts';
import { lostUids } from '../../shared/groups/group-kinds.ts';
import { isAttributeDescription } from '../../shared/ldap/attribute-description.ts';
import { type Ava, childDn, firstRdn, formatRdn, parentDn } from '../../shared/ldap/dn.ts';
import { inputError } from '../../shared/problem.ts';
import { api } from '../app/client.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { openEntry } from '../app/workspace-store.ts';
import type { EntryModel } from '../entry/entry-store.ts';
import { ReferenceOffer } from '../groups/reference-offer.tsx';
import { IconButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, TextField } from '../ui/fields.tsx';
import { Notice } from '../ui/notice.tsx';
import { completingWord, SuggestField } from '../ui/suggest-input.tsx';
import { ParentField } from './parent-field.tsx';

function RenameDialog({ entry, proposed }: { entry: EntryModel; proposed?: readonly Ava[] }): ReactElement {
  const { connectionId, dn, schema, staged, rules } = entry;
  const oldRdn = firstRdn(staged.dn);
  const [parts, setParts] = useState(() =>
    (proposed ?? oldRdn.avas).map((ava) => ({ ...ava, key: crypto.randomUUID() })),
  );
  const [parent, setParent] = useState(parentDn(staged.dn));
  const [chosenDelete, setChosenDelete] = useState<boolean>();
  const [updates, setUpdates] = useState<string[]>([]);
  const typedRdn = formatRdn(parts.map((part) => ({ ...part, type: part.type.trim() })));
  // An unchanged name keeps the server's spelling.
  const newRdn = typedRdn === formatRdn(oldRdn.avas) ? oldRdn.text : typedRdn;
  const isComplete = parts.every(({ type, value }) => isAttributeDescription(type.trim()) && value !== '');
  const required = isComplete
    ? requiredByOldRdn(schema, staged, { kind: 'rename', dn: staged.dn, newRdn, deleteOldRdn: true })
    : undefined;
  const deleteOldRdn = schema.isActiveDirectory || (chosenDelete ?? !required);
  const renamed = project(schema, staged, [{ kind: 'rename', dn: staged.dn, newRdn, deleteOldRdn }]);
  const changePart = (index: number, change: Partial<Ava>): void =>
    setParts(parts.map((part, at) => (at === index ? { ...part, ...change, bytes: undefined } : part)));

  const rename = async (): Promise<void> => {
    if (!isComplete) throw inputError('The name is not complete.', 'Each part needs an attribute name and a value.');
    await api.stageRename({ connectionId, dn, newRdn, newParent: parent, deleteOldRdn, updates });
    // Its first name may be another entry's.
    if (!entry.onServer) openEntry(connectionId, childDn(newRdn, parent.trim()));
  };

  return (
    <Dialog
      title="Rename or move"
      onAbandon={() => api.stopWork({ connectionId })}
      submit={{ label: 'Stage', run: rename }}
    >
      <p className="quiet breakable">
        {proposed ? `This value names the entry, so changing it renames ${staged.dn}` : staged.dn}
      </p>
      {parts.map(({ key, type, value }, index) => (
        <div key={key} className="rdn-part">
          <SuggestField
            label={index === 0 ? 'Attribute' : `Attribute ${index + 1}`}
            value={type}
            onChange={(text) => changePart(index, { type: text })}
            complete={completingWord(rules.attributes.map(({ name }) => ({ text: name })))}
          />
          <TextField
            label={index === 0 ? 'Value' : `Value ${index + 1}`}
            autoFocus={index === 0}
            value={value}
            onChange={(text) => changePart(index, { value: text })}
          />
          {index === 0 ? (
            <IconButton
              icon={Plus}
              label="Add a part to the name"
              onPress={() => setParts([...parts, { key: crypto.randomUUID(), type: '', value: '' }])}
            />
          ) : (
            <IconButton
              icon={X}
              label={`Remove part ${index + 1}`}
              onPress={() => setParts(parts.toSpliced(index, 1))}
            />
          )}
        </div>
      ))}
      <ParentField connectionId={connectionId} value={parent} onChange={setParent} />
      {!schema.isActiveDirectory && (
        <Checkbox checked={deleteOldRdn} onChange={setChosenDelete}>
          Delete old RDN
        </Checkbox>
      )}
      {required && (
        <Notice tone="warning">
          {deleteOldRdn
            ? `${required} is required, and this would delete its last value.`
            : `The old value is kept, because ${required} is required.`}
        </Notice>
      )}
      <div className="field">
        <span className="field-label">New DN</span>
        <output className="source mono" aria-label="New DN">
          {childDn(newRdn, parent.trim())}
        </output>
      </div>
      <ReferenceOffer
        connectionId={connectionId}
        selection={{ dns: [dn] }}
        fate={{ kind: 'rename', lostUids: lostUids(schema, staged, renamed) }}
        updates={updates}
        onChange={setUpdates}
      />
      <WorkProgress connectionId={connectionId} />
    </Dialog>
  );
}

/** `proposed`: the name that an edit of the naming value asks for. */
export const askToRename = (entry: EntryModel, proposed?: readonly Ava[]): Promise<void> =>
  showDialog(() => <RenameDialog entry={entry} proposed={proposed} />);

import { Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { CompareRequest, SnapshotInfo } from '../../shared/api/compare.ts';
import { isSameServer } from '../../shared/api/history.ts';
import { splitNames } from '../../shared/ldap/attribute-description.ts';
import { parseDn } from '../../shared/ldap/dn.ts';
import { isWithin } from '../../shared/ldap/dn-comparison.ts';
import { api } from '../app/client.ts';
import { openPlace } from '../app/workspace-store.ts';
import { ParentField } from '../changes/parent-field.tsx';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Choice, TextField } from '../ui/fields.tsx';
import { attempt } from '../ui/toasts.tsx';
import { removeSnapshot, snapshotLabel } from './snapshots.tsx';

/** `source` is the id of an open server or of a snapshot. */
interface ChosenSide {
  source: string;
  base: string;
}

interface Props {
  connectionId: string;
  snapshots: SnapshotInfo[];
  sides: [ChosenSide, ChosenSide];
}

function CompareDialog({ connectionId, ...initial }: Props): ReactElement {
  const open = useConnections((state) => state.open);
  const [snapshots, setSnapshots] = useState(initial.snapshots);
  const [left, setLeft] = useState(initial.sides[0]);
  const [right, setRight] = useState(initial.sides[1]);
  const [withSubtrees, setWithSubtrees] = useState(true);
  const [withServerKept, setWithServerKept] = useState(false);
  const [ignored, setIgnored] = useState('');
  const sources: Record<string, string> = Object.fromEntries([
    ...open.map(({ id, profile }) => [id, profile.name]),
    ...snapshots.map((snapshot) => [snapshot.id, snapshotLabel(snapshot)]),
  ]);
  const snapshotOf = ({ source }: ChosenSide): SnapshotInfo | undefined => snapshots.find(({ id }) => id === source);

  const run = (): void => {
    const sideOf = (side: ChosenSide): CompareRequest['left'] => {
      parseDn(side.base);
      return { base: side.base, ...(snapshotOf(side) ? { snapshotId: side.source } : { connectionId: side.source }) };
    };
    const request: CompareRequest = {
      left: sideOf(left),
      right: sideOf(right),
      scope: withSubtrees ? 'sub' : 'base',
      withServerKept,
      ignored: splitNames(ignored),
    };
    const names = { left: sources[left.source] ?? '', right: sources[right.source] ?? '' };
    openPlace(connectionId, { kind: 'compare', viewId: crypto.randomUUID(), request, names }, true);
  };

  const remove = async (snapshot: SnapshotInfo): Promise<void> => {
    if (!(await removeSnapshot(snapshot))) return;
    setSnapshots(snapshots.filter((each) => each !== snapshot));
    for (const set of [setLeft, setRight])
      set((side) => (side.source === snapshot.id ? { ...side, source: connectionId } : side));
  };

  const fields = (letter: string, side: ChosenSide, set: (side: ChosenSide) => void): ReactElement => {
    const snapshot = snapshotOf(side);
    const base = {
      label: `DN in ${letter}`,
      value: side.base,
      onChange: (text: string) => set({ ...side, base: text }),
    };
    return (
      <div className="stack">
        <div className="line align-end">
          <div className="grow">
            <Choice
              label={`Side ${letter}`}
              options={sources}
              value={side.source}
              onChange={(source) => set({ ...side, source })}
            />
          </div>
          {snapshot && (
            <Button
              icon={Trash2}
              aria-label="Remove this snapshot"
              onPress={() => void attempt(() => remove(snapshot))}
            />
          )}
        </div>
        {snapshot ? <TextField {...base} /> : <ParentField key={side.source} connectionId={side.source} {...base} />}
      </div>
    );
  };

  return (
    <Dialog title="Compare" isWide submit={{ label: 'Compare', run }}>
      <div className="columns">
        {fields('A', left, setLeft)}
        {fields('B', right, setRight)}
      </div>
      <p className="small quiet">To compare with another server or with a file, open it first.</p>
      <Checkbox checked={withSubtrees} onChange={setWithSubtrees}>
        With all entries below
      </Checkbox>
      <Checkbox checked={withServerKept} onChange={setWithServerKept}>
        With the attributes that the server keeps, such as timestamps
      </Checkbox>
      <TextField label="Ignore these attributes" placeholder="None" value={ignored} onChange={setIgnored} />
    </Dialog>
  );
}

/** Two DNs are compared with each other; one with its latest snapshot, else with another open server. */
export async function askToCompare(connectionId: string, [base = '', second]: string[]): Promise<void> {
  const snapshots = (await api.listSnapshots({})).sort((a, b) => b.time - a.time);
  const profile = findConnection(connectionId)?.profile;
  const snapshot = snapshots.find((each) => profile && isSameServer(each, profile) && isWithin(base, each.base));
  const other = snapshot ?? useConnections.getState().open.find(({ id }) => id !== connectionId);
  const sides: Props['sides'] = [
    { source: second === undefined && other ? other.id : connectionId, base },
    { source: connectionId, base: second ?? base },
  ];
  await showDialog(() => <CompareDialog connectionId={connectionId} snapshots={snapshots} sides={sides} />);
}

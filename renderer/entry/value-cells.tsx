import {
  ArrowDown,
  ArrowUp,
  BetweenHorizontalStart,
  Binary,
  Copy,
  Ellipsis,
  Equal,
  FileUp,
  ListX,
  Pencil,
  Plus,
  Replace,
  Trash2,
} from 'lucide-react';
import { type ReactElement, useDeferredValue, useState } from 'react';
import { toBase64, toExactText } from '../../shared/ldap/bytes.ts';
import { summarizeValue, type ValueView, viewValue } from '../../shared/ldap/value-view.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import { formatPem } from '../../shared/values/certificate.ts';
import { type OrderedDiff, positionOf } from '../../shared/values/ordered-values.ts';
import { PasswordLinks } from '../accounts/password-links.tsx';
import { copyText } from '../app/clipboard.ts';
import { askForAllValues, askToCompareValue, showCertificate } from '../app/dialogs.ts';
import { IconButton, LinkButton } from '../ui/button.tsx';
import { MenuButton, type MenuEntry, type MenuGroups } from '../ui/menu.tsx';
import { attempt } from '../ui/toasts.tsx';
import { type AttributeModel, namingPosition } from './attribute-model.ts';
import type { Editing } from './attribute-rows.tsx';
import { type EntryModel, stage, useEntryModel } from './entry-store.ts';
import { saveValue, showBytes } from './hex-dialog.tsx';
import { showPhotos } from './photos.tsx';
import { addFromFile, moveValue, removeValue, replaceFromFile } from './value-edits.ts';
import { hidesRaw, rawBeside, ValueViewer } from './value-viewer.tsx';

export function attributeMenu(entry: EntryModel, attribute: AttributeModel): MenuEntry[] {
  const { description } = attribute;
  if (!attribute.isEditable) return [];
  return [
    { label: 'Add a value from a file…', icon: FileUp, run: () => addFromFile(entry, description) },
    { label: 'Replace all values…', icon: Replace, run: () => askForAllValues(entry, description) },
    { label: 'Remove all values', icon: ListX, run: () => stage(entry, { kind: 'replace', description, values: [] }) },
  ];
}

function copyValue(value: Uint8Array, view: ValueView): Promise<void> {
  if (view.kind === 'certificate') return copyText(`${formatPem(value)}\n`, 'the certificate');
  if (view.kind === 'guid' || view.kind === 'sid') return copyText(view.text, 'the value');
  const text = view.kind === 'binary' || view.kind === 'image' ? undefined : toExactText(value);
  return text === undefined ? copyText(toBase64(value), 'the value as base64') : copyText(text, 'the value');
}

function MoveButtons({ description, value }: { description: string; value: Uint8Array }): ReactElement {
  const entry = useEntryModel();
  const positions = findValues(entry.schema, entry.staged, description).map((each) => positionOf(each) ?? 0);
  const own = positionOf(value) ?? 0;
  const move = (by: 1 | -1) => (): void => void attempt(() => moveValue(entry, description, value, by));
  return (
    <>
      <IconButton icon={ArrowUp} label="Move up" isDisabled={own === Math.min(...positions)} onPress={move(-1)} />
      <IconButton icon={ArrowDown} label="Move down" isDisabled={own === Math.max(...positions)} onPress={move(1)} />
    </>
  );
}

interface Props {
  attribute: AttributeModel;
  diffed: OrderedDiff;
  editing: Editing;
}

export function ValueCells({ attribute, diffed, editing }: Props): ReactElement {
  const entry = useEntryModel();
  const [isRevealed, setRevealed] = useState(false);
  // The buttons show only under the pointer or the focus, and cost more than the rest of the row.
  const hasTools = useDeferredValue(true, false);
  const { description } = attribute;
  const { value, state, movedFrom } = diffed;
  const view = viewValue(entry.schema, description, value);
  const isBytes = view.kind === 'binary' || view.kind === 'image';
  const isFile = isBytes || view.kind === 'certificate';
  const position = attribute.isOrdered && state !== 'removed' ? positionOf(value) : undefined;
  const raw = rawBeside(view);
  const isEditable = attribute.isEditable && state !== 'removed';
  const text = (
    <ValueViewer view={view} summary={summarizeValue(entry.schema, description, value)} isRevealed={isRevealed} />
  );
  const link = (label: string, run: () => unknown): ReactElement => (
    <LinkButton isPlain onPress={() => void attempt(run)}>
      {label}
    </LinkButton>
  );
  const bytes = (): Promise<void> => showBytes(entry, description, value, isEditable);
  const details = (): Promise<void> => {
    if (view.kind === 'certificate') return showCertificate({ value, outline: view, showBytes: bytes });
    return view.kind === 'image' ? showPhotos(entry, { description, value }) : bytes();
  };
  const menu = (): MenuGroups => [
    isEditable && position !== undefined
      ? [{ label: 'Insert a value above', icon: BetweenHorizontalStart, run: () => editing.insert(position) }]
      : [],
    [
      { label: 'Show the bytes', icon: Binary, run: bytes },
      ...(entry.onServer
        ? [{ label: 'Compare a value…', icon: Equal, run: () => askToCompareValue(entry, description, value) }]
        : []),
    ],
    attributeMenu(entry, attribute),
  ];
  return (
    <div className="value-cells">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the Edit button does the same */}
      <span className="value grow" onDoubleClick={() => isEditable && !isBytes && editing.edit(value)}>
        {state === 'removed' ? <del>{text}</del> : state === 'added' ? <ins>{text}</ins> : text}
      </span>
      {hasTools && (
        <span className="value-tools">
          {isEditable && position !== undefined && <MoveButtons description={description} value={value} />}
          {isEditable && !isBytes && <IconButton icon={Pencil} label="Edit" onPress={() => editing.edit(value)} />}
          {isEditable && <IconButton icon={Plus} label="Add a value" onPress={editing.add} />}
          <IconButton icon={Copy} label="Copy" onPress={() => void attempt(() => copyValue(value, view))} />
          {isEditable && (
            <IconButton
              icon={Trash2}
              label="Remove"
              onPress={() => void attempt(() => removeValue(entry, description, value))}
            />
          )}
          <MenuButton label={description} groups={menu}>
            <IconButton icon={Ellipsis} label="More" />
          </MenuButton>
        </span>
      )}
      <span className="value-notes small">
        {raw && <code>{raw}</code>}
        {movedFrom !== undefined && <span className="caution">was {`{${movedFrom}}`}</span>}
        {hidesRaw(view) && link(isRevealed ? 'Readable' : 'Raw', () => setRevealed(!isRevealed))}
        {state !== 'removed' && namingPosition(entry, description, value) >= 0 && <span>names the entry</span>}
        {view.kind === 'password' &&
          view.text !== undefined &&
          link(isRevealed ? 'Hide' : 'Show', () => setRevealed(!isRevealed))}
        {view.kind === 'password' && <PasswordLinks description={description} value={value} />}
        {isFile && link('View', details)}
        {isFile && link('Save', () => saveValue(entry, description, value))}
        {isFile && isEditable && link('Replace', () => replaceFromFile(entry, description, value))}
        {(state !== 'kept' || movedFrom !== undefined) &&
          !diffed.isReplaced &&
          attribute.isRevertible &&
          // The numbers of ordered values hang together.
          (attribute.isOrdered
            ? link('Revert all', () => stage(entry, { kind: 'revert', description }))
            : link('Revert', () => stage(entry, { kind: 'revert', description, value })))}
      </span>
    </div>
  );
}

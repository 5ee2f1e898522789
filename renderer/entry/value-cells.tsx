import { Binary, Copy, Ellipsis, FileUp, ListX, Pencil, Plus, Replace, Trash2 } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { DiffedValue } from '../../shared/changes/value-diff.ts';
import { toBase64, toExactText } from '../../shared/ldap/bytes.ts';
import { summarizeValue, type ValueView, viewValue } from '../../shared/ldap/value-view.ts';
import { copyText } from '../app/clipboard.ts';
import { IconButton, LinkButton } from '../ui/button.tsx';
import { MenuButton, type MenuEntry, type MenuGroups } from '../ui/menu.tsx';
import { attempt } from '../ui/toasts.tsx';
import { type AttributeModel, namingPosition } from './attribute-model.ts';
import type { Editing } from './attribute-rows.tsx';
import { DnLink } from './dn-links.tsx';
import { type EntryModel, stage, useEntryModel } from './entry-store.ts';
import { saveValue, showBytes } from './hex-dialog.tsx';
import { showPhotos } from './photos.tsx';
import { askForAllValues } from './replace-values-dialog.tsx';
import { addFromFile, removeValue, replaceFromFile } from './value-edits.ts';

const TIME_FORMAT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
export const formatTime = (time: Date | number): string => TIME_FORMAT.format(time);

/** A longer text is cut in the table; Edit and Copy have all of it. */
const MAX_SHOWN = 2000;

/** Marks what the eye would miss: spaces at the ends, and characters that have no shape. */
function ExactText({ text }: { text: string }): ReactElement {
  if (text === '') return <span className="quiet">(empty)</span>;
  const parts = text.slice(0, MAX_SHOWN).split(/(^ +| +$|[\u200b\u202a-\u202e\u2066-\u2069\ufeff]+)/);
  const visible = (part: string): string =>
    part.replace(/[^ ]/g, (each) => `U+${each.charCodeAt(0).toString(16).toUpperCase()}`);
  return (
    <bdi>
      {parts.map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          // biome-ignore lint/suspicious/noArrayIndexKey: the parts of one text never move
          <span key={index} className="invisible-text" title="Invisible characters">
            {visible(part)}
          </span>
        ),
      )}
      {text.length > MAX_SHOWN && '…'}
    </bdi>
  );
}

function ValueText({
  view,
  summary,
  isRevealed,
}: {
  view: ValueView;
  summary: string;
  isRevealed: boolean;
}): ReactNode {
  if (view.kind === 'dn' && view.text) return <DnLink dn={view.text.replace(/#'[01]*'B$/, '')}>{view.text}</DnLink>;
  if (view.kind === 'time') return formatTime(view.time);
  if (view.kind !== 'password') return <ExactText text={summary} />;
  if (isRevealed && view.text !== undefined) return <ExactText text={view.text} />;
  return (
    <>
      {summary} {view.scheme && <span className="chip">{view.scheme}</span>}
    </>
  );
}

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
  const text = view.kind === 'binary' || view.kind === 'image' ? undefined : toExactText(value);
  return text === undefined ? copyText(toBase64(value), 'the value as base64') : copyText(text, 'the value');
}

interface Props {
  attribute: AttributeModel;
  diffed: DiffedValue;
  editing: Editing;
}

export function ValueCells({ attribute, diffed, editing }: Props): ReactElement {
  const entry = useEntryModel();
  const [isRevealed, setRevealed] = useState(false);
  const { description } = attribute;
  const { value, state } = diffed;
  const view = viewValue(entry.schema, description, value);
  const isBytes = view.kind === 'binary' || view.kind === 'image';
  const isEditable = attribute.isEditable && state !== 'removed';
  const text = (
    <ValueText view={view} summary={summarizeValue(entry.schema, description, value)} isRevealed={isRevealed} />
  );
  const link = (label: string, run: () => unknown): ReactElement => (
    <LinkButton isPlain onPress={() => void attempt(run)}>
      {label}
    </LinkButton>
  );
  const menu = (): MenuGroups => [
    [{ label: 'Show the bytes', icon: Binary, run: () => showBytes(entry, description, value, isEditable) }],
    attributeMenu(entry, attribute),
  ];
  return (
    <div className="value-cells">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the Edit button does the same */}
      <span className="value grow" onDoubleClick={() => isEditable && !isBytes && editing.edit(value)}>
        {state === 'removed' ? <del>{text}</del> : state === 'added' ? <ins>{text}</ins> : text}
      </span>
      <span className="value-tools">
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
      <span className="value-notes small">
        {view.kind === 'time' && <code>{view.text}</code>}
        {state !== 'removed' && namingPosition(entry, description, value) >= 0 && <span>names the entry</span>}
        {view.kind === 'password' &&
          view.text !== undefined &&
          link(isRevealed ? 'Hide' : 'Show', () => setRevealed(!isRevealed))}
        {isBytes &&
          link('View', () =>
            view.kind === 'image'
              ? showPhotos(entry, { description, value })
              : showBytes(entry, description, value, isEditable),
          )}
        {isBytes && link('Save', () => saveValue(entry, description, value))}
        {isBytes && isEditable && link('Replace', () => replaceFromFile(entry, description, value))}
        {state !== 'kept' &&
          !diffed.isReplaced &&
          attribute.isRevertible &&
          link('Revert', () => stage(entry, { kind: 'revert', description, value }))}
      </span>
    </div>
  );
}

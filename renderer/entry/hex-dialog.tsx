import { Copy, Download, FileUp, Pencil } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { hexPair, sameBytes } from '../../shared/ldap/bytes.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { viewValue } from '../../shared/ldap/value-view.ts';
import { inputError } from '../../shared/problem.ts';
import { BYTE_NOTATIONS, type ByteNotation, formatBytes, parseBytes } from '../../shared/values/byte-text.ts';
import { counted } from '../../shared/wording.ts';
import { copyText } from '../app/clipboard.ts';
import { saveFile } from '../app/files.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Choice } from '../ui/fields.tsx';
import { MenuButton } from '../ui/menu.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { VirtualList } from '../ui/virtual-list.tsx';
import type { EntryModel } from './entry-store.ts';
import { commitValue, loadBytes } from './value-edits.ts';

const BYTES_IN_LINE = 16;
/** A larger value is edited as a file. */
const MAX_TYPED_BYTES = 64 * 1024;

export function saveValue({ schema, staged }: EntryModel, description: string, value: Uint8Array): Promise<void> {
  const view = viewValue(schema, description, value);
  const ending =
    view.kind === 'image' ? view.format.replace('jpeg', 'jpg') : view.kind === 'certificate' ? 'cer' : 'bin';
  return saveFile(`${rdnLabel(firstRdn(staged.dn))}-${description}.${ending}`, value);
}

export function HexView({ value }: { value: Uint8Array }): ReactElement {
  return (
    <div className="boxed hex-view mono">
      <VirtualList role="document" aria-label="Bytes" total={Math.ceil(value.length / BYTES_IN_LINE)} rowHeight={19}>
        {(line, props) => {
          const bytes = Array.from(value.subarray(line * BYTES_IN_LINE, (line + 1) * BYTES_IN_LINE));
          return (
            <div {...props}>
              <span className="quiet">{(line * BYTES_IN_LINE).toString(16).padStart(8, '0')}</span>
              <span>
                {bytes
                  .map(hexPair)
                  .join(' ')
                  .padEnd(BYTES_IN_LINE * 3)}
              </span>
              <span className="quiet">
                {bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·'))}
              </span>
            </div>
          );
        }}
      </VirtualList>
    </div>
  );
}

function BytesEditor(props: { entry: EntryModel; description: string; value: Uint8Array }): ReactElement {
  const { entry, description, value } = props;
  const [notation, setNotation] = useState<ByteNotation>('Hex');
  const [text, setText] = useState(() => formatBytes(value, notation));
  const { problem, run, clear } = useAction();
  const convert = (to: ByteNotation): void => {
    setText(formatBytes(parseBytes(text, notation), to));
    setNotation(to);
  };
  const stage = async (): Promise<void> => {
    clear();
    const bytes = parseBytes(text, notation);
    if (sameBytes(bytes, value)) return;
    if (bytes.length === 0) throw inputError('The value is empty.', 'To take it away, cancel and use Remove.');
    await commitValue(entry, description, value, bytes);
  };
  return (
    <Dialog title={`Edit the bytes of ${description}`} isWide submit={{ label: 'Stage', run: stage }}>
      <div className="line">
        <Choice
          label="Notation"
          options={BYTE_NOTATIONS}
          value={notation}
          onChange={(to) => void run(() => convert(to))}
        />
      </div>
      <textarea
        className="input mono byte-text"
        aria-label="Bytes"
        autoFocus
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}

export function showBytes(
  entry: EntryModel,
  description: string,
  value: Uint8Array,
  isEditable: boolean,
): Promise<void> {
  return showDialog(() => (
    <Dialog
      title={`${description}: ${counted(value.length, 'byte')}`}
      isWide
      extras={(action, close) => (
        <>
          <Button icon={Download} onPress={() => void action.run(() => saveValue(entry, description, value))}>
            Save…
          </Button>
          <MenuButton
            label="Copy"
            placement="bottom start"
            groups={() => [
              BYTE_NOTATIONS.map((notation) => ({
                label: `As ${notation.toLowerCase()}`,
                run: () => copyText(formatBytes(value, notation), 'the bytes'),
              })),
            ]}
          >
            <Button icon={Copy}>Copy</Button>
          </MenuButton>
          {isEditable && value.length <= MAX_TYPED_BYTES && (
            <Button
              icon={Pencil}
              onPress={() => {
                close();
                void showDialog(() => <BytesEditor entry={entry} description={description} value={value} />);
              }}
            >
              Edit…
            </Button>
          )}
          {isEditable && (
            <Button
              icon={FileUp}
              onPress={() => void action.run(() => loadBytes(entry, description, value).then(close))}
            >
              Load from a file…
            </Button>
          )}
        </>
      )}
    >
      <p className="quiet breakable">{entry.onServer?.dn ?? entry.dn}</p>
      <HexView value={value} />
    </Dialog>
  ));
}

import { Download, FileUp } from 'lucide-react';
import type { ReactElement } from 'react';
import { hexPair } from '../../shared/ldap/bytes.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { viewValue } from '../../shared/ldap/value-view.ts';
import { counted } from '../../shared/wording.ts';
import { saveFile } from '../app/files.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import type { EntryModel } from './entry-store.ts';
import { replaceFromFile } from './value-edits.ts';

const BYTES_IN_LINE = 16;

export function saveValue({ schema, staged }: EntryModel, description: string, value: Uint8Array): Promise<void> {
  const view = viewValue(schema, description, value);
  const ending = view.kind === 'image' ? view.format.replace('jpeg', 'jpg') : 'bin';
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
          {isEditable && (
            <Button
              icon={FileUp}
              onPress={() => void action.run(() => replaceFromFile(entry, description, value).then(close))}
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

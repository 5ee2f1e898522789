import { ChevronLeft, ChevronRight, Download, Plus, Replace } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { sameBytes } from '../../shared/ldap/bytes.ts';
import { summarizeValue } from '../../shared/ldap/value-view.ts';
import { type PhotoValue, photosOf } from '../../shared/photos/photo-values.ts';
import { Photo } from '../photos/photo.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Notice } from '../ui/notice.tsx';
import { focusableWhileScrolling } from '../ui/scroll-focus.ts';
import type { EntryModel } from './entry-store.ts';
import { HexView, saveValue } from './hex-dialog.tsx';
import { addFromFile, replaceFromFile } from './value-edits.ts';

/** Where the classes allow anything, the server must still know the attribute. Without a schema, jpegPhoto is the guess. */
export const allowsPhotoIn = ({ rules, schema }: EntryModel, name: string): boolean =>
  !!rules.ruleFor(name) || (rules.allowsAll && (name === 'jpegPhoto' || !!schema.attributeType(name)));

function PhotoDialog({ entry, first }: { entry: EntryModel; first?: PhotoValue }): ReactElement | null {
  const staged = photosOf(entry.schema, entry.staged);
  const position = first ? staged.findIndex(({ value }) => sameBytes(value, first.value)) : 0;
  const photos = first && position < 0 ? [first] : staged;
  const [index, setIndex] = useState(Math.max(position, 0));
  const photo = photos[index];
  if (!photo) return null;
  const { description, value } = photo;
  const isEditable = !entry.isLocked && position >= 0;
  const step = (by: number) => (): void => setIndex((index + by + photos.length) % photos.length);
  const broken = (
    <div className="stack grow">
      <Notice tone="warning">This image is broken. These are its bytes.</Notice>
      <HexView value={value} />
    </div>
  );
  return (
    <Dialog
      title={photos.length > 1 ? `Photo ${index + 1} of ${photos.length}` : 'Photo'}
      isWide
      extras={(action, close) => (
        <>
          <Button icon={Download} onPress={() => void action.run(() => saveValue(entry, description, value))}>
            Save…
          </Button>
          <Button
            icon={Replace}
            isDisabled={!isEditable}
            onPress={() => void action.run(() => replaceFromFile(entry, description, value).then(close))}
          >
            Replace…
          </Button>
          <Button
            icon={Plus}
            isDisabled={!isEditable}
            onPress={() => void action.run(() => addFromFile(entry, description).then(close))}
          >
            Add…
          </Button>
        </>
      )}
    >
      <div ref={focusableWhileScrolling} className="photo-stage">
        <Photo value={value} fallback={broken} />
      </div>
      <div className="line">
        <div className="grow">
          <p className="breakable">{entry.onServer?.dn ?? entry.dn}</p>
          <p className="small quiet">
            {description}: {summarizeValue(entry.schema, description, value)}
          </p>
        </div>
        {photos.length > 1 && <IconButton icon={ChevronLeft} label="Previous photo" onPress={step(-1)} />}
        {photos.length > 1 && <IconButton icon={ChevronRight} label="Next photo" onPress={step(1)} />}
      </div>
    </Dialog>
  );
}

export const showPhotos = (entry: EntryModel, first?: PhotoValue): Promise<void> =>
  showDialog(() => <PhotoDialog entry={entry} first={first} />);

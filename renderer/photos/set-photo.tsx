import { type ReactElement, useState } from 'react';
import type { PhotoAttribute } from '../../shared/api/photos.ts';
import { typeOf } from '../../shared/ldap/attribute-description.ts';
import { sameBytes } from '../../shared/ldap/bytes.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { photosOf } from '../../shared/photos/photo-values.ts';
import { inputError } from '../../shared/problem.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { api } from '../app/client.ts';
import { askForFile } from '../app/files.ts';
import { findConnection, useConnections } from '../connections/connection-store.ts';
import { type EntryModel, loadEntry } from '../entry/entry-store.ts';
import { allowsPhotoIn } from '../entry/photos.tsx';
import { commitValue } from '../entry/value-edits.ts';
import { showDialog } from '../ui/dialog.tsx';
import { Choice } from '../ui/fields.tsx';
import { type ImageFile, readImage } from './image-file.ts';
import { PhotoEditor } from './photo-editor.tsx';

const ADD = 'add';

/** Where the user has said that the photo goes: in the place of `from`, or else beside the others. */
interface Place {
  description: string;
  from: Uint8Array | undefined;
}

const limitOf = (attributes: PhotoAttribute[], description: string): number | undefined =>
  attributes.find(({ name }) => name.toLowerCase() === typeOf(description).toLowerCase())?.maxBytes;

interface Props {
  entry: EntryModel;
  image: ImageFile;
  attributes: PhotoAttribute[];
  /** Those to choose from. */
  descriptions: string[];
  first: Place;
}

function StagePhotoDialog({ entry, image, attributes, descriptions, first }: Props): ReactElement {
  const { schema, staged } = entry;
  const [{ description, from }, setPlace] = useState(first);
  const present = findValues(schema, staged, description);
  const position = from ? present.findIndex((value) => sameBytes(value, from)) : -1;
  const ways: Record<string, string> = Object.fromEntries(
    present.map((_, index) => [index, present.length > 1 ? `Replace photo ${index + 1}` : 'Replace it']),
  );
  if (!schema.attributeType(description)?.singleValued) ways[ADD] = 'Add another';
  return (
    <PhotoEditor
      title={`Photo for ${rdnLabel(firstRdn(staged.dn))}`}
      image={image}
      description={description}
      maxBytes={limitOf(attributes, description)}
      submitLabel="Stage"
      onSubmit={(value) => commitValue(entry, description, from, value)}
    >
      <div className="columns">
        <Choice
          label="Attribute"
          value={description}
          options={descriptions}
          onChange={(next) => setPlace({ description: next, from: findValues(schema, staged, next)[0] })}
        />
        {present.length > 0 && (
          <Choice
            label="Present photo"
            value={position < 0 ? ADD : `${position}`}
            options={ways}
            onChange={(way) => setPlace({ description, from: present[Number(way)] })}
          />
        )}
      </div>
    </PhotoEditor>
  );
}

function checkWritable({ connectionId, dn, isLocked, isDeleted }: EntryModel): void {
  const profile = findConnection(connectionId)?.profile;
  if (profile?.isReadOnly) throw inputError(`${profile.name} is read-only, so no photo can be changed.`);
  if (isDeleted) throw inputError(`${dn} is staged for deletion.`, 'Revert that first.');
  if (isLocked) throw inputError(`${dn} is deleted.`, 'Restore it first.');
}

/** Asks for a file unless there is one, and frees the decoded image after `use`. */
async function withImage<Result>(
  schema: Schema,
  given: File | undefined,
  use: (image: ImageFile) => Promise<Result>,
): Promise<Result | undefined> {
  const file = given ?? (await askForFile('image/*'));
  if (!file) return undefined;
  const image = await readImage(schema, file);
  return use(image).finally(() => image.bitmap.close());
}

/** Stages a photo. Without a `place`, the offer is to replace the one that stands for the entry. */
export async function askForPhoto(connectionId: string, dn: string, file?: File, place?: Place): Promise<void> {
  const [entry, attributes] = await Promise.all([loadEntry(connectionId, dn), api.photoAttributes({ connectionId })]);
  checkWritable(entry);
  const { schema, staged } = entry;
  const allowed = attributes.map(({ name }) => name).filter((name) => allowsPhotoIn(entry, name));
  const [shown] = photosOf(schema, staged);
  const description = place?.description ?? shown?.description ?? allowed[0];
  if (!description)
    throw inputError(
      `${dn} can hold no photo: none of its classes allows jpegPhoto or thumbnailPhoto.`,
      'Add a class that does, or choose another entry.',
    );
  const first = place ?? { description, from: shown?.value ?? findValues(schema, staged, description)[0] };
  const others = allowed.filter((name) => schema.attributeKey(name) !== schema.attributeKey(description));
  const props = { entry, attributes, first, descriptions: [description, ...others] };
  await withImage(schema, file, (image) => showDialog(() => <StagePhotoDialog {...props} image={image} />));
}

/** For a form, which stages the value with its other fields. */
export function askForPhotoValue(schema: Schema, description: string): Promise<Uint8Array | undefined> {
  const connectionId = useConnections.getState().activeId ?? '';
  return withImage(schema, undefined, async (image) => {
    const maxBytes = limitOf(await api.photoAttributes({ connectionId }), description);
    return showDialog<Uint8Array>((close) => (
      <PhotoEditor title="Photo" {...{ image, description, maxBytes }} submitLabel="Use the photo" onSubmit={close} />
    ));
  });
}

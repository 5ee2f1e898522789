import type { Entry } from '../ldap/entry.ts';
import { isPhotoAttribute, viewValue } from '../ldap/value-view.ts';
import type { Schema } from '../schema/schema.ts';

export const PHOTO_ATTRIBUTES = ['jpegPhoto', 'thumbnailPhoto'];

export interface PhotoValue {
  description: string;
  value: Uint8Array;
}

/** Broken ones too. */
export const photoValues = ({ attributes }: Entry): PhotoValue[] =>
  attributes
    .filter(({ description }) => isPhotoAttribute(description))
    .flatMap(({ description, values }) => values.map((value) => ({ description, value })));

/** Those that can be shown. The first stands for the entry. */
export const photosOf = (schema: Schema, entry: Entry): PhotoValue[] =>
  photoValues(entry).filter(({ description, value }) => viewValue(schema, description, value).kind === 'image');

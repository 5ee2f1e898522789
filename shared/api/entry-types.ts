import { z } from 'zod';
import type { MethodOffer } from '../accounts/password-methods.ts';
import { type EntryType, entryType, typeField } from '../entry-types/entry-type.ts';
import { passwordRequest } from './accounts.ts';
import { attributeDescription, bytes, call, dn, id } from './call.ts';
import type { SaveResult } from './files.ts';

export interface DirectoryTypes {
  types: EntryType[];
  /** Those that the user made. The others are built in. */
  ownNames: string[];
  notices: string[];
}

export interface ValueCheck {
  /** Which value misses the pattern, or who has it, as a sentence without its full stop. */
  fault?: string;
  isTaken?: boolean;
  /** Why that is not known for sure. */
  doubt?: string;
}

const relatedEntry = z.object({
  dn,
  name: z.string().optional(),
  /** Its value of the relation's key. */
  key: z.string().optional(),
});
export type RelatedEntry = z.infer<typeof relatedEntry>;

const typedEntryRequest = z.object({
  type: entryType,
  parent: dn,
  /** Pairs of a field's attribute and its values, defaults included. */
  values: z.array(z.tuple([z.string(), z.array(z.string().min(1))])),
  /** For each of the type's relations. */
  related: z.array(z.array(relatedEntry)),
  photo: z.object({ description: attributeDescription, value: bytes }).optional(),
  password: passwordRequest.required({ password: true }).optional(),
});
export type TypedEntryRequest = z.infer<typeof typedEntryRequest>;

const on = { connectionId: id };
const onType = { ...on, type: entryType };
/** `endLookup` ends it. */
const lookup = { ...onType, lookupId: id };

export const entryTypeCalls = {
  /** `placing` names the built-in types whose base is wanted, as finding one takes a search. Without it: all. */
  entryTypes: call({ ...on, placing: z.array(z.string()).optional() }).returns<DirectoryTypes>(),
  /** `replaces` is the type as it was when the editor was opened. Without it, the name must be new. */
  saveEntryType: call({ ...onType, replaces: entryType.optional() }).returns<void>(),
  deleteEntryType: call({ ...on, name: z.string() }).returns<void>(),
  exportEntryTypes: call({ types: z.array(entryType).min(1) }).returns<SaveResult>(),
  /** A file's types, fitted to this directory. Nothing is stored yet. */
  readEntryTypes: call({ ...on, fileId: id }).returns<{ types: EntryType[]; notices: string[] }>(),
  importEntryTypes: call({ ...on, types: z.array(entryType) }).returns<void>(),

  passwordMethods: call(on).returns<MethodOffer[]>(),
  nextFreeNumbers: call({ ...lookup, parent: dn }).returns<[attribute: string, number: number][]>(),
  checkValues: call({ ...lookup, field: typeField, parent: dn, texts: z.array(z.string()) }).returns<ValueCheck>(),
  findRelated: call({ ...lookup, text: dn, key: attributeDescription.optional() }).returns<RelatedEntry[]>(),
  /** Gives the new entry's DN. */
  stageTypedEntry: call({ ...on, ...typedEntryRequest.shape }).returns<string>(),
};

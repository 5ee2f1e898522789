import { z } from 'zod';
import { attributeDescription, dn } from '../api/call.ts';

const label = z.string().trim().min(1).max(200);

export const typeField = z.object({
  attribute: attributeDescription,
  label,
  /** Its name in generated code, where that is not to follow from the attribute. */
  property: z.string().max(200).optional(),
  isMultiValued: z.boolean().default(false),
  isRequired: z.boolean().default(false),
  isUnique: z.boolean().default(false),
  /** With `isUnique`: only among entries of this type. Accounts, for one, repeat a group's gidNumber. */
  isUniqueInTypeOnly: z.boolean().optional(),
  /** A regular expression that each whole value matches. */
  pattern: z.string().max(1000).optional(),
  /** A text in which `{sn}` stands for that field's value, or the next number that no entry has. */
  default: z.union([z.string().max(1000), z.object({ nextFreeFrom: z.int().min(0) })]).optional(),
});
export type TypeField = z.infer<typeof typeField>;

const typeRelation = z.object({
  label,
  /** The name of the type at the other end. */
  type: label,
  /** Which end has `attribute`: a person has its `manager`, but its groups have `member`. */
  holder: z.enum(['this', 'other']),
  attribute: attributeDescription,
  /** The attribute of the other end whose value is held, as `memberUid` holds a `uid`. Without one, the DN is held. */
  key: attributeDescription.optional(),
  /** There is at most one entry at the other end. */
  isSingle: z.boolean().optional(),
  isRequired: z.boolean().optional(),
});
export type TypeRelation = z.infer<typeof typeRelation>;

/** What a "Person", say, is in one directory. */
export const entryType = z.object({
  name: label,
  plural: label,
  /** New entries go here, and lists start here. */
  base: dn,
  /** Where the window's list starts, if not at `base`. */
  listBase: dn.optional(),
  classes: z.array(label).min(1),
  /** Without one, the entries that have all of `classes`. */
  filter: z.string().max(10_000).optional(),
  namingAttribute: attributeDescription,
  fields: z.array(typeField).min(1),
  relations: z.array(typeRelation).default([]),
  /** Its form asks for a password. */
  hasPassword: z.boolean().optional(),
});
export type EntryType = z.infer<typeof entryType>;

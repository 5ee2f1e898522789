import { z } from 'zod';
import { bytes } from '../../shared/api/call.ts';
import { OPERATIONS } from '../../shared/ldap/change.ts';

// The layout of staged changes and of history on disk. Any change but a new optional field is a new version of both formats.

export const storedBytes = z.codec(z.string(), bytes, {
  decode: (text) => Buffer.from(text, 'base64'),
  encode: (value) => Buffer.from(value.buffer, value.byteOffset, value.length).toString('base64'),
});

export const storedAttribute = z.object({ description: z.string(), values: z.array(storedBytes) });

const base = {
  dn: z.string(),
  controls: z
    .array(z.object({ oid: z.string(), critical: z.boolean().optional(), value: storedBytes.optional() }))
    .optional(),
};

const change = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('add'), ...base, attributes: z.array(storedAttribute), restores: z.string().optional() }),
  z.object({
    kind: z.literal('modify'),
    ...base,
    modifications: z.array(storedAttribute.extend({ operation: z.enum(OPERATIONS) })),
  }),
  z.object({
    kind: z.literal('rename'),
    ...base,
    newRdn: z.string(),
    deleteOldRdn: z.boolean(),
    newParent: z.string().optional(),
  }),
  z.object({ kind: z.literal('delete'), ...base }),
]);

const step = z.object({
  id: z.string(),
  change,
  seen: z.array(storedAttribute),
  withheld: z.array(z.string()).optional(),
  unknown: z.array(z.string()).optional(),
  group: z.string().optional(),
  pairs: z.array(z.object({ description: z.string(), from: storedBytes, to: storedBytes })).optional(),
  warnings: z.array(z.object({ attribute: z.string(), message: z.string() })).optional(),
  unique: z.array(z.object({ attribute: z.string(), among: z.string().optional() })).optional(),
});

const SHARED_FROM = 20;
const sharingStep = step.extend({ seen: z.array(storedAttribute.extend({ sameAs: z.int().optional() })) });

/** Many steps can rest on one large group. Its values are stored once; `sameAs` counts the stored lists from 0. */
export const storedSteps = z.codec(z.array(sharingStep), z.custom<z.output<typeof step>[]>(), {
  decode: (steps) => {
    const lists: Uint8Array[][] = [];
    return steps.map((each) => ({
      ...each,
      seen: each.seen.map(({ description, values, sameAs }) => {
        if (sameAs === undefined) lists.push(values);
        return { description, values: lists[sameAs ?? -1] ?? values };
      }),
    }));
  },
  encode: (steps) => {
    const numbers = new Map<Uint8Array[], number>();
    let count = 0;
    return steps.map((each) => ({
      ...each,
      seen: each.seen.map(({ description, values }) => {
        const sameAs = numbers.get(values);
        if (sameAs !== undefined) return { description, values: [], sameAs };
        if (values.length >= SHARED_FROM) numbers.set(values, count);
        count++;
        return { description, values };
      }),
    }));
  },
});

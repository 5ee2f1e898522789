import { z } from 'zod';
import { bytes } from '../../shared/api/call.ts';
import { OPERATIONS } from '../../shared/ldap/change.ts';

// The layout of staged changes and of history on disk. A change here is a new version of both formats.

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
  z.object({ kind: z.literal('add'), ...base, attributes: z.array(storedAttribute) }),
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

export const storedStep = z.object({
  id: z.string(),
  change,
  seen: z.array(storedAttribute),
  withheld: z.array(z.string()).optional(),
  unknown: z.array(z.string()).optional(),
  group: z.string().optional(),
  pairs: z.array(z.object({ description: z.string(), from: storedBytes, to: storedBytes })).optional(),
  warnings: z.array(z.object({ attribute: z.string(), message: z.string() })).optional(),
});

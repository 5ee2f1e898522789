import { z } from 'zod';
import { isAttributeDescription } from '../ldap/attribute-description.ts';

/** One call of the contract: the main process checks `input`; `output` exists only as a type. */
export interface Call<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  output?: Output;
}

export function call<Shape extends z.ZodRawShape>(
  shape: Shape,
): { returns<Output>(): Call<z.ZodObject<Shape>, Output> } {
  return { returns: () => ({ input: z.object(shape) }) };
}

export const id = z.string().regex(/^[\w-]{1,64}$/);
export const dn = z.string().max(65_536);
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Bytes are expected.');
export const attributeDescription = z
  .string()
  .refine(isAttributeDescription, 'An attribute name starts with a letter, and holds letters, digits and hyphens.');

/** The rows that the window has in view. */
export const rowRange = { start: z.int().min(0), count: z.int().min(0).max(1000) };

export interface RowWindow<Row> {
  total: number;
  start: number;
  rows: Row[];
}

import type { RenameChange } from '../ldap/change.ts';
import { firstRdn } from '../ldap/dn.ts';
import { type Entry, textsOf } from '../ldap/entry.ts';
import { findValues } from '../schema/attribute-values.ts';
import { classRules } from '../schema/class-rules.ts';
import type { Schema } from '../schema/schema.ts';
import { project } from './projection.ts';

/** The required attribute, if any, that deleting the old RDN would leave without a value. */
export function requiredByOldRdn(schema: Schema, entry: Entry, change: RenameChange): string | undefined {
  const rules = classRules(schema, textsOf(entry, 'objectClass'));
  const after = project(schema, entry, [{ ...change, deleteOldRdn: true }]);
  return firstRdn(change.dn).avas.find(
    ({ type }) => rules.ruleFor(type)?.required && findValues(schema, after, type).length === 0,
  )?.type;
}

import type { Change } from '../ldap/change.ts';
import type { Attribute } from '../ldap/entry.ts';
import type { SchemaWarning } from '../schema/entry-validation.ts';

/** One value that the user turned into another. Shown together and reverted together. */
export interface ValuePair {
  description: string;
  from: Uint8Array;
  to: Uint8Array;
}

/** No other entry of the naming context may have a value that this one gets for the attribute. */
export interface UniqueRule {
  attribute: string;
  /** A filter. With one, only the entries that match it count. */
  among?: string;
}

/** A staged change. Its DNs are the names that hold once the steps before it have run, as in an LDIF file. */
export interface Step {
  id: string;
  change: Change;
  /** The attributes that the change rests on, as the server had them when they were read. */
  seen: Attribute[];
  /** Attributes whose new values were secret, and so were left out when the step was stored. */
  withheld?: string[];
  /** Attributes whose old values are not in `seen`: they were secret, or could not be read. */
  unknown?: string[];
  /** Steps that the user made as one, and that are reverted as one. */
  group?: string;
  pairs?: ValuePair[];
  warnings?: SchemaWarning[];
  /** Checked at Apply, on the values that the entry has after all steps. */
  unique?: UniqueRule[];
}

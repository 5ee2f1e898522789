import { ModelError } from './errors.ts';
import type { Filter, Value } from './filter.ts';

export interface FieldDefinition {
  attribute: string;
  isMultiValued?: boolean;
  isBytes?: boolean;
  isRequired?: boolean;
  /** Among all entries of the naming context, or among those of this type. */
  unique?: 'everywhere' | 'inType';
  isReadOnly?: boolean;
  isSecret?: boolean;
  /** The server cannot add or delete one value of it, so all are replaced. */
  isReplaced?: boolean;
  pattern?: string;
  default?: string | { nextFreeFrom: number };
}

export interface TypeDefinition {
  name: string;
  base: string;
  searchBase?: string | undefined;
  classes: readonly string[];
  filter: string;
  namingAttribute: string;
  /** By the name that each has unless names.ts gives another. */
  fields: Readonly<Record<string, FieldDefinition>>;
}

export interface Field extends FieldDefinition {
  property: string;
}

export type Names = Readonly<Record<string, Readonly<Record<string, string>>>>;

type At<Holder, Key, Otherwise> = Key extends keyof Holder ? Holder[Key] : Otherwise;

/** `Values` under the names that names.ts gives them. */
export type Named<Values, Type extends TypeDefinition, Mapping> = {
  [Key in keyof Values as At<At<Mapping, Type['name'], unknown>, Type['fields'][Key & string]['attribute'], Key> &
    string]: Values[Key];
};

export interface Entry {
  readonly dn: string;
}

/** A filter, or values that an entry must all have. */
export type Where<Type> =
  | Filter
  | {
      [Key in Exclude<keyof Type, 'dn'>]?: Extract<
        Type[Key] extends (infer One)[] | readonly (infer One)[] ? One : Type[Key],
        Value
      >;
    };

const own = <Found>(holder: Readonly<Record<string, Found>> | undefined, key: string): Found | undefined =>
  holder && Object.hasOwn(holder, key) ? holder[key] : undefined;

export function fieldsOf(type: TypeDefinition, names: Names): Field[] {
  const taken = new Set(['dn']);
  return Object.entries(type.fields).map(([usual, field]) => {
    const property = own(own(names, type.name), field.attribute) ?? usual;
    if (taken.has(property) || property in Object.prototype)
      throw new ModelError(
        `In names.ts, ${type.name} cannot call ${field.attribute} "${property}": that name is taken.`,
      );
    taken.add(property);
    return { ...field, property };
  });
}

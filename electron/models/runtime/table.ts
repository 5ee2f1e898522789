import { type Entry, type Field, fieldsOf, type TypeDefinition, type Where } from './definition.ts';
import type { Directory } from './directory.ts';
import { ModelError } from './errors.ts';
import { allOf, Filter, filter, type Value } from './filter.ts';
import { attributeKey, type Query, type RawEntry, valuesOf } from './reader.ts';
import { type Edit, editOf, isChange, type Properties, setProperty, shownValues } from './values.ts';

export const propertiesOf = (entry: object): Properties => entry as Properties;

/** Turns the server's entries of one type into objects, and remembers what each held. */
export class Table<Type extends Entry> {
  readonly type: TypeDefinition;
  readonly fields: Field[];
  readonly attributes: string[];
  readonly filter: Filter;
  readonly #directory: Directory;
  readonly #searchBase: () => string;
  readonly #stored = new WeakMap<object, RawEntry>();

  constructor(directory: Directory, type: TypeDefinition, searchBase: () => string) {
    this.type = type;
    this.fields = fieldsOf(type, directory.names);
    this.attributes = this.fields.map(({ attribute }) => attribute);
    this.filter = new Filter(type.filter);
    this.#directory = directory;
    this.#searchBase = searchBase;
  }

  fieldFor(attribute: string): Field | undefined {
    return this.fields.find((field) => attributeKey(field.attribute) === attributeKey(attribute));
  }

  query(where: string | Where<Type>): Query {
    const all = allOf([this.filter, ...this.#conditions(where)]);
    return { base: this.#searchBase(), scope: 'sub', filter: all, attributes: this.attributes };
  }

  async fetch(dn: string): Promise<Type | undefined> {
    const found = await this.#directory.reader.read(dn, this.attributes, this.filter);
    return found && this.load(found);
  }

  async *search(query: Query, pageSize?: number): AsyncGenerator<Type> {
    for await (const found of this.#directory.reader.search(query, pageSize)) yield this.load(found);
  }

  load(raw: RawEntry, entry = {} as Type, fields = this.fields): Type {
    Object.assign(entry, { dn: raw.dn });
    for (const field of fields) setProperty(propertiesOf(entry), field, shownValues(raw, field), raw.dn);
    this.#stored.set(entry, raw);
    return entry;
  }

  storedOf(entry: Type): RawEntry {
    const raw = this.#stored.get(entry);
    if (raw) return raw;
    throw new ModelError(`This is not a ${this.type.name} that this connection has read. A copy cannot be saved.`);
  }

  editsOf(entry: Type, fields = this.fields): Edit[] {
    const raw = this.storedOf(entry);
    return fields.map((field) => editOf(field, shownValues(raw, field), propertiesOf(entry))).filter(isChange);
  }

  /** Loads what a write left. A rollback gives the object back what it had before, unsaved edits included. */
  update(entry: Type, raw: RawEntry, fields = this.fields): void {
    const before = this.storedOf(entry);
    const properties = propertiesOf(entry);
    const had = ['dn', ...fields.map(({ property }) => property)].map((key) => [key, properties[key]] as const);
    this.#directory.writer.onRollback(() => {
      this.#stored.set(entry, before);
      for (const [key, value] of had) {
        if (value === undefined) delete properties[key];
        else properties[key] = value;
      }
    });
    this.load(raw, entry, fields);
  }

  /** After a write to one attribute. A field with unsaved edits is left alone. */
  async refresh(entry: Type, attribute: string): Promise<void> {
    const field = this.fieldFor(attribute);
    if (!field || !this.#stored.has(entry)) return;
    const now = valuesOf(await this.#directory.reader.read(entry.dn, [attribute]), attribute);
    if (this.editsOf(entry, [field]).length > 0) return;
    const before = this.storedOf(entry);
    this.update(entry, { ...before, values: new Map(before.values).set(attributeKey(attribute), now) }, [field]);
  }

  #conditions(where: string | Where<Type>): Filter[] {
    if (typeof where === 'string') return [filter`(${this.type.namingAttribute}=${where})`];
    if (where instanceof Filter) return [where];
    // A number, an array or a promise has no fields, and so would match every entry.
    if (Object.prototype.toString.call(where) !== '[object Object]')
      throw new ModelError('A condition must be a name, a filter or an object of values.');
    return Object.entries(where).map(([property, value]) => {
      const field = this.fields.find((each) => each.property === property);
      if (!field) throw new ModelError(`${this.type.name} has no field ${property}.`);
      // An undefined value throws here: to leave it out would match other entries than were meant.
      return filter`(${field.attribute}=${value as Value})`;
    });
  }
}

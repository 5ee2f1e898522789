import type { Entry, Field, TypeDefinition, Where } from './definition.ts';
import type { Directory } from './directory.ts';
import { joinDn, rdn, splitDn } from './dn.ts';
import { ModelError, RollbackError, ValidationError } from './errors.ts';
import { allOf, anyValue, type Filter, filter } from './filter.ts';
import { attributeKey, type RawEntry, valuesOf } from './reader.ts';
import { Relation, type RelationDefinition } from './relation.ts';
import { type Results, results } from './results.ts';
import { fillTexts, problemsOf } from './rules.ts';
import { propertiesOf, Table } from './table.ts';
import {
  type Edit,
  editOf,
  givenValues,
  isChange,
  modificationsOf,
  namePart,
  type Properties,
  setProperty,
  valuesAfter,
  without,
} from './values.ts';

function withEdits(entry: RawEntry, edits: Edit[]): RawEntry {
  const values = new Map(entry.values);
  for (const edit of edits) values.set(attributeKey(edit.field.attribute), valuesAfter(entry, edit));
  return { ...entry, values };
}

/** Reads and writes the entries of one type. An entry is a plain object: change it, then `save` it. */
export class Manager<Type extends Entry, New extends object> {
  /** New entries go here. */
  base: string;
  /** Searches start here, or else at `base`. */
  searchBase: string | undefined;
  readonly #directory: Directory;
  readonly #table: Table<Type>;

  constructor(directory: Directory, type: TypeDefinition) {
    this.base = type.base;
    this.searchBase = type.searchBase;
    this.#directory = directory;
    this.#table = new Table(directory, type, () => this.searchBase ?? this.base);
    directory.tables.set(type.name, this.#table);
  }

  /** The entry with this value of the naming attribute, or the one that matches. Throws if there are several. */
  async get(which: string | Where<Type>): Promise<Type | undefined> {
    const [first, second] = await this.#directory.reader.firstTwo(this.#table.query(which));
    if (first && second) throw new ModelError(`More than one entry matches: ${first.dn} and ${second.dn}.`);
    return first && this.#table.load(first);
  }

  /** The entry at this DN, if there is one and it is of this type. */
  fetch(dn: string): Promise<Type | undefined> {
    return this.#table.fetch(dn);
  }

  /** All entries of this type that match, page by page. If the server stops short, the loop throws at that point. */
  find(where: Where<Type> = {}, { base, pageSize }: { base?: string; pageSize?: number } = {}): Results<Type> {
    if (pageSize !== undefined && !(pageSize >= 1 && pageSize < 2 ** 31))
      throw new ModelError('pageSize must be a number from 1 up.');
    const query = this.#table.query(where);
    return results(() => this.#table.search({ ...query, base: base ?? query.base }, pageSize));
  }

  async exists(which: string | Where<Type>): Promise<boolean> {
    const found = await this.#directory.reader.firstTwo({ ...this.#table.query(which), attributes: ['objectClass'] });
    return found.length > 0;
  }

  /** Fills in the defaults, validates, and adds the entry below `parent`. */
  create(given: New, { parent = this.base }: { parent?: string } = {}): Promise<Type> {
    const { type, fields } = this.#table;
    return this.#directory.writer.batch(async () => {
      const draft = this.#draft(given);
      await this.#fillNumbers(draft, parent);
      fillTexts(fields, draft);
      const edits = fields.map((field) => editOf(field, [], draft));
      const dn = joinDn(rdn(type.namingAttribute, this.#nameOf(draft) ?? ''), parent);
      const sent = withEdits({ dn, values: new Map(), descriptions: [] }, edits);
      await this.#check(this.#table.load(sent), edits);
      const attributes = new Map([['objectClass', type.classes.map((name): Buffer => Buffer.from(name))]]);
      for (const { field, added } of edits.filter(isChange)) attributes.set(field.attribute, added);
      await this.#directory.writer.add(dn, attributes);
      return this.#table.load(await this.#readBack(sent, edits));
    });
  }

  /** The entry with the name that `given` has or would get, as it is. If there is none, it is created. */
  async readOrCreate(given: New, options: { parent?: string } = {}): Promise<Type> {
    const draft = this.#draft(given);
    fillTexts(this.#table.fields, draft);
    const name = this.#nameOf(draft);
    if (name === undefined) throw new ModelError(`readOrCreate needs a value for ${this.#table.type.namingAttribute}.`);
    const { parent } = options;
    const read = (): Promise<Type | undefined> =>
      parent === undefined ? this.get(name) : this.fetch(joinDn(rdn(this.#table.type.namingAttribute, name), parent));
    // Somebody else may create it in between.
    const readOrThrow = async (error: unknown): Promise<Type> =>
      (error instanceof RollbackError ? undefined : await read()) ?? Promise.reject(error);
    return (await read()) ?? this.create(given, options).catch(readOrThrow);
  }

  /** Sends only what changed, renames the entry if its name did, and brings it up to date. False if nothing changed. */
  async save(entry: Type): Promise<boolean> {
    const before = this.#table.storedOf(entry);
    const edits = this.#table.editsOf(entry);
    if (edits.length === 0) return false;
    const sent = new Map(this.#table.fields.map((field) => [field, givenValues(propertiesOf(entry), field)]));
    await this.#check(entry, edits, before.dn);
    await this.#directory.writer.batch(async () => {
      const after = withEdits(before, edits);
      const modifications = [];
      for (const edit of edits)
        modifications.push(...modificationsOf(before, edit, await this.#rename(before, after, edit)));
      if (modifications.length > 0) await this.#directory.writer.modify(after.dn, modifications);
      const now = await this.#readBack(after, edits);
      // What was edited meanwhile is left for the next save.
      const settled = [...sent].filter(([field, values]) => !isChange(editOf(field, values, propertiesOf(entry))));
      this.#table.update(
        entry,
        now,
        settled.map(([field]) => field),
      );
    });
    return true;
  }

  delete(entry: Type): Promise<void> {
    return this.#directory.writer.delete(entry.dn);
  }

  /** Override this to add rules of your own. It runs before each create and save; any text that it returns stops it. It must not change the entry. */
  protected validate(_entry: Type): string[] | Promise<string[]> {
    return [];
  }

  protected relation<Other extends Entry>(definition: RelationDefinition): Relation<Type, Other> {
    return new Relation<Type, Other>(this.#directory, this.#table, definition);
  }

  #draft(given: New): Properties {
    const unknown = Object.keys(given).filter((key) => !this.#table.fields.some(({ property }) => property === key));
    this.#refuse(unknown.map((key) => `It has no field ${key}.`));
    return { ...given } as Properties;
  }

  #nameOf(draft: Properties): string | undefined {
    const field = this.#table.fieldFor(this.#table.type.namingAttribute);
    return field && givenValues(draft, field)[0]?.toString();
  }

  /** Narrows a filter to the entries among which the field is unique. */
  #among(field: Field, sought: Filter): Filter {
    return field.unique === 'inType' ? allOf([this.#table.filter, sought]) : sought;
  }

  async #fillNumbers(draft: Properties, near: string): Promise<void> {
    for (const field of this.#table.fields) {
      if (typeof field.default !== 'object' || draft[field.property] !== undefined) continue;
      const holders = this.#among(field, filter`(${field.attribute}=*)`);
      const number = await this.#directory.nextFreeNumber(field.attribute, field.default.nextFreeFrom, holders, near);
      setProperty(draft, field, [Buffer.from(number)], near);
    }
  }

  #refuse(problems: string[]): void {
    if (problems.length > 0) throw new ValidationError(this.#table.type.name, problems);
  }

  async #check(entry: Type, edits: Edit[], ownDn?: string): Promise<void> {
    this.#refuse(edits.flatMap(problemsOf));
    this.#refuse([...(await this.#clashes(edits, entry.dn, ownDn)), ...(await this.validate(entry))]);
  }

  async #clashes(edits: Edit[], near: string, ownDn?: string): Promise<string[]> {
    const problems: string[] = [];
    for (const { field, added } of edits.filter(({ field, added }) => field.unique && added.length > 0)) {
      const sought = this.#among(field, anyValue(field.attribute, added));
      const holder = await this.#directory.otherMatch(sought, near, ownDn);
      if (holder !== undefined) problems.push(`${field.property} must be unique, and ${holder} has that value.`);
    }
    return problems;
  }

  /** What the server made of a write. Another client may have taken a unique value since the check. */
  async #readBack(sent: RawEntry, edits: Edit[]): Promise<RawEntry> {
    const now = await this.#directory.reader.read(sent.dn, this.#table.attributes);
    if (now) this.#refuse(await this.#clashes(edits, now.dn, now.dn));
    return now ?? sent;
  }

  /** If the edit removes a value that names the entry, renames it, sets `after.dn`, and returns the rest of the edit. */
  async #rename(before: RawEntry, after: RawEntry, edit: Edit): Promise<Edit> {
    const old = namePart(before, edit.field);
    const next = edit.added[0] ?? edit.values[0];
    if (!old || !next || without([old.stored], edit.removed).length > 0) return edit;
    const parts = splitDn(after.dn).parts.map(({ text }) => (text === old.text ? rdn(old.attribute, `${next}`) : text));
    // The server knows which spellings are one value.
    const isRespelled = `${next}`.toLowerCase() === `${old.stored}`.toLowerCase();
    const wasHeld = isRespelled
      ? without([next], valuesOf(before, old.attribute)).length === 0
      : !!(await this.#directory.reader.read(after.dn, ['objectClass'], anyValue(old.attribute, [next])));
    after.dn = await this.#directory.writer.rename(after.dn, parts.join('+'), wasHeld);
    return { ...edit, added: without(edit.added, [next]), removed: without(edit.removed, [old.stored]) };
  }
}

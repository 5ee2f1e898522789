import type { Entry } from './definition.ts';
import type { Directory } from './directory.ts';
import { ModelError } from './errors.ts';
import { anyValue } from './filter.ts';
import { valuesOf } from './reader.ts';
import { type Results, results } from './results.ts';
import type { Table } from './table.ts';
import type { Modification } from './writer.ts';

export interface RelationDefinition {
  type: string;
  /** Which end has `attribute`. */
  holder: 'this' | 'other';
  attribute: string;
  /** The attribute whose value is held. Without one, the DN is held. */
  key?: string;
  /** The holder has one value at most. */
  isSingle?: boolean;
  /** Of the other type's entries, one at most holds this one. */
  hasOneHolder?: boolean;
}

/** How many members are asked for at once. */
const WAVE = 50;
/** The `#'0101'B` that may follow the DN in a uniqueMember. */
const OPTIONAL_UID = /#'[01]*'B$/;

/** The link between entries of two types, such as people and their groups. Each call goes to the server at once. */
export class Relation<Own extends Entry, Other extends Entry> {
  readonly #directory: Directory;
  readonly #own: Table<Own>;
  readonly #definition: RelationDefinition;

  constructor(directory: Directory, own: Table<Own>, definition: RelationDefinition) {
    this.#directory = directory;
    this.#own = own;
    this.#definition = definition;
  }

  /** The entries of the other type that are linked to this one directly. */
  find(entry: Own): Results<Other> {
    return results(() => (this.#definition.holder === 'this' ? this.#heldBy(entry) : this.#holdersOf(entry)));
  }

  async has(entry: Own, other: Other): Promise<boolean> {
    const { holder, keys } = await this.#ends(entry, other);
    return (await this.#held(holder, keys)).length > 0;
  }

  /** False if they were linked already. Where there can be only one link, this takes the place of the old. */
  async add(entry: Own, other: Other): Promise<boolean> {
    const { holder, keys } = await this.#ends(entry, other);
    const { key, isSingle, hasOneHolder } = this.#definition;
    if (keys.length === 0) throw new ModelError(`The entry has no ${key}, by which ${holder.dn} would list it.`);
    if ((await this.#held(holder, keys)).length > 0) return false;
    const link = (): Promise<void> => this.#write(holder, isSingle ? 'replace' : 'add', keys.slice(0, 1));
    const move = async (): Promise<void> => {
      for (const former of await this.find(entry).toArray()) await this.remove(entry, former);
      await link();
    };
    await (hasOneHolder ? this.#directory.writer.batch(move) : link());
    return true;
  }

  /** False if they were not linked. */
  async remove(entry: Own, other: Other): Promise<boolean> {
    const { holder, keys } = await this.#ends(entry, other);
    const held = await this.#held(holder, keys);
    if (held.length > 0) await this.#write(holder, 'delete', held);
    return held.length > 0;
  }

  get #other(): Table<Other> {
    return this.#directory.tables.get(this.#definition.type) as Table<Other>;
  }

  async #ends(entry: Own, other: Other): Promise<{ holder: Entry; keys: Buffer[] }> {
    const [holder, target] = this.#definition.holder === 'this' ? [entry, other] : [other, entry];
    return { holder, keys: await this.#keysOf(target) };
  }

  async #keysOf({ dn }: Entry): Promise<Buffer[]> {
    const { key } = this.#definition;
    return key ? this.#read(dn, key) : [Buffer.from(dn)];
  }

  async #read(dn: string, attribute: string): Promise<Buffer[]> {
    const found = await this.#directory.reader.read(dn, [attribute]);
    if (!found) throw new ModelError(`There is no entry ${dn}.`);
    return valuesOf(found, attribute);
  }

  /** The server compares, because it knows which spellings are one DN. */
  async #held({ dn }: Entry, keys: Buffer[]): Promise<Buffer[]> {
    const { reader } = this.#directory;
    const { attribute } = this.#definition;
    const found = await Promise.all(keys.map((key) => reader.read(dn, ['objectClass'], anyValue(attribute, [key]))));
    return keys.filter((_, index) => found[index]);
  }

  async #write(holder: Entry, operation: Modification['operation'], values: Buffer[]): Promise<void> {
    const { attribute } = this.#definition;
    await this.#directory.writer.modify(holder.dn, [{ operation, attribute, values }]);
    if (this.#definition.holder === 'this') await this.#own.refresh(holder as Own, attribute);
    else await this.#other.refresh(holder as Other, attribute);
  }

  async *#holdersOf(entry: Own): AsyncGenerator<Other> {
    const keys = await this.#keysOf(entry);
    if (keys.length > 0) yield* this.#other.search(this.#other.query(anyValue(this.#definition.attribute, keys)));
  }

  async *#heldBy({ dn }: Own): AsyncGenerator<Other> {
    const { attribute, key } = this.#definition;
    const values = await this.#read(dn, attribute);
    const seen = new Set<string>();
    for (let start = 0; start < values.length; start += WAVE) {
      const wave = values.slice(start, start + WAVE);
      const found = key
        ? this.#other.search(this.#other.query(anyValue(key, wave)))
        : await Promise.all(wave.map((value) => this.#other.fetch(`${value}`.replace(OPTIONAL_UID, ''))));
      for await (const other of found) {
        if (!other || seen.has(other.dn)) continue;
        seen.add(other.dn);
        yield other;
      }
    }
  }
}

import { SizeLimitExceededError } from 'ldapts';
import type { Names } from './definition.ts';
import { isWithin, splitDn } from './dn.ts';
import { allOf, type Filter, filter } from './filter.ts';
import { Reader, valuesOf } from './reader.ts';
import { type ConnectOptions, Wire } from './wire.ts';
import { Writer } from './writer.ts';

/** What Unix systems give to "nobody" and to "no user", in 16 and in 32 bits. */
const NOBODY = [65_534, 65_535, 4_294_967_294, 4_294_967_295];

/** What the managers of one connection share. */
export class Directory {
  readonly names: Names;
  readonly reader: Reader;
  readonly writer: Writer;
  /** By the type's name, for relations. */
  readonly tables = new Map<string, unknown>();
  /** So that entries which are created at the same time get different numbers. */
  readonly #givenNumbers = new Set<string>();
  #contexts: string[] | undefined;

  constructor(wire: Wire, options: ConnectOptions, names: Names) {
    this.names = names;
    this.reader = new Reader(wire, options);
    this.writer = new Writer(wire, this.reader);
  }

  /** An entry in the naming context of `near` that matches, other than `dn` as the server spells it. */
  async otherMatch(filter: Filter, near: string, dn?: string): Promise<string | undefined> {
    const base = await this.#contextOf(near);
    const found = await this.reader.firstTwo({ base, scope: 'sub', filter, attributes: ['objectClass'] });
    return found.find((other) => other.dn !== dn)?.dn;
  }

  /** The number after the highest that a match has. A gap is not filled: files may still belong to a deleted account. */
  async nextFreeNumber(attribute: string, from: number, holders: Filter, near: string): Promise<string> {
    const base = await this.#contextOf(near);
    let next = from;
    // Where a size limit cuts the search short, the next one starts above what it found.
    for (let sought = holders; ; sought = allOf([holders, filter`(${attribute}>=${next})`])) {
      const before = next;
      try {
        for await (const entry of this.reader.search({ base, scope: 'sub', filter: sought, attributes: [attribute] })) {
          for (const number of valuesOf(entry, attribute).map((value) => Number(`${value}`)))
            if (Number.isSafeInteger(number) && !NOBODY.includes(number)) next = Math.max(next, number + 1);
        }
        break;
      } catch (error) {
        if (!(error instanceof SizeLimitExceededError) || (next === before && sought !== holders)) throw error;
      }
    }
    const key = (): string => `${holders} ${next}`;
    while (NOBODY.includes(next) || this.#givenNumbers.has(key())) next++;
    this.#givenNumbers.add(key());
    this.writer.onRollback(() => this.#givenNumbers.delete(key()));
    return String(next);
  }

  async #contextOf(dn: string): Promise<string> {
    this.#contexts ??= valuesOf(await this.reader.read('', ['namingContexts']), 'namingContexts').map(String);
    const [nearest] = this.#contexts.filter((context) => isWithin(dn, context)).sort((a, b) => b.length - a.length);
    return nearest ?? this.#topOf(dn);
  }

  /** Where the root DSE is hidden: the highest ancestor that can be read. */
  async #topOf(dn: string): Promise<string> {
    const { parent } = splitDn(dn);
    const isThere = parent && (await this.reader.read(parent, ['objectClass']).catch(() => undefined));
    return isThere ? this.#topOf(parent) : dn;
  }
}

export interface Connection {
  /**
   * Runs `work`. If it throws, the writes that it made on this connection are taken back, the last first, and its error
   * is thrown again. Where something cannot be taken back, the error is a `RollbackError` that says what.
   */
  batch<Result>(work: () => Promise<Result>): Promise<Result>;
  close(): void;
}

export async function open<Managers extends object>(
  options: ConnectOptions,
  names: Names,
  managersOf: (directory: Directory) => Managers,
): Promise<Managers & Connection> {
  const directory = new Directory(await Wire.open(options), options, names);
  const connection: Connection = {
    batch: (work) => directory.writer.batch(work),
    close: () => directory.reader.close(),
  };
  try {
    return { ...managersOf(directory), ...connection };
  } catch (error) {
    connection.close();
    throw error;
  }
}

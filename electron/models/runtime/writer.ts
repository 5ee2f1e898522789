import { AsyncLocalStorage } from 'node:async_hooks';
import * as ldap from 'ldapts';
import { joinDn, splitDn } from './dn.ts';
import { ConnectionError, type Leftover, ModelError, messageOf, RollbackError } from './errors.ts';
import type { Request } from './messages.ts';
import { type Reader, valuesOf } from './reader.ts';
import { UNSENT, type Wire } from './wire.ts';

export interface Modification {
  operation: 'add' | 'delete' | 'replace';
  attribute: string;
  values: Buffer[];
  /** If it shows no values, it may still have some. */
  isSecret?: boolean | undefined;
}

/** Resolves with what it could not take back, if anything. */
type Undo = () => Promise<string | undefined>;

/** Takes one write back, once, however many batches ask. */
type Step = () => Promise<Leftover | undefined>;

interface Batch {
  outer: Batch | undefined;
  /** Its own and those of its inner batches, in the order of sending. */
  steps: Step[];
  state: 'open' | 'done' | 'failed';
}

function stepOf(dn: string, undo: Promise<Undo | undefined>): Step {
  const run: Step = async () => {
    const reason = await (await undo)?.().catch((failure) => `The write stays. ${messageOf(failure)}`);
    return reason ? { dn, reason } : undefined;
  };
  let outcome: ReturnType<Step> | undefined;
  return () => {
    outcome ??= run();
    return outcome;
  };
}

const toAttribute = (type: string, values: Buffer[]): ldap.Attribute => new ldap.Attribute({ type, values });

const addRequest = (dn: string, values: Map<string, Buffer[]>): ldap.AddRequest =>
  new ldap.AddRequest({ ...UNSENT, dn, attributes: [...values].map((pair) => toAttribute(...pair)) });

const modifyRequest = (dn: string, modifications: Modification[]): ldap.ModifyRequest =>
  new ldap.ModifyRequest({
    ...UNSENT,
    dn,
    changes: modifications.map(
      ({ operation, attribute, values }) =>
        new ldap.Change({ operation, modification: toAttribute(attribute, values) }),
    ),
  });

/** Makes every write, and within a batch remembers how to take it back. */
export class Writer {
  readonly #wire: Wire;
  readonly #reader: Reader;
  readonly #batches = new AsyncLocalStorage<Batch>();

  constructor(wire: Wire, reader: Reader) {
    this.#wire = wire;
    this.#reader = reader;
  }

  async batch<Result>(work: () => Promise<Result>): Promise<Result> {
    const batch: Batch = { outer: this.#open()[0], steps: [], state: 'open' };
    try {
      const result = await this.#batches.run(batch, work);
      // This throws if an outer batch has failed meanwhile, and has taken these writes back.
      this.#open();
      batch.state = 'done';
      return result;
    } catch (error) {
      batch.state = 'failed';
      const isPartial = error instanceof RollbackError;
      const leftovers = new Set(isPartial ? error.notRolledBack : []);
      for (const step of batch.steps.reverse()) {
        const leftover = await step();
        if (leftover) leftovers.add(leftover);
      }
      throw leftovers.size > 0 ? new RollbackError(isPartial ? error.cause : error, [...leftovers]) : error;
    } finally {
      batch.steps = [];
    }
  }

  /** For what the program holds in memory. */
  onRollback(restore: () => void): void {
    const step = stepOf(
      '',
      Promise.resolve(async () => void restore()),
    );
    for (const { steps } of this.#open()) steps.push(step);
  }

  add(dn: string, values: Map<string, Buffer[]>): Promise<void> {
    return this.#write(dn, addRequest(dn, values), this.#undoBy(new ldap.DeleteRequest({ ...UNSENT, dn })));
  }

  async modify(dn: string, modifications: Modification[]): Promise<void> {
    const replaced = modifications.filter(({ operation }) => operation === 'replace').map(({ attribute }) => attribute);
    const before = this.#open()[0] && replaced.length > 0 ? await this.#reader.read(dn, replaced) : undefined;
    const unknown = modifications.filter(({ attribute, isSecret }) => isSecret && !valuesOf(before, attribute).length);
    const reverse = modifications
      .filter((modification) => !unknown.includes(modification))
      .map(({ operation, attribute, values }): Modification => {
        if (operation === 'replace') return { operation, attribute, values: valuesOf(before, attribute) };
        return { operation: operation === 'add' ? 'delete' : 'add', attribute, values };
      })
      .reverse();
    await this.#write(dn, modifyRequest(dn, modifications), async () => {
      if (reverse.length > 0) await this.#wire.run(modifyRequest(dn, reverse));
      const names = unknown.map(({ attribute }) => attribute).join(', ');
      return names ? `The new ${names} stays, because no old value could be read.` : undefined;
    });
  }

  /** `wasHeld`: the entry has the new name's value already, and so keeps it in a rollback. */
  async rename(dn: string, newRdn: string, wasHeld: boolean): Promise<string> {
    const { name, parent } = splitDn(dn);
    const newDn = joinDn(newRdn, parent);
    const back = new ldap.ModifyDNRequest({ ...UNSENT, dn: newDn, newRdn: name, deleteOldRdn: !wasHeld });
    await this.#write(dn, new ldap.ModifyDNRequest({ ...UNSENT, dn, newRdn, deleteOldRdn: true }), this.#undoBy(back));
    return newDn;
  }

  async delete(dn: string): Promise<void> {
    const before = this.#open()[0] && (await this.#reader.read(dn, ['*']));
    await this.#write(dn, new ldap.DeleteRequest({ ...UNSENT, dn }), async () => {
      if (!before) return 'It stays deleted, because it could not be read.';
      if (before.values.has('usncreated') && before.values.has('objectguid'))
        return 'It stays deleted, because a copy would have another GUID and SID. Restore it from Deleted Objects.';
      const own = before.descriptions.filter((name) => !/^memberOf$/i.test(name));
      await this.#wire.run(addRequest(dn, new Map(own.map((name) => [name, valuesOf(before, name)]))));
      return 'It was added again from what could be read. Hidden and operational values, and any references that the server removed, are lost.';
    });
  }

  #undoBy(request: Request): Undo {
    return async () => void (await this.#wire.run(request));
  }

  /** The batches that the running code belongs to, the innermost first. Work that outlives a failed batch must not write. */
  #open(): Batch[] {
    const open: Batch[] = [];
    for (let batch = this.#batches.getStore(); batch; batch = batch.outer) {
      if (batch.state === 'failed') throw new ModelError('The batch that this belongs to has failed.');
      if (batch.state === 'open') open.push(batch);
    }
    return open;
  }

  #write(dn: string, request: Request, undo: Undo): Promise<void> {
    const batches = this.#open();
    this.#wire.assertOpen();
    const sent = this.#wire.run(request);
    const inDoubt: Undo = async () => 'The connection ended during a write, which may have been made.';
    const outcome = sent.then(
      () => undo,
      (error) => (error instanceof ConnectionError ? inDoubt : undefined),
    );
    const step = stepOf(dn, outcome);
    for (const { steps } of batches) steps.push(step);
    return sent;
  }
}

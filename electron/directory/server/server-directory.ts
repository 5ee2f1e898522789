import { writtenAttributes } from '../../../shared/changes/secrets.ts';
import type { Change } from '../../../shared/ldap/change.ts';
import { type Entry, textsOf } from '../../../shared/ldap/entry.ts';
import type { Filter } from '../../../shared/ldap/filter.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { isPasswordAttribute } from '../../../shared/ldap/passwords.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { ROOT_DSE_ATTRIBUTES, type ServerFamily, serverFamily } from '../../../shared/ldap/root-dse.ts';
import type { SearchOutcome, SearchQuery } from '../../../shared/ldap/search.ts';
import { inputError, LkupError, toProblem } from '../../../shared/problem.ts';
import type { EntrySink } from '../directory.ts';
import { asserting, type Control, PASSWORD_POLICY } from '../ldap/controls.ts';
import type { Response } from '../ldap/responses.ts';
import { observed } from '../observed.ts';
import type { DirectoryObserver } from '../open-directory.ts';
import { readBySearch } from '../reading.ts';
import { succeeded } from './succeeded.ts';
import { type SentSearch, WholeSearch } from './whole-search.ts';

/** LDAP's operations, whether they travel as BER or as DSML. */
export abstract class ServerDirectory {
  rootDse: Entry = { dn: '', attributes: [] };
  protected family: ServerFamily = 'other';
  protected hasControls = false;
  protected readonly observer: DirectoryObserver;

  protected constructor(observer: DirectoryObserver) {
    this.observer = observer;
  }

  protected abstract sendSearch(search: SentSearch): Promise<Response>;
  protected abstract sendCompare(dn: string, description: string, value: Uint8Array): Promise<Response>;
  protected abstract sendChange(change: Change, controls: Control[]): Promise<Response>;
  /** Gives the password policy's warnings. */
  protected abstract signInAs(dn: string, password: string): Promise<string[]>;

  async search(query: SearchQuery, sink: EntrySink, signal?: AbortSignal): Promise<SearchOutcome> {
    const { rootDse, family, hasControls } = this;
    const server = { send: (search: SentSearch) => this.sendSearch(search), rootDse, family, hasControls };
    let count = 0;
    const ended = this.observer.began?.({ kind: 'search', query });
    const outcome = await new WholeSearch(server, signal).run(query, (entries) => {
      count += entries.length;
      return sink(entries);
    });
    ended?.(outcome.incomplete, count);
    return outcome;
  }

  read(dn: string, attributes: string[]): Promise<Entry> {
    return readBySearch(this, dn, attributes);
  }

  compare(dn: string, description: string, value: Uint8Array): Promise<boolean> {
    return observed(this.observer, { kind: 'compare', dn, description, value }, async () => {
      const response = await this.sendCompare(dn, description, value);
      if (response.code === ResultCode.compareTrue) return true;
      if (response.code === ResultCode.compareFalse) return false;
      throw new LkupError(resultProblem(response));
    });
  }

  checkPassword(dn: string, password: string): Promise<string[]> {
    return observed(this.observer, { kind: 'bind', dn }, () => {
      // The sign-in would be an anonymous one, and succeed.
      if (!dn) throw inputError('The root DSE has no password.');
      return this.signInAs(dn, password);
    });
  }

  async apply(change: Change, assertion?: Filter): Promise<void> {
    await observed(this.observer, { kind: 'write', change }, () =>
      this.sendChange(change, [...asserting(assertion), ...this.policyControls(change)]).then(succeeded),
    );
  }

  /** A server may hide it. */
  protected async readRootDse(attributes = ROOT_DSE_ATTRIBUTES): Promise<void> {
    try {
      this.rootDse = await this.read('', attributes);
      this.family = serverFamily(this.rootDse);
    } catch (error) {
      if (toProblem(error).kind !== 'server') throw error;
    }
  }

  protected lists(attribute: string, oid: string): boolean {
    return this.hasControls && textsOf(this.rootDse, attribute).includes(oid);
  }

  protected policyControls(change: Change): Control[] {
    const isAsked = change.controls?.some(({ oid }) => oid === Oid.passwordPolicy);
    return !isAsked &&
      writtenAttributes({ change }).some(({ description }) => isPasswordAttribute(description)) &&
      this.lists('supportedControl', Oid.passwordPolicy)
      ? [PASSWORD_POLICY]
      : [];
  }
}

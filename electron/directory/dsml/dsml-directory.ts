import type { WhoAmI } from '../../../shared/api/connections.ts';
import { secretAttributes, writtenAttributes } from '../../../shared/changes/secrets.ts';
import type { Change, RequestControl } from '../../../shared/ldap/change.ts';
import { asSent } from '../../../shared/ldap/deleted-objects.ts';
import { sameDn } from '../../../shared/ldap/dn-comparison.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import { isPasswordAttribute } from '../../../shared/ldap/passwords.ts';
import { ResultCode } from '../../../shared/ldap/result-codes.ts';
import { ROOT_DSE_ATTRIBUTES } from '../../../shared/ldap/root-dse.ts';
import { inputError, LkupError, toProblem } from '../../../shared/problem.ts';
import type { Capabilities, Directory, TransactionResult } from '../directory.ts';
import type { Control } from '../ldap/controls.ts';
import type { Response } from '../ldap/responses.ts';
import { checkSignIn } from '../ldap/sign-in.ts';
import { observed } from '../observed.ts';
import type { DirectoryObserver, DirectorySettings } from '../open-directory.ts';
import { ServerDirectory } from '../server/server-directory.ts';
import { succeeded } from '../server/succeeded.ts';
import { identityIn } from '../server/who-am-i.ts';
import type { SentSearch } from '../server/whole-search.ts';
import { type Exchange, Gateway } from './gateway.ts';
import { GatewayPaging } from './gateway-paging.ts';
import { RequestRejected } from './gateway-problems.ts';
import {
  changeElement,
  compareElement,
  rootSearchElement,
  SMALLEST_SEARCH,
  searchElement,
  WHO_AM_I,
} from './soap-requests.ts';
import { isWildcard, readWildcards, spelledOut, type Wildcards } from './wildcards.ts';

/** From the arc for examples (RFC 5612), so that every server must refuse it. */
const UNKNOWN_CONTROL: RequestControl = { oid: '1.3.6.1.4.1.32473.1.1', critical: true };
/** A search may end so, rather than the HTTP request, when the sign-in or the proxy identity is refused. */
const SIGN_IN_REFUSALS = [ResultCode.invalidCredentials, 123];
const NO_CONTROLS = 'This gateway passes on no controls: searches are not paged, and referrals may be missing.';
const NO_WILDCARDS = 'This gateway wants attributes named: those that the schema does not list are not shown.';

/** The entry that a `children` search starts from comes too, and takes a place under the size limit. */
function withoutBase(search: SentSearch): SentSearch {
  const { query, listener } = search;
  const sink: typeof listener.sink = (batch) => {
    const below = batch.filter(({ dn }) => !sameDn(dn, query.base));
    return below.length > 0 ? listener.sink(below) : undefined;
  };
  const sizeLimit = query.sizeLimit && Math.min(query.sizeLimit + 1, 2 ** 31 - 1);
  return { ...search, query: { ...query, sizeLimit }, listener: { ...listener, sink } };
}

/** A directory behind a DSML v2 gateway. What the gateway can do is found out on opening, never taken on trust. */
export class DsmlDirectory extends ServerDirectory implements Directory {
  /** A transaction needs one LDAP connection for several requests. */
  readonly capabilities: Capabilities = { assertion: false, transactions: 'none', managesEntries: true };
  private readonly settings: DirectorySettings;
  private readonly gateway: Gateway;
  /** Present where the gateway takes no `*` and `+`. */
  private wildcards: Wildcards | undefined;

  private constructor(settings: DirectorySettings, observer: DirectoryObserver) {
    super(observer);
    this.settings = settings;
    this.gateway = new Gateway(settings, observer);
  }

  static async open(settings: DirectorySettings, observer: DirectoryObserver): Promise<DsmlDirectory> {
    checkSignIn(settings);
    const directory = new DsmlDirectory(settings, observer);
    await directory.start().catch((error) => {
      directory.close();
      throw error;
    });
    return directory;
  }

  async transact(): Promise<TransactionResult> {
    return { kind: 'unsupported' };
  }

  /** Never: a gateway that lost the no-op control on the way would make the write a real one. */
  async rehearse(): Promise<boolean> {
    return false;
  }

  close(): void {
    this.gateway.close();
  }

  protected async sendSearch(asked: SentSearch): Promise<Response> {
    const attributes = spelledOut(asked.query.attributes, this.wildcards);
    const spelled = { ...asked, query: { ...asked.query, attributes }, controls: this.passable(asked.controls) };
    const search = asked.query.scope === 'children' ? withoutBase(spelled) : spelled;
    if (search.isPaged) return new GatewayPaging(this.gateway, search).run();
    const { query, controls, listener, signal } = search;
    return this.gateway.send({
      request: searchElement(query, controls),
      listener,
      signal,
      isLong: query.scope !== 'base',
    });
  }

  protected sendCompare(dn: string, description: string, value: Uint8Array): Promise<Response> {
    return this.gateway.send({
      request: compareElement(dn, description, value),
      holdsPassword: isPasswordAttribute(description),
    });
  }

  protected async sendChange(staged: Change, more: Control[]): Promise<Response> {
    const change = asSent(staged);
    const controls = this.passable([...(change.controls ?? []), ...more]);
    const holdsPassword = secretAttributes(writtenAttributes({ change }), 'keep-none').length > 0;
    return this.gateway.send({ request: changeElement({ ...change, controls }), holdsPassword });
  }

  protected async signInAs(bindDn: string, password: string): Promise<string[]> {
    checkSignIn({ ...this.settings, bindDn, password });
    await this.signIn({ bindDn, password });
    const nobody = { bindDn: `cn=${crypto.randomUUID()}`, password: crypto.randomUUID() };
    const isChecked = await this.signIn(nobody).then(
      () => false,
      (error) => toProblem(error).kind === 'server' || Promise.reject(error),
    );
    if (!isChecked)
      throw inputError('This gateway lets anybody in, so it cannot check a password.', 'Connect by LDAP.');
    return [];
  }

  private async signIn(identity?: Exchange['identity']): Promise<void> {
    const response = await this.gateway.send({ request: SMALLEST_SEARCH, identity });
    if (SIGN_IN_REFUSALS.includes(response.code)) succeeded(response);
  }

  private async start(): Promise<void> {
    const { gateway, observer } = this;
    await observed(observer, { kind: 'bind' }, () => this.signIn());
    // OpenDJ's gateway drops every control, critical or not, while the root DSE goes on listing them.
    const tried = await this.tryRequest(rootSearchElement(['objectClass'], [UNKNOWN_CONTROL]));
    this.hasControls = tried?.code === ResultCode.unavailableCriticalExtension;
    if (!(await this.tryRequest(rootSearchElement(['*', '+'])))) {
      await this.readRootDse(ROOT_DSE_ATTRIBUTES.filter((name) => !isWildcard(name)));
      this.wildcards = await readWildcards(this);
    }
    await this.readRootDse();
    this.capabilities.assertion = this.lists('supportedControl', Oid.assertion);
    const warnings = [...(this.hasControls ? [] : [NO_CONTROLS]), ...(this.wildcards ? [NO_WILDCARDS] : [])];
    gateway.onMoved = () => observer.signedIn?.({ ...gateway.facts, warnings }, () => this.whoAmI());
    gateway.onMoved();
  }

  private async whoAmI(): Promise<WhoAmI> {
    const response = await this.tryRequest(WHO_AM_I);
    return response ? identityIn(response) : { kind: 'unsupported' };
  }

  /** Undefined if the gateway does not take a request of this kind. */
  private tryRequest(request: string): Promise<Response | undefined> {
    return this.gateway.send({ request }).catch((error) => {
      if (error instanceof RequestRejected) return undefined;
      throw error;
    });
  }

  /** Refuses a critical control that would get lost. Result 12 would say that the server lacks what it stands for. */
  private passable(controls: RequestControl[]): RequestControl[] {
    if (this.hasControls) return controls;
    const needed = controls.find(({ critical }) => critical);
    if (!needed) return [];
    throw new LkupError({
      kind: 'server',
      message: `The gateway passes on no controls, and this request needs ${needed.oid}.`,
      advice: 'Do without it, or connect by LDAP.',
    });
  }
}

import * as ldap from 'ldapts';
import { ModelError } from './errors.ts';
import { EVERY_ENTRY, type Filter } from './filter.ts';
import { type Answer, type ConnectOptions, UNSENT, Wire } from './wire.ts';

export interface Query {
  base: string;
  scope: 'base' | 'sub';
  filter: Filter;
  attributes: string[];
}

/** An entry as the server has it: bytes, by the `attributeKey` of each attribute. */
export interface RawEntry {
  dn: string;
  values: Map<string, Buffer[]>;
  /** The descriptions under which they came. */
  descriptions: string[];
}

export const PAGE_SIZE = 500;

const SIZE_LIMIT_EXCEEDED = 4;
const NO_SUCH_OBJECT = 32;
const RANGE = /;range=\d+-(\d+|\*)/i;

/** Equal for the ways in which a server may spell one attribute. */
export function attributeKey(description: string): string {
  const [type, ...options] = description.toLowerCase().replace(RANGE, '').split(';');
  return [type, ...options.filter((option) => option !== 'binary').sort()].join(';');
}

export const valuesOf = (entry: RawEntry | undefined, attribute: string): Buffer[] =>
  entry?.values.get(attributeKey(attribute)) ?? [];

const ask = (wire: Wire, { base, ...query }: Query, sizeLimit = 0, controls: ldap.Control[] = []): Promise<Answer> =>
  wire.send(new ldap.SearchRequest({ ...UNSENT, ...query, baseDN: base, sizeLimit, timeLimit: 0, controls }));

function check({ result }: Answer, ...tolerated: number[]): void {
  if (result.status !== 0 && !tolerated.includes(result.status)) throw ldap.StatusCodeParser.parse(result);
}

export class Reader {
  readonly #wire: Wire;
  readonly #options: ConnectOptions;
  readonly #extraWires = new Set<Wire>();
  #isPaging = false;

  constructor(wire: Wire, options: ConnectOptions) {
    this.#wire = wire;
    this.#options = options;
  }

  async read(dn: string, attributes: string[], filter = EVERY_ENTRY): Promise<RawEntry | undefined> {
    const answer = await ask(this.#wire, { base: dn, scope: 'base', filter, attributes });
    check(answer, NO_SUCH_OBJECT);
    return answer.entries[0] && this.#whole(answer.entries[0]);
  }

  /** Two matches at most, which tells none from one from several. */
  async firstTwo(query: Query): Promise<RawEntry[]> {
    const answer = await ask(this.#wire, query, 2);
    if (answer.entries.length < 2) check(answer);
    return Promise.all(answer.entries.map((entry) => this.#whole(entry)));
  }

  /** Delivers what arrived, and then throws if the server stopped short. */
  async *search(query: Query, pageSize = PAGE_SIZE): AsyncGenerator<RawEntry> {
    if (!this.#isPaging) {
      this.#isPaging = true;
      try {
        return yield* this.#pages(this.#wire, query, pageSize);
      } finally {
        this.#isPaging = false;
      }
    }
    // OpenLDAP keeps one paged search for each connection. A second needs no paging if it is short, or else its own.
    const answer = await ask(this.#wire, query, pageSize);
    if (answer.result.status === 0) {
      for (const entry of answer.entries) yield await this.#whole(entry);
      return;
    }
    check(answer, SIZE_LIMIT_EXCEEDED);
    const wire = await Wire.open(this.#options);
    this.#extraWires.add(wire);
    try {
      this.#wire.assertOpen();
      yield* this.#pages(wire, query, pageSize);
    } finally {
      this.#extraWires.delete(wire);
      wire.close();
    }
  }

  close(): void {
    for (const wire of [this.#wire, ...this.#extraWires]) wire.close();
  }

  async *#pages(wire: Wire, query: Query, pageSize: number): AsyncGenerator<RawEntry> {
    let cookie: Buffer = Buffer.alloc(0);
    const page = (size: number): Promise<Answer> =>
      ask(wire, query, 0, [new ldap.PagedResultsControl({ value: { size, cookie } })]);
    try {
      do {
        const answer = await page(pageSize);
        const paging = answer.result.controls?.find((control) => control instanceof ldap.PagedResultsControl);
        cookie = (paging as ldap.PagedResultsControl | undefined)?.value?.cookie ?? Buffer.alloc(0);
        for (const entry of answer.entries) yield await this.#whole(entry);
        check(answer);
      } while (cookie.length > 0);
    } finally {
      // RFC 2696: a page of size 0 lets the server forget a search that was left early.
      if (cookie.length > 0) await page(0).catch(() => undefined);
    }
  }

  /** Active Directory sends a long list of values in ranges, each of which has to be asked for. */
  async #whole({ name: dn, attributes }: ldap.SearchEntry): Promise<RawEntry> {
    const values = new Map<string, Buffer[]>();
    for (const first of attributes) {
      const key = attributeKey(first.type);
      let all = (values.get(key) ?? []).concat(first.parsedBuffers);
      for (let end = Number(RANGE.exec(first.type)?.[1]); end >= 0; ) {
        const rest = first.type.replace(RANGE, `;range=${end + 1}-*`);
        const answer = await ask(this.#wire, { base: dn, scope: 'base', filter: EVERY_ENTRY, attributes: [rest] });
        check(answer);
        const part = answer.entries[0]?.attributes.find(({ type }) => RANGE.test(type));
        const nextEnd = Number(RANGE.exec(part?.type ?? '')?.[1]);
        if (nextEnd <= end) throw new ModelError(`The server repeats a range of ${key} in ${dn}.`);
        all = all.concat(part?.parsedBuffers ?? []);
        end = nextEnd;
      }
      values.set(key, all);
    }
    return { dn, values, descriptions: attributes.map(({ type }) => type.replace(RANGE, '')) };
  }
}

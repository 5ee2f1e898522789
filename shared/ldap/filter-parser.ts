import { syntaxError } from '../problem.ts';
import { ATTRIBUTE_DESCRIPTION, ATTRIBUTE_TYPE } from './attribute-description.ts';
import { concatBytes, toBytes } from './bytes.ts';
import { type Comparison, type Filter, wildcardFilter } from './filter.ts';
import { TextCursor } from './text-cursor.ts';

/** Far above any real filter, and far below the depth at which recursion fails. */
const MAX_FILTER_DEPTH = 200;

const ATTRIBUTE = new RegExp(ATTRIBUTE_DESCRIPTION.source, 'y');
const RULE = new RegExp(`:(${ATTRIBUTE_TYPE.source})`, 'y');
const DN_FLAG = /:dn(?=:)/iy;
const COMPARISON = /[<>~]?=/y;
const VALUE_RUN = /[^()*\\]*/y;
const HEX_PAIR = /[0-9a-f]{2}/iy;
const SPACES = /\s*/y;
const ADVICE = 'A filter looks like (&(objectClass=person)(cn=a*)). In a value, write ( ) * \\ as \\28 \\29 \\2a \\5c.';

class FilterParser extends TextCursor {
  parse(): Filter {
    this.match(SPACES);
    const filter = this.text[this.at] === '(' ? this.filter(0) : this.item();
    this.match(SPACES);
    if (this.text[this.at] === ')') this.fail('this ")" closes nothing');
    if (!this.atEnd) this.fail('there is text after the end of the filter');
    return filter;
  }

  private filter(depth: number): Filter {
    if (depth > MAX_FILTER_DEPTH) this.fail(`it is nested more than ${MAX_FILTER_DEPTH} deep`);
    this.match(SPACES);
    if (!this.take('(')) this.fail('"(" is expected');
    this.match(SPACES);
    const filter = this.component(depth + 1);
    this.match(SPACES);
    if (!this.take(')')) this.fail('")" is expected');
    return filter;
  }

  private component(depth: number): Filter {
    if (this.take('&')) return { kind: 'and', filters: this.list(depth) };
    if (this.take('|')) return { kind: 'or', filters: this.list(depth) };
    if (this.take('!')) return { kind: 'not', filter: this.filter(depth) };
    return this.item();
  }

  /** May be empty: RFC 4526. */
  private list(depth: number): Filter[] {
    const filters: Filter[] = [];
    while (this.match(SPACES) && this.text[this.at] === '(') filters.push(this.filter(depth));
    return filters;
  }

  private item(): Filter {
    const attribute = this.match(ATTRIBUTE)?.[0];
    if (this.text[this.at] === ':') return this.extensible(attribute);
    if (!attribute) this.fail('an attribute name is expected');
    const comparison = this.match(COMPARISON)?.[0] as Comparison | undefined;
    if (!comparison) this.fail(`=, >=, <= or ~= is expected after "${attribute}"`);
    if (comparison !== '=') return { kind: 'compare', attribute, comparison, value: this.valueWithoutWildcard() };
    const parts = [this.value()];
    while (this.take('*')) parts.push(this.value());
    return wildcardFilter(attribute, parts);
  }

  private extensible(attribute: string | undefined): Filter {
    const dnAttributes = this.match(DN_FLAG) !== null;
    const rule = this.match(RULE)?.[1];
    if (!attribute && !rule) this.fail('an attribute or a matching rule is expected');
    if (!this.take(':') || !this.take('=')) this.fail('":=" is expected');
    return { kind: 'extensible', attribute, rule, dnAttributes, value: this.valueWithoutWildcard() };
  }

  private valueWithoutWildcard(): Uint8Array {
    const value = this.value();
    if (this.text[this.at] === '*') this.fail('a wildcard works only with "="');
    return value;
  }

  private value(): Uint8Array {
    const parts: Uint8Array[] = [];
    for (;;) {
      parts.push(toBytes(this.match(VALUE_RUN)?.[0] ?? ''));
      if (this.text[this.at] === '(') this.fail('"(" cannot stand in a value');
      if (!this.take('\\')) return concatBytes(parts);
      const pair = this.match(HEX_PAIR)?.[0];
      if (!pair) this.fail('"\\" must be followed by two hexadecimal digits', this.at - 1);
      parts.push(Uint8Array.of(Number.parseInt(pair, 16)));
    }
  }

  private fail(cause: string, position = this.at): never {
    throw syntaxError('filter', cause, position, ADVICE);
  }
}

/** RFC 4515. As in ldapsearch, a single item needs no parentheses. */
export const parseFilter = (text: string): Filter => new FilterParser(text).parse();

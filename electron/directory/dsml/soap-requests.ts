import {
  allInOneEncoding,
  controlElement,
  DECLARATION,
  dnText,
  V2_NAMESPACES,
  v2Bytes,
  v2Element,
  v2Value,
} from '../../../shared/formats/dsml-writer.ts';
import { escapeMarkup } from '../../../shared/formats/xml.ts';
import { type Change, isPasswordModify, type RequestControl } from '../../../shared/ldap/change.ts';
import { type Comparison, EVERY_ENTRY, type Filter } from '../../../shared/ldap/filter.ts';
import { Oid } from '../../../shared/ldap/oids.ts';
import type { AliasHandling, Scope, SearchQuery } from '../../../shared/ldap/search.ts';
import { inputError } from '../../../shared/problem.ts';
import { passwordModifyValue } from '../ldap/requests.ts';

// The elements of a DSML v2 batch request, each in the order that the OASIS schema demands.

const SCOPES: Record<Scope, string> = {
  base: 'baseObject',
  one: 'singleLevel',
  sub: 'wholeSubtree',
  children: 'wholeSubtree',
};
const ALIASES: Record<AliasHandling, string> = {
  never: 'neverDerefAliases',
  search: 'derefInSearching',
  find: 'derefFindingBaseObj',
  always: 'derefAlways',
};
const COMPARISONS: Record<Comparison, string> = {
  '=': 'equalityMatch',
  '>=': 'greaterOrEqual',
  '<=': 'lessOrEqual',
  '~=': 'approxMatch',
};

const attribute = (name: string, text: string | number | undefined): string =>
  text ? ` ${name}="${escapeMarkup(`${text}`)}"` : '';
const named = (tag: string, name: string | undefined, body = '', more = ''): string =>
  `<${tag}${attribute('name', name)}${more}>${body}</${tag}>`;

function filterElement(filter: Filter): string {
  switch (filter.kind) {
    case 'and':
    case 'or':
      return `<${filter.kind}>${filter.filters.map(filterElement).join('')}</${filter.kind}>`;
    case 'not':
      return `<not>${filterElement(filter.filter)}</not>`;
    case 'present':
      return named('present', filter.attribute);
    case 'compare':
      return named(COMPARISONS[filter.comparison], filter.attribute, v2Value('value', filter.value));
    case 'substrings': {
      const { initial, any, final } = filter;
      const parts = [
        initial && v2Value('initial', initial),
        ...any.map((part) => v2Value('any', part)),
        final && v2Value('final', final),
      ];
      return named('substrings', filter.attribute, parts.join(''));
    }
    case 'extensible': {
      const more = `${attribute('matchingRule', filter.rule)} dnAttributes="${filter.dnAttributes}"`;
      return named('extensibleMatch', filter.attribute, v2Value('value', filter.value), more);
    }
  }
}

/** DSML has no `children` scope: such a search also finds its base. */
export function searchElement(query: SearchQuery, controls: RequestControl[] = []): string {
  const { base, scope, aliases = 'never', sizeLimit, timeLimit, filter, attributes } = query;
  const limits = attribute('sizeLimit', sizeLimit) + attribute('timeLimit', timeLimit);
  const names = attributes.map((name) => named('attribute', name)).join('');
  return [
    `<searchRequest dn="${dnText(base)}" scope="${SCOPES[scope]}" derefAliases="${ALIASES[aliases]}"${limits}>\n`,
    ...controls.map(controlElement),
    `  <filter>${filterElement(filter)}</filter>\n`,
    names && `  <attributes>${names}</attributes>\n`,
    '</searchRequest>\n',
  ].join('');
}

export const rootSearchElement = (attributes: string[], controls?: RequestControl[]): string =>
  searchElement({ base: '', scope: 'base', filter: EVERY_ENTRY, attributes }, controls);

export const SMALLEST_SEARCH = rootSearchElement(['objectClass']);

export const compareElement = (dn: string, description: string, value: Uint8Array): string =>
  `<compareRequest dn="${dnText(dn)}">${named('assertion', description, v2Value('value', value))}</compareRequest>\n`;

const extendedElement = (oid: string, value?: Uint8Array, controls: RequestControl[] = []): string =>
  `<extendedRequest>${controls.map(controlElement).join('')}<requestName>${oid}</requestName>${value ? v2Bytes('requestValue', value) : ''}</extendedRequest>\n`;

export const WHO_AM_I = extendedElement(Oid.whoAmI);

export function changeElement(change: Change): string {
  if (change.kind === 'modify' && change.modifications.some(({ operation }) => operation === 'increment'))
    throw inputError('DSML cannot increment a value.', 'Replace the value instead.');
  return isPasswordModify(change)
    ? extendedElement(Oid.passwordModify, passwordModifyValue(change), change.controls)
    : v2Element(change, allInOneEncoding);
}

/** Microsoft's gateway keeps one LDAP connection for the requests of a session (MS-DSML section 2.2.2). */
export const sessionHeader = (tag: 'BeginSession' | 'Session' | 'EndSession', id?: string): string =>
  `<ad:${tag} xmlns:ad="urn:schema-microsoft-com:activedirectory:dsmlv2"${attribute('ad:SessionID', id)} soap:mustUnderstand="1"/>`;

/** SOAP 1.1, which is the binding that DSML v2 defines. */
export const envelope = (request: string, proxyAs?: string, header?: string): string =>
  [
    `${DECLARATION}<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">\n`,
    header && `<soap:Header>${header}</soap:Header>\n`,
    `<soap:Body>\n<batchRequest ${V2_NAMESPACES}>\n`,
    proxyAs && `<authRequest principal="${dnText(proxyAs)}"/>\n`,
    request,
    '</batchRequest>\n</soap:Body>\n</soap:Envelope>\n',
  ].join('');

import { inputError, problemOf } from '../problem.ts';
import { ATTRIBUTE_DESCRIPTION, ATTRIBUTE_TYPE, splitNames } from './attribute-description.ts';
import { fromBase64, toBase64, toBytes } from './bytes.ts';
import type { RequestControl } from './change.ts';

// Sort keys and controls as people type them, which is as ldapsearch takes them.

/** RFC 2891. */
export interface SortKey {
  attribute: string;
  descending: boolean;
  rule?: string;
}

const SORT_KEY = new RegExp(`^(-?)(${ATTRIBUTE_DESCRIPTION.source})(?::(${ATTRIBUTE_TYPE.source}))?$`);

export function parseSortKeys(text: string): SortKey[] {
  return splitNames(text.replaceAll('/', ' ')).map((word) => {
    const [, sign, attribute, rule] = SORT_KEY.exec(word) ?? [];
    if (attribute) return { attribute, descending: sign === '-', rule };
    throw inputError(`"${word}" is not a sort key.`, 'Write it like sn, -uidNumber or cn:caseIgnoreOrderingMatch.');
  });
}

export const formatSortKeys = (keys: SortKey[]): string =>
  keys
    .map(({ attribute, descending, rule }) => `${descending ? '-' : ''}${attribute}${rule ? `:${rule}` : ''}`)
    .join('/');

/** `[!]OID`, `[!]OID=:text` or `[!]OID=::base64`. The mark makes it critical. */
function parseControl(text: string): RequestControl {
  const [, mark, oid, colons, value = ''] = /^(!?)(\d+(?:\.\d+){1,255})(?:=(::?)(.*))?$/s.exec(text.trim()) ?? [];
  const bytes = colons !== '::' ? toBytes(value) : problemOf(() => fromBase64(value)) ? undefined : fromBase64(value);
  if (oid && bytes) return { oid, critical: mark === '!', value: colons ? bytes : undefined };
  throw inputError(
    oid ? `The value of the control ${oid} is not base64.` : `"${text.trim()}" is not a control.`,
    'Write an OID, with ! before it to make it critical, and =:text or =::base64 after it for a value.',
  );
}

export const parseControls = (text: string): RequestControl[] =>
  text
    .split('\n')
    .filter((line) => line.trim())
    .map(parseControl);

export const formatControl = ({ oid, critical, value }: RequestControl): string =>
  `${critical ? '!' : ''}${oid}${value ? `=::${toBase64(value)}` : ''}`;

import { escapeBytes, toBase64, toBytes, toExactText } from '../ldap/bytes.ts';
import type { Change, RequestControl } from '../ldap/change.ts';
import type { Attribute } from '../ldap/entry.ts';
import { inputError } from '../problem.ts';
import { entryOfRecord, type RecordWriter } from './record.ts';
import { escapeMarkup, isXmlText } from './xml.ts';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
export const V2_NAMESPACES =
  'xmlns="urn:oasis:names:tc:DSML:2:0:core" xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const V2_BINARY = 'xsi:type="xsd:base64Binary"';

/** What XML cannot hold takes a DN's own escapes. */
export const dnText = (dn: string): string =>
  escapeMarkup(dn.replace(/[\p{Cc}\ufffe\uffff]/gu, (character) => escapeBytes(toBytes(character))));

function plainText(value: Uint8Array): string | undefined {
  const text = toExactText(value);
  // Some readers trim text, so a value with space at an end goes as bytes.
  return text !== undefined && isXmlText(text) && text === text.trim() ? text : undefined;
}

function valueElement(tag: string, binary: string, value: Uint8Array): string {
  const text = plainText(value);
  return text === undefined
    ? `<${tag} ${binary}>${toBase64(value)}</${tag}>`
    : `<${tag}>${escapeMarkup(text)}</${tag}>`;
}

function v1Attribute({ description, values }: Attribute): string {
  const isClass = description === 'objectClass';
  const elements = values
    .map((value) => valueElement(isClass ? 'dsml:oc-value' : 'dsml:value', 'encoding="base64"', value))
    .join('');
  return isClass
    ? `  <dsml:objectclass>${elements}</dsml:objectclass>\n`
    : `  <dsml:attr name="${escapeMarkup(description)}">${elements}</dsml:attr>\n`;
}

const incompleteComment = (message: string): string =>
  `<!-- Incomplete: ${escapeMarkup(message).replace(/-|\p{Cc}/gu, ' ')} -->\n`;

export function dsml1Writer(): RecordWriter {
  let start = `${DECLARATION}<dsml:dsml xmlns:dsml="http://www.dsml.org/DSML">\n<dsml:directory-entries>\n`;
  const started = (text: string): string => {
    const whole = start + text;
    start = '';
    return whole;
  };
  return {
    write: (record) => {
      const { dn, attributes } = entryOfRecord(record, 'DSML v1');
      return started(`<dsml:entry dn="${dnText(dn)}">\n${attributes.map(v1Attribute).join('')}</dsml:entry>\n`);
    },
    end: (incomplete) =>
      started(`${incomplete ? incompleteComment(incomplete.message) : ''}</dsml:directory-entries>\n</dsml:dsml>\n`),
  };
}

export const v2Value = (tag: string, value: Uint8Array): string => valueElement(tag, V2_BINARY, value);

export const v2Bytes = (tag: string, value: Uint8Array): string => `<${tag} ${V2_BINARY}>${toBase64(value)}</${tag}>`;

type ValuesWriter = (values: Uint8Array[]) => string[];

const eachInItsOwnEncoding: ValuesWriter = (values) => values.map((value) => v2Value('value', value));

/** For gateways: Apache's parser silently drops a base64 value that follows one in text. */
export const allInOneEncoding: ValuesWriter = (values) =>
  values.some((value) => plainText(value) === undefined)
    ? values.map((value) => v2Bytes('value', value))
    : eachInItsOwnEncoding(values);

export function controlElement({ oid, critical = false, value }: RequestControl): string {
  return `  <control type="${oid}" criticality="${critical}">${value ? v2Bytes('controlValue', value) : ''}</control>\n`;
}

export function v2Element(change: Change, writeValues: ValuesWriter, addTag = 'addRequest'): string {
  const v2Attribute = (tag: string, { description, values }: Attribute, more = ''): string =>
    `  <${tag} name="${escapeMarkup(description)}"${more}>${writeValues(values).join('')}</${tag}>\n`;
  const element = (tag: string, body: string[], more = ''): string =>
    `<${tag} dn="${dnText(change.dn)}"${more}>\n${[...(change.controls ?? []).map(controlElement), ...body].join('')}</${tag}>\n`;
  switch (change.kind) {
    case 'add':
      return element(
        addTag,
        change.attributes.map((attribute) => v2Attribute('attr', attribute)),
      );
    case 'modify':
      return element(
        'modifyRequest',
        change.modifications.map((each) => v2Attribute('modification', each, ` operation="${each.operation}"`)),
      );
    case 'delete':
      return element('delRequest', []);
    case 'rename': {
      const parent = change.newParent === undefined ? '' : ` newSuperior="${dnText(change.newParent)}"`;
      return element(
        'modDNRequest',
        [],
        ` newrdn="${dnText(change.newRdn)}" deleteoldrdn="${change.deleteOldRdn}"${parent}`,
      );
    }
  }
}

/** Entries as a search response; changes as a batch of requests. */
export function dsml2Writer(): RecordWriter {
  let holdsEntries: boolean | undefined;
  const start = (isContent: boolean): string => {
    if (holdsEntries !== undefined) return '';
    holdsEntries = isContent;
    return (
      DECLARATION +
      (isContent ? `<batchResponse ${V2_NAMESPACES}>\n<searchResponse>\n` : `<batchRequest ${V2_NAMESPACES}>\n`)
    );
  };
  return {
    write: ({ change, isContent, line }) => {
      if (holdsEntries === !isContent)
        throw inputError(`Line ${line}: one DSML v2 file cannot hold both entries and changes.`, 'Use ldif or json.');
      return start(isContent) + v2Element(change, eachInItsOwnEncoding, isContent ? 'searchResultEntry' : 'addRequest');
    },
    end: (incomplete) => {
      if (holdsEntries === false) return '</batchRequest>\n';
      const code = incomplete ? (incomplete.resultCode ?? 80) : 0;
      return `${start(true)}<searchResultDone><resultCode code="${code}"/></searchResultDone>\n</searchResponse>\n</batchResponse>\n`;
    },
  };
}

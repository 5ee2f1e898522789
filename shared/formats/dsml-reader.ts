import { toBytes } from '../ldap/bytes.ts';
import { type Change, type Modification, OPERATIONS, type RequestControl } from '../ldap/change.ts';
import { parseRdn } from '../ldap/dn.ts';
import type { Attribute } from '../ldap/entry.ts';
import { errorAtLine, type FileRecord, type ReadOptions, type RecordReader } from './record.ts';
import { checkedBase64, checkedDescription, checkedDn, mergedAttributes } from './record-checks.ts';
import { TextStream } from './text-stream.ts';
import { type XmlElement, XmlStream } from './xml.ts';

const CONTAINERS = new Set([
  'dsml',
  'directory-entries',
  'Envelope',
  'Body',
  'batchRequest',
  'batchResponse',
  'searchResponse',
]);
const ENTRIES = new Set(['entry', 'searchResultEntry']);
const KINDS = new Map<string, Change['kind']>([
  ['entry', 'add'],
  ['searchResultEntry', 'add'],
  ['addRequest', 'add'],
  ['modifyRequest', 'modify'],
  ['modDNRequest', 'rename'],
  ['delRequest', 'delete'],
]);
/** Valid DSML that holds neither an entry nor a change. */
const OTHERS =
  /^(directory-schema|Header|searchResultReference|(search|compare|abandon|extended|auth)Request|(add|modify|modDN|del|compare|extended|auth)Response)$/;

export function required({ name, attributes, line }: XmlElement, key: string): string {
  const value = attributes[key];
  if (value === undefined) throw errorAtLine(line, `<${name}> has no "${key}"`);
  return value;
}

function childrenOf(element: XmlElement, ...names: string[]): XmlElement[] {
  const stray = element.children.find(({ name }) => !names.includes(name));
  if (stray) throw errorAtLine(stray.line, `<${stray.name}> does not belong in <${element.name}>`);
  if (names.length > 0 && element.text.trim() !== '')
    throw errorAtLine(element.line, `<${element.name}> holds text outside its elements`);
  return element.children;
}

export function bytesOf(element: XmlElement): Uint8Array {
  const { attributes, text, line } = element;
  childrenOf(element);
  if (attributes.type?.endsWith('anyURI') || attributes.ref)
    throw errorAtLine(line, 'the value is only a link, and lkup follows none');
  return attributes.encoding === 'base64' || attributes.type?.endsWith('base64Binary')
    ? checkedBase64(text, line)
    : toBytes(text);
}

function attributeOf(element: XmlElement): Attribute {
  if (element.name === 'objectclass') {
    return {
      description: 'objectClass',
      values: childrenOf(element, 'oc-value').map((each) => bytesOf({ ...each, text: each.text.trim() })),
    };
  }
  return {
    description: checkedDescription(required(element, 'name'), element.line),
    values: childrenOf(element, 'value').map(bytesOf),
  };
}

function modificationOf(element: XmlElement): Modification {
  const operation = OPERATIONS.find((each) => each === required(element, 'operation'));
  if (!operation)
    throw errorAtLine(element.line, 'the operation is not add, delete or replace', element.attributes.operation);
  return { operation, ...attributeOf(element) };
}

function flag({ attributes, line }: XmlElement, key: string, fallback: boolean): boolean {
  const text = attributes[key]?.trim() ?? `${fallback}`;
  if (!/^(true|false|1|0)$/.test(text)) throw errorAtLine(line, `"${key}" must be true or false`, text);
  return text === 'true' || text === '1';
}

export function controlOf(element: XmlElement): RequestControl {
  const [value] = childrenOf(element, 'controlValue');
  const oid = required(element, 'type');
  if (!/^\d+(\.\d+)+$/.test(oid)) throw errorAtLine(element.line, 'this is not an OID', oid);
  return { oid, critical: flag(element, 'criticality', false), value: value && bytesOf(value) };
}

function changeOf(element: XmlElement, kind: Change['kind']): Change {
  const { line, attributes } = element;
  const dn = checkedDn(required(element, 'dn'), line);
  const parts = (...names: string[]): XmlElement[] =>
    childrenOf(element, 'control', ...names).filter(({ name }) => name !== 'control');
  if (kind === 'add') return { kind, dn, attributes: mergedAttributes(parts('attr', 'objectclass').map(attributeOf)) };
  if (kind === 'modify') return { kind, dn, modifications: parts('modification').map(modificationOf) };
  parts();
  if (kind === 'delete') return { kind, dn };
  const newParent = attributes.newSuperior === undefined ? undefined : checkedDn(attributes.newSuperior, line);
  return {
    kind,
    dn,
    newRdn: checkedDn(required(element, 'newrdn'), line, parseRdn),
    deleteOldRdn: flag(element, 'deleteoldrdn', true),
    newParent,
  };
}

/** DSML v1 and v2, bare or in a SOAP envelope. */
export function dsmlReader({ notice }: ReadOptions): RecordReader {
  const text = new TextStream(notice);
  const passedOver = new Set<string>();
  let records: FileRecord[] = [];
  const take = (element: XmlElement): void => {
    const { name, line, children } = element;
    const kind = KINDS.get(name);
    const isContent = ENTRIES.has(name);
    if (kind) {
      const change = changeOf(element, kind);
      const controls = isContent ? [] : children.filter((child) => child.name === 'control').map(controlOf);
      records.push({ change: controls.length > 0 ? { ...change, controls } : change, isContent, line });
    } else if (OTHERS.test(name)) passedOver.add(name);
    else if (
      name !== 'searchResultDone' ||
      children.find((child) => child.name === 'resultCode')?.attributes.code !== '0'
    ) {
      throw errorAtLine(
        line,
        'the request that made this file did not finish',
        `<${name}>`,
        'Remove that element to use the part that is there.',
      );
    }
  };
  const wants = (name: string, line: number): boolean => {
    if (CONTAINERS.has(name)) return false;
    if (KINDS.has(name) || OTHERS.test(name) || ['searchResultDone', 'errorResponse', 'Fault'].includes(name))
      return true;
    throw errorAtLine(line, 'this is not an element of DSML', `<${name}>`);
  };
  const xml = new XmlStream({ wants, take });
  return {
    push: (chunk) => {
      xml.push(text.push(chunk), !chunk);
      if (!chunk && passedOver.size > 0)
        notice?.(`Passed over, as neither entries nor changes: ${[...passedOver].join(', ')}.`);
      const complete = records;
      records = [];
      return complete;
    },
  };
}

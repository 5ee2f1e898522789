import { isUtf8 } from 'node:buffer';
import { SaxesParser } from 'saxes';
import { ber, codeOf, inside, number, type Reply, type Tlv } from './gateway-ldap.ts';

// The test gateway's translation between DSML v2 and LDAP. Like its LDAP client, it uses nothing of lkup.

export interface Node {
  name: string;
  uri: string;
  at: Record<string, string>;
  children: Node[];
  text: string;
}

export const DSML = 'urn:oasis:names:tc:DSML:2:0:core';

export function parseXml(text: string): Node {
  const path: Node[] = [{ name: '', uri: '', at: {}, children: [], text: '' }];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ local, uri, attributes }) => {
    const at = Object.fromEntries(Object.values(attributes).map((each) => [each.local, each.value]));
    const node = { name: local, uri, at, children: [], text: '' };
    path.at(-1)?.children.push(node);
    path.push(node);
  });
  parser.on('text', (more) => {
    (path.at(-1) as Node).text += more;
  });
  parser.on('closetag', () => path.pop());
  parser.write(text).close();
  return path[0] as Node;
}

export const all = (node: Node | undefined, name: string): Node[] =>
  node?.children.filter((child) => child.name === name) ?? [];
export const one = (node: Node | undefined, name: string): Node | undefined => all(node, name)[0];

const bytes = (node?: Node): Buffer =>
  Buffer.from(node?.text ?? '', node?.at.type === 'xsd:base64Binary' ? 'base64' : 'utf8');
const text = (value = ''): Buffer => ber(0x04, value);
const optional = (tag: number, value?: string): Buffer | string => (value === undefined ? '' : ber(tag, value));
const flag = (tag: number, value?: string): Buffer => ber(tag, Buffer.from([value === 'true' ? 0xff : 0]));
const assertion = (tag: number, node?: Node): Buffer =>
  ber(tag, text(node?.at.name), ber(0x04, bytes(one(node, 'value'))));
const attribute = (node: Node): Buffer =>
  ber(0x30, text(node.at.name), ber(0x31, ...all(node, 'value').map((value) => ber(0x04, bytes(value)))));

function position(names: string, name = ''): number {
  const index = names.split(' ').indexOf(name);
  if (index < 0) throw new Error(`"${name}" is not one of: ${names}`);
  return index;
}

function filter(node: Node): Buffer {
  const { name, at, children } = node;
  const kinds = 'and or not equalityMatch substrings greaterOrEqual lessOrEqual present approxMatch extensibleMatch';
  const tag = 0xa0 + position(kinds, name);
  if (tag <= 0xa2) return ber(tag, ...children.map(filter));
  if (name === 'present') return ber(0x87, at.name ?? '');
  if (name === 'substrings')
    return ber(
      tag,
      text(at.name),
      ber(0x30, ...children.map((part) => ber(0x80 + position('initial any final', part.name), bytes(part)))),
    );
  if (name !== 'extensibleMatch') return assertion(tag, node);
  return ber(
    tag,
    optional(0x81, at.matchingRule),
    optional(0x82, at.name),
    ber(0x83, bytes(one(node, 'value'))),
    flag(0x84, at.dnAttributes),
  );
}

export function ldapOperation(node: Node): Buffer {
  const { name, at } = node;
  switch (name) {
    case 'searchRequest':
      return ber(
        0x63,
        text(at.dn),
        number(0x0a, position('baseObject singleLevel wholeSubtree', at.scope)),
        number(0x0a, position('neverDerefAliases derefInSearching derefFindingBaseObj derefAlways', at.derefAliases)),
        number(0x02, Number(at.sizeLimit ?? 0)),
        number(0x02, Number(at.timeLimit ?? 0)),
        flag(0x01, at.typesOnly),
        ...(one(node, 'filter')?.children.map(filter) ?? []),
        ber(0x30, ...all(one(node, 'attributes'), 'attribute').map((each) => text(each.at.name))),
      );
    case 'addRequest':
      return ber(0x68, text(at.dn), ber(0x30, ...all(node, 'attr').map(attribute)));
    case 'modifyRequest': {
      const change = (each: Node): Buffer =>
        ber(0x30, number(0x0a, position('add delete replace', each.at.operation)), attribute(each));
      return ber(0x66, text(at.dn), ber(0x30, ...all(node, 'modification').map(change)));
    }
    case 'modDNRequest':
      return ber(
        0x6c,
        text(at.dn),
        text(at.newrdn),
        flag(0x01, at.deleteoldrdn ?? 'true'),
        optional(0x80, at.newSuperior),
      );
    case 'delRequest':
      return ber(0x4a, at.dn ?? '');
    case 'compareRequest':
      return ber(0x6e, text(at.dn), assertion(0x30, one(node, 'assertion')));
    case 'extendedRequest':
      return ber(
        0x77,
        ber(0x80, bytes(one(node, 'requestName'))),
        ...all(node, 'requestValue').map((value) => ber(0x81, bytes(value))),
      );
    default:
      throw new Error(`<${name}> is not a request`);
  }
}

export const ldapControls = (request: Node): Buffer[] =>
  all(request, 'control').map((node) =>
    ber(
      0x30,
      text(node.at.type),
      flag(0x01, node.at.criticality),
      ...all(node, 'controlValue').map((value) => ber(0x04, bytes(value))),
    ),
  );

export const escaped = (value: string | Buffer = ''): string =>
  `${value}`.replace(/[&<>'\t\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);
const binary = (tag: string, { content }: Tlv): string =>
  `<d:${tag} i:type='s:base64Binary'>${content.toString('base64')}</d:${tag}>`;
const plain = (tag: string, value?: Tlv): string => `<d:${tag}>${escaped(value?.content)}</d:${tag}>`;
const isText = ({ content }: Tlv): boolean =>
  isUtf8(content) && !/(?![\t\r\n])\p{Cc}|[\ufffe\uffff]/u.test(`${content}`);

export function dsmlResult(tag: string, reply: Reply): string {
  const [, matched, message, ...more] = reply.parts;
  const controls = reply.controls.map(inside).map(([oid, ...rest]) => {
    const value = rest.find((part) => part.tag === 0x04);
    return `<d:control type='${oid?.content}'>${value ? binary('controlValue', value) : ''}</d:control>`;
  });
  const rest = more.flatMap((part) =>
    part.tag === 0xa3
      ? inside(part).map((url) => plain('referral', url))
      : part.tag === 0x8b
        ? binary('response', part)
        : [],
  );
  const body = [...controls, `<d:resultCode code='${codeOf(reply)}'/>`, plain('errorMessage', message), ...rest];
  return `<d:${tag} matchedDN='${escaped(matched?.content)}'>${body.join('')}</d:${tag}>`;
}

function dsmlEntry({ parts: [dn, attributes] }: Reply): string {
  const body = inside(attributes)
    .map(inside)
    .map(([name, values]) => {
      const elements = inside(values).map((value) => (isText(value) ? plain('value', value) : binary('value', value)));
      return `\n  <d:attr name='${name?.content}'>${elements.join('')}</d:attr>`;
    });
  return `<d:searchResultEntry dn='${escaped(dn?.content)}'>${body.join('')}</d:searchResultEntry>\n`;
}

export function dsmlResponse(request: Node, replies: Reply[]): string {
  const result = replies.at(-1) as Reply;
  if (request.name !== 'searchRequest') return dsmlResult(request.name.replace('Request', 'Response'), result);
  const entries = replies.filter(({ tag }) => tag === 0x64).map(dsmlEntry);
  const references = replies
    .filter(({ tag }) => tag === 0x73)
    .map(
      ({ parts }) =>
        `<d:searchResultReference>${parts.map((url) => plain('ref', url)).join('')}</d:searchResultReference>`,
    );
  return `<d:searchResponse>${[...entries, ...references, dsmlResult('searchResultDone', result)].join('')}</d:searchResponse>`;
}

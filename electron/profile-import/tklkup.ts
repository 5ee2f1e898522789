import { attributeDescription } from '../../shared/api/call.ts';
import { paneLayout } from '../../shared/api/saved.ts';
import { DEFAULT_PORTS, formatEndpoint } from '../../shared/ldap/url.ts';
import { inputError } from '../../shared/problem.ts';
import { Directives, type LineSyntax, readDirectives } from './directives.ts';
import {
  checkedBindName,
  checkedDn,
  endpointOf,
  type Finding,
  notCarried,
  portOf,
  REFERRALS,
  type SettingsFile,
} from './finding.ts';

const SYNTAX: LineSyntax = {
  shape: /^([a-z]\w*(?=\s*:)|(?:nismapname|automountmapname|followref)$)\s*:?\s*(.*)$/is,
  example: 'server: ldap.example.com',
};
const HOST_AND_BASE = /^((?:\[[^\]]*\]|[^:]*)(?::\d+(?=\s*(?::|$)))?)\s*:?\s*(.*)$/s;

const REASONS: [RegExp, string][] = [
  [/^followref$/, REFERRALS],
  [/^(limit|nismapname|automountmapname)$/, 'lkup lists the branches of a base as you open them.'],
  [/^(font|mwwidth|mwheight)$/, 'lkup has its own layout.'],
];

function checkedAttribute(text: string): string {
  const { error } = attributeDescription.safeParse(text);
  if (error) throw inputError(error.issues.map(({ message }) => message).join(' '), 'The line was passed over.');
  return text;
}

export function readTklkup(file: SettingsFile, finding: Finding): void {
  const directives = new Directives(readDirectives(file, SYNTAX, finding));
  const port = directives.read('port', portOf) ?? DEFAULT_PORTS.ldap;
  const sslPort = directives.read('sslport', portOf);
  const scheme = port === DEFAULT_PORTS.ldaps || port === sslPort ? 'ldaps' : 'ldap';
  if (sslPort && sslPort !== port)
    finding.notes.push(notCarried('sslport', `For LDAPS, edit the server and choose it with port ${sslPort}.`));
  const bindDn = directives.read('binddn', checkedBindName);

  const hand = directives.take('hand');
  finding.hand = paneLayout.shape.hand.safeParse(hand?.value.toLowerCase()).data;
  if (hand && !finding.hand)
    finding.report(hand, inputError('"left" or "right" is expected.', 'The line was passed over.'));

  const attributes = directives
    .takeAll('attribute')
    .flatMap((each) => finding.attempt(each, () => checkedAttribute(each.value)) ?? []);
  const searchAttributes = attributes.length > 0 ? [...new Set(attributes)] : undefined;

  const [commonBase, ...moreBases] = directives
    .takeAll('base')
    .flatMap((each) => finding.attempt(each, () => checkedDn(each.value)) ?? []);
  // It only says that the bases of the file are to be used.
  if (commonBase) directives.take('mybase');
  for (const base of moreBases) finding.notes.push(notCarried(`base ${base}`, 'A saved server has one base.'));

  for (const server of directives.takeAll('server')) {
    finding.attempt(server, () => {
      const [, address = '', ownBase = ''] = HOST_AND_BASE.exec(server.value) ?? [];
      const endpoint = endpointOf(scheme, address.trim(), port);
      const base = checkedDn(ownBase) || commonBase;
      const settings = { name: endpoint.host, url: formatEndpoint(endpoint), bindDn, base, searchAttributes };
      finding.servers.push({ settings, notes: [] });
    });
  }
  finding.notes.push(...directives.notesOnRest(REASONS));
}

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NameTrace } from '../../../shared/changes/name-trace.ts';
import { rdnsOf } from '../../../shared/ldap/dn.ts';
import { pathKeys, rdnKey } from '../../../shared/ldap/dn-comparison.ts';
import { checkSeeded } from '../../../shared/seeded.test-support.ts';
import { EntryTree } from './entry-tree.ts';

const RULES = { attributeKey: (name) => name.toLowerCase(), isCaseExact: () => false };
const first = fc.constantFrom(
  'cn=a',
  'CN=A',
  ' cn=a',
  'cn=b ',
  'cn=a\\,ou=x',
  'cn=a\\ ',
  'cn=a+sn=b',
  'ou=x',
  'broken',
);
const rest = fc.constantFrom('', ',o=y', ',ou=x,o=y', ', OU=X, o=y', ',ou=x\\,o=y', ',broken');
const rows = fc.array(
  fc.tuple(first, rest).map((parts) => parts.join('')),
  { minLength: 10, maxLength: 30 },
);

const parsedKeys = (dn) => rdnsOf(dn).map((rdn) => rdnKey(rdn, RULES));

test('the keys of a name do not depend on the name before it', () => {
  checkSeeded(
    fc.property(rows, (dns) => {
      expect(dns.map((dn) => pathKeys(dn, RULES))).toEqual(
        dns.map(parsedKeys).map((keys) => keys.map((_, index) => keys.slice(index).join(','))),
      );
    }),
    200,
  );
});

test('a file and a trace find for each name in a row what a walk from the root finds', () => {
  checkSeeded(
    fc.property(rows, (dns) => {
      const tree = new EntryTree(RULES);
      const trace = new NameTrace(RULES);
      for (const dn of dns) {
        expect(tree.reach(dn), dn).toBe(tree.nearest(dn).node);
        expect(trace.named(dn), dn).toBe(trace.fromServer(dn));
      }
    }),
    200,
  );
});

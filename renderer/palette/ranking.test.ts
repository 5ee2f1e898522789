import { expect, test } from 'vitest';
import { ranked } from './ranking.ts';

const section = (title, labels, most) => ({ title, most, rows: labels.map((label) => ({ label })) });
const SECTIONS = [
  { title: 'Recent', rows: [{ label: 'Åsa Bergström', detail: 'uid=abergstrom,ou=People' }] },
  section('Commands', ['Deleted objects', 'Go to DN…', 'Delete…', 'Rename…', 'Show the root DSE']),
  section('Schema', ['surname', 'givenName', 'name', 'nameForms'], 3),
];

test.each([
  ['delete', ['Delete…', 'Deleted objects']],
  ['name', ['name', 'nameForms', 'givenName', 'Rename…']],
  [' dn  GO ', ['Go to DN…']],
  ['gtd', ['Go to DN…']],
  ['asa bergstrom', ['Åsa Bergström']],
  ['ou=people', ['Åsa Bergström']],
  ['am', []],
  ['(*', []],
])('%j finds %j', (typed, labels) => {
  expect(ranked(SECTIONS, typed).flatMap(({ rows }) => rows.map(({ label }) => label))).toEqual(labels);
});

test('with nothing typed, the order stays', () => {
  expect(ranked(SECTIONS, '')[1].rows).toEqual(SECTIONS[1].rows);
});

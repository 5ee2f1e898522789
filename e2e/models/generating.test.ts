import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeModel } from '../../electron/models/model-folder.ts';
import { userProject } from './project.test-support.ts';

const ODD_TEXT = `*/ \`\${x}\` \\ ' " \u2028\n @ts-expect-error */ throw 1; /*`;
const ODD_ATTRIBUTES = [
  'a-b',
  'aB',
  'a--b',
  '3com',
  'class',
  'constructor',
  '__proto__',
  'dn',
  'toString',
  'größe',
  '属性',
];
const ODD_TYPES = [
  '../../out',
  'a\\b',
  '__proto__',
  'constructor',
  'Filter',
  'Promise',
  'index',
  'a b',
  'A-B',
  'AB',
  'New AB',
  '2',
  '人',
  '🙂',
  'close',
  ODD_TEXT,
];

const base64 = (text) => Buffer.from(text).toString('base64');
const TEXT = 'EQUALITY caseIgnoreMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.15';
const DESCRIPTION = `DESC '${ODD_TEXT.replace('\\', '\\5c').replace("'", '\\27')}'`;
const SCHEMA = [
  'dn: cn=schema',
  ...ODD_ATTRIBUTES.map(
    (name, n) => `attributeTypes:: ${base64(`( 1.1.${n} NAME '${name}' ${DESCRIPTION} ${TEXT} )`)}`,
  ),
  `attributeTypes: ( 1.2.3 ${TEXT} )`,
  `attributeTypes: ( 2.5.4.3 NAME 'cn' ${TEXT} )`,
  `objectClasses:: ${base64(`( 1.3.1 NAME 'odd-class' ${DESCRIPTION} MUST cn MAY ( 1.2.3 $ ${ODD_ATTRIBUTES.join(' $ ')} ) )`)}`,
  '',
].join('\n');

const typeFile = (...entryTypes) => JSON.stringify({ formatVersion: 1, entryTypes });
const typeOf = (name, attributes = ['cn'], more = {}) => ({
  name,
  plural: name,
  base: 'dc=x',
  classes: ['inetOrgPerson'],
  namingAttribute: 'cn',
  fields: attributes.map((attribute) => ({ attribute, label: attribute })),
  ...more,
});

const ONE = { identifier: 'One', fileStem: 'one', about: '', definition: { name: 'One' }, fields: [], relations: [] };

describe('lkup model, from a file', () => {
  const project = userProject();
  const source = project.at('source.ldif');
  project.write('source.ldif', 'dn: dc=x\nobjectClass: domain\ndc: x\n');
  const generate = (folder, ...types) => {
    project.write(`${folder}.json`, typeFile(...types));
    return project.generate(source, ['--types', project.at(`${folder}.json`)], folder);
  };
  const linesOf = ({ stdout }) => stdout.split('\n').filter((line) => line && !line.startsWith('unchanged'));

  test('odd names and descriptions neither break the code nor leave the folder', async () => {
    project.write('schema.ldif', SCHEMA);
    const fields = [
      { attribute: 'cn', label: ODD_TEXT, property: ODD_TEXT, default: "it's `$ \u2028", pattern: "['`/\\\\]" },
      { attribute: 'dn', label: 'x', property: '__proto__' },
    ];
    const relations = ['find', 'constructor', ODD_TEXT].map((label, n) => ({
      label,
      type: ODD_TYPES[n],
      holder: 'this',
      attribute: 'aB',
    }));
    project.write(
      'odd.json',
      typeFile(...ODD_TYPES.map((name) => typeOf(name, [], { classes: ['odd-class'], fields, relations }))),
    );
    const args = [...ODD_TYPES, 'odd-class', '--types', project.at('odd.json'), '--schema', project.at('schema.ldif')];
    const first = await project.generate(source, args, 'odd/deep/models');
    expect(first).toMatchObject({ status: 0, stderr: '' });
    expect(
      readdirSync(project.at('odd'), { recursive: true }).filter((name) => !name.startsWith('deep/models')),
    ).toEqual(['deep']);
    expect(
      linesOf(await project.generate(source, args, 'odd/deep/models')).filter((line) => !line.startsWith('kept')),
    ).toEqual([]);

    project.edit('odd/deep/models/names.ts', /(\['__proto__'\]: )'\w+'/, "$1'proto'");
    project.write(
      'odd/use.ts',
      "import type { OddClass } from './deep/models/index.js';\nexport const lists = (odd: OddClass): string[][] => [odd.aB, odd.aBValue, odd.attribute3com, odd.class, odd.constructorValue, odd.proto, odd.dnValue, odd.grosse, odd.属性, odd.attribute1_2_3];",
    );
    expect(await project.compile(['odd'], { module: 'esnext', moduleResolution: 'bundler', declaration: true })).toBe(
      '',
    );
    const { names } = project.load('dist/odd/deep/models/names.js');
    expect(Object.keys(names).sort()).toEqual([...ODD_TYPES, 'odd-class'].sort());
    expect(Object.keys(names['odd-class']).sort()).toEqual(['cn', '1.2.3', ...ODD_ATTRIBUTES].sort());
    expect(project.load('dist/odd/deep/models/index.js').connect).toBeTypeOf('function');
  });

  test("generating again keeps the user's files, adds new names, and removes what is stale", async () => {
    await generate('again', typeOf('Kept', ['cn', 'sn']), typeOf('Plain'), typeOf('Edited'));
    project.edit(
      'again/names.ts',
      /Kept: \{[^}]*\}/,
      `"Kept": {\n    // Mine.\n    "cn": "mail",\n\n    sn: "surname"\n  }`,
    );
    project.edit('again/edited-manager.ts', 'return []', "return ['no']");
    project.write('again/generated/mine.ts', '');
    const [names, edited] = ['names.ts', 'edited-manager.ts'].map((name) => project.read(`again/${name}`));
    const result = await generate('again', typeOf('Kept', ['cn', 'sn', 'mail']), typeOf('Added'));
    expect(linesOf(result).sort()).toEqual([
      'extended\tnames.ts',
      'kept\tedited-manager.ts',
      'kept\tindex.ts',
      'kept\tkept-manager.ts',
      'removed\tgenerated/edited-model.ts',
      'removed\tgenerated/plain-model.ts',
      'removed\tplain-manager.ts',
      'written\tadded-manager.ts',
      'written\tgenerated/added-model.ts',
      'written\tgenerated/index.ts',
      'written\tgenerated/kept-model.ts',
    ]);
    expect(result.stderr).toContain('edited-manager.ts is for a type that was left out');
    expect(
      project
        .read('again/names.ts')
        .replace("    mail: 'mail2',\n", '')
        .replace(/ {2}Added: \{[^}]*\},\n/, ''),
    ).toBe(names);
    expect(project.load('again/names.ts').names).toMatchObject({
      Kept: { cn: 'mail', mail: 'mail2' },
      Added: { cn: 'cn' },
    });
    expect(project.read('again/edited-manager.ts')).toBe(edited);
    expect(['generated/mine.ts', 'plain-manager.ts'].map((name) => existsSync(project.at(`again/${name}`)))).toEqual([
      true,
      false,
    ]);
  });

  test.concurrent.for([
    ['foreign', 'generated/index.ts', 'mine', 'was not generated by lkup'],
    ['names', 'names.ts', 'export const other = 1;', 'does not export names'],
    ['utf16', 'names.ts', 'e\0x\0', 'is not UTF-8 text'],
    ['manager', 'one-manager.ts', 'export class Other {}', 'does not export OneManager'],
    ['newer', 'generated/index.ts', '// Generated by lkup, model format 2.', 'a newer lkup'],
    ['link', 'generated', undefined, 'is a link or a file'],
  ])('writes nothing where a file is in the way: %s', async ([folder, file, text, message]) => {
    mkdirSync(project.at(`${folder}/elsewhere`), { recursive: true });
    if (text) project.write(`${folder}/${file}`, text);
    else symlinkSync('elsewhere', project.at(`${folder}/${file}`));
    const listing = () => readdirSync(project.at(folder), { recursive: true });
    const before = listing();
    await expect(writeModel(project.at(folder), [ONE])).rejects.toMatchObject({
      problem: { kind: 'input', message: expect.stringContaining(message) },
    });
    expect([listing(), text && project.read(`${folder}/${file}`)]).toEqual([before, text]);
  });

  test.concurrent.for([
    [['inetOrgPerson+nothing'], 'There is no class or entry type "nothing".'],
    [[], 'Name a class or an entry type'],
    [['person', '-b', 'no dn'], 'The DN is not valid'],
  ])('bad input: %j', async ([args, message]) => {
    expect(await project.generate(source, args, 'bad')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(project.at('bad'))).toBe(false);
  });
});

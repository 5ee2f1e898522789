import { ArrowUp, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { TypeField, TypeRelation } from '../../shared/entry-types/entry-type.ts';
import { IconButton } from '../ui/button.tsx';
import { Choice } from '../ui/fields.tsx';
import { completingWord, SuggestInput, type Suggestion } from '../ui/suggest-input.tsx';

/** How the editor spells a default that is a number. */
const NEXT_FREE = /^next free from (\d{1,15})$/;
const UNIQUENESS = { no: 'No', all: 'Yes', type: 'In this type' };
const HOLDERS = { this: 'This entry', other: 'The other' };

interface TableProps<Row> {
  rows: Row[];
  onChange(rows: Row[]): void;
}

type Column<Row> = [header: string, cell: (row: Row, name: string, set: (change: Partial<Row>) => void) => ReactNode];

function RowTable<Row>(
  props: TableProps<Row> & { label: string; nameOf(row: Row, index: number): string; columns: Column<Row>[] },
): ReactElement {
  const { label, rows, columns, nameOf, onChange } = props;
  return (
    <table className="type-table" aria-label={label}>
      <thead>
        <tr>
          {columns.map(([header]) => (
            <th key={header}>{header}</th>
          ))}
          <td />
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => {
          const name = nameOf(row, index);
          return (
            // biome-ignore lint/suspicious/noArrayIndexKey: all else in a row can be edited
            <tr key={index}>
              {columns.map(([header, cell]) => (
                <td key={header}>
                  {cell(row, `${header} of ${name}`, (change) => onChange(rows.with(index, { ...row, ...change })))}
                </td>
              ))}
              <td className="row-actions">
                <IconButton
                  icon={ArrowUp}
                  label={`Move ${name} up`}
                  isDisabled={index === 0}
                  onPress={() => onChange(rows.toSpliced(index, 1).toSpliced(index - 1, 0, row))}
                />
                <IconButton icon={X} label={`Remove ${name}`} onPress={() => onChange(rows.toSpliced(index, 1))} />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

const text = (name: string, value: string | undefined, set: (text: string) => void): ReactElement => (
  <input
    className="input"
    aria-label={name}
    spellCheck={false}
    value={value ?? ''}
    onChange={({ target }) => set(target.value)}
  />
);

const tick = (name: string, isSet: boolean | undefined, set: (isSet: boolean) => void): ReactElement => (
  <input type="checkbox" aria-label={name} checked={!!isSet} onChange={({ target }) => set(target.checked)} />
);

function parseDefault(typed: string): TypeField['default'] {
  const [, from] = NEXT_FREE.exec(typed) ?? [];
  return from ? { nextFreeFrom: Number(from) } : typed || undefined;
}

export const describeDefault = ({ default: value }: TypeField): string =>
  typeof value === 'object' ? `next free from ${value.nextFreeFrom}` : (value ?? '');

const FIELD_COLUMNS: Column<TypeField>[] = [
  ['Attribute', ({ attribute }) => attribute],
  ['Label', (row, name, set) => text(name, row.label, (label) => set({ label }))],
  ['Required', (row, name, set) => tick(name, row.isRequired, (isRequired) => set({ isRequired }))],
  ['Several', (row, name, set) => tick(name, row.isMultiValued, (isMultiValued) => set({ isMultiValued }))],
  [
    'Unique',
    (row, name, set) => (
      <Choice
        label={name}
        isCompact
        options={UNIQUENESS}
        value={row.isUnique ? (row.isUniqueInTypeOnly ? 'type' : 'all') : 'no'}
        onChange={(value) => set({ isUnique: value !== 'no', isUniqueInTypeOnly: value === 'type' || undefined })}
      />
    ),
  ],
  ['Pattern', (row, name, set) => text(name, row.pattern, (pattern) => set({ pattern: pattern || undefined }))],
  ['Default', (row, name, set) => text(name, describeDefault(row), (typed) => set({ default: parseDefault(typed) }))],
];

export const FieldRows = (props: TableProps<TypeField>): ReactElement => (
  <RowTable {...props} label="Fields" nameOf={({ attribute }) => attribute} columns={FIELD_COLUMNS} />
);

export function RelationRows(
  props: TableProps<TypeRelation> & { typeNames: string[]; attributes: Suggestion[] },
): ReactElement {
  const { typeNames, attributes } = props;
  const attribute = (name: string, value: string, set: (text: string) => void, placeholder?: string): ReactElement => (
    <SuggestInput
      aria-label={name}
      placeholder={placeholder}
      value={value}
      onChange={set}
      complete={completingWord(attributes)}
    />
  );
  const columns: Column<TypeRelation>[] = [
    ['Label', (row, name, set) => text(name, row.label, (label) => set({ label }))],
    [
      'Other type',
      (row, name, set) => (
        <Choice
          label={name}
          isCompact
          options={[...new Set([...typeNames, row.type])]}
          value={row.type}
          onChange={(type) => set({ type })}
        />
      ),
    ],
    [
      'Held by',
      (row, name, set) => (
        <Choice label={name} isCompact options={HOLDERS} value={row.holder} onChange={(holder) => set({ holder })} />
      ),
    ],
    ['Attribute', (row, name, set) => attribute(name, row.attribute, (typed) => set({ attribute: typed.trim() }))],
    [
      'Value',
      (row, name, set) => attribute(name, row.key ?? '', (key) => set({ key: key.trim() || undefined }), 'The DN'),
    ],
    ['Required', (row, name, set) => tick(name, row.isRequired, (isRequired) => set({ isRequired }))],
    ['Several', (row, name, set) => tick(name, !row.isSingle, (isSeveral) => set({ isSingle: !isSeveral }))],
  ];
  return <RowTable {...props} label="Relations" nameOf={(_, index) => `relation ${index + 1}`} columns={columns} />;
}

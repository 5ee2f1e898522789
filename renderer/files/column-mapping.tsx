import type { ReactElement } from 'react';
import type { FileSurvey } from '../../shared/api/files.ts';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { fieldFor, isMembership } from '../../shared/entry-types/type-values.ts';
import { membershipColumn, type TableMapping } from '../../shared/formats/table-mapping.ts';
import { ParentField } from '../changes/parent-field.tsx';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { TextField } from '../ui/fields.tsx';
import { matching, SuggestInput, type Suggestion } from '../ui/suggest-input.tsx';

export interface TypeChoice {
  type: EntryType;
  parent: string;
}

interface Props {
  connectionId: string;
  table: NonNullable<FileSurvey['table']>;
  value: TableMapping;
  /** With one, the type gives the classes and the names. */
  typed?: TypeChoice;
  onChange(mapping: TableMapping): void;
  onTypedChange(typed: TypeChoice): void;
}

function describeType({ classes, namingAttribute, fields }: EntryType, columns: string[]): string {
  const labels = fields
    .filter((field) => field.default && !columns.includes(field.attribute))
    .map(({ label }) => label);
  const defaults = labels.length > 0 ? ` Filled in from defaults: ${labels.join(', ')}.` : '';
  return `Each row becomes an entry of ${classes.join(' and ')}, named by ${columns.includes('dn') ? 'its DN' : namingAttribute}.${defaults}`;
}

const targetsOf = (type: EntryType): Suggestion[] => [
  ...[...type.fields, ...type.relations.filter((each) => each.holder === 'this' && !fieldFor(type, each))].map(
    ({ attribute, label }) => ({ text: attribute, note: label }),
  ),
  ...type.relations
    .filter(isMembership)
    .map((each) => ({ text: membershipColumn(each), note: 'Groups to join, by name or DN' })),
];

export function ColumnMapping({ connectionId, table, value, typed, onChange, onTypedChange }: Props): ReactElement {
  const schema = useSchemaOrEmpty(connectionId);
  const fields = typed ? targetsOf(typed.type) : [];
  const others = namesOfKind(schema, 'attributeTypes').filter(
    ({ text }) => !fields.some((field) => field.text === text),
  );
  const names = [...fields, { text: 'dn', note: 'The whole DN' }, ...others];
  return (
    <>
      <div className="mapping">
        <table aria-label="Columns">
          <thead>
            <tr>
              <th>Column</th>
              <th>First rows</th>
              <th>Attribute</th>
            </tr>
          </thead>
          <tbody>
            {table.header.map((header, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a column is known by its place, and headers can repeat
              <tr key={index}>
                <td className="clip">{header || `Column ${index + 1}`}</td>
                <td className="clip quiet">
                  {table.sample.flatMap((cells) => cells[index]?.replaceAll('\n', ' ') || []).join(' · ')}
                </td>
                <td>
                  <SuggestInput
                    className="input"
                    aria-label={`Attribute for ${header}`}
                    placeholder="Left out"
                    value={value.columns[index] ?? ''}
                    onChange={(name) => onChange({ ...value, columns: value.columns.with(index, name.trim()) })}
                    complete={(text) => ({ from: 0, to: text.length, suggestions: matching(names, text) })}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {typed ? (
        <ParentField
          connectionId={connectionId}
          value={typed.parent}
          onChange={(parent) => onTypedChange({ ...typed, parent })}
        />
      ) : (
        <TextField
          label="DN pattern"
          hint="{name} stands for the row's value of that attribute or column."
          value={value.dnPattern}
          onChange={(dnPattern) => onChange({ ...value, dnPattern })}
        />
      )}
      <div className="columns">
        {typed ? (
          <p className="small quiet">{describeType(typed.type, value.columns)}</p>
        ) : (
          <TextField
            label="Classes"
            hint="With spaces between them."
            value={value.classes.join(' ')}
            onChange={(text) => onChange({ ...value, classes: text.split(/[ ,]/) })}
          />
        )}
        <TextField
          label="Separator within a cell"
          hint="A line break always separates values."
          value={value.separator}
          onChange={(separator) => onChange({ ...value, separator })}
        />
      </div>
    </>
  );
}

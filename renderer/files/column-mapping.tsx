import type { ReactElement } from 'react';
import type { FileSurvey } from '../../shared/api/files.ts';
import type { TableMapping } from '../../shared/formats/table-mapping.ts';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { TextField } from '../ui/fields.tsx';
import { matching, SuggestInput } from '../ui/suggest-input.tsx';

interface Props {
  connectionId: string;
  table: NonNullable<FileSurvey['table']>;
  value: TableMapping;
  onChange(mapping: TableMapping): void;
}

export function ColumnMapping({ connectionId, table, value, onChange }: Props): ReactElement {
  const schema = useSchemaOrEmpty(connectionId);
  const names = [{ text: 'dn', note: 'The whole DN' }, ...namesOfKind(schema, 'attributeTypes')];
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
      <TextField
        label="DN pattern"
        hint="{name} stands for the row's value of that attribute or column."
        value={value.dnPattern}
        onChange={(dnPattern) => onChange({ ...value, dnPattern })}
      />
      <div className="columns">
        <TextField
          label="Classes"
          hint="With spaces between them."
          value={value.classes.join(' ')}
          onChange={(text) => onChange({ ...value, classes: text.split(/[ ,]/) })}
        />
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

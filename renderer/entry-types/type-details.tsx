import type { ReactElement, ReactNode } from 'react';
import type { EntryType, TypeField } from '../../shared/entry-types/entry-type.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { describeDefault } from './type-rows.tsx';

const rulesOf = ({ isRequired, isMultiValued, isUnique, isUniqueInTypeOnly }: TypeField): string =>
  [
    isRequired && 'required',
    isMultiValued && 'several',
    isUnique && (isUniqueInTypeOnly ? 'unique in this type' : 'unique'),
  ]
    .filter(Boolean)
    .join(', ');

export function PlainTable({
  label,
  headers,
  rows,
}: {
  label: string;
  headers: string[];
  rows: ReactNode[][];
}): ReactElement {
  return (
    <table className="type-table is-plain" aria-label={label}>
      <thead>
        <tr>
          {headers.map((header) => (
            <th key={header}>{header}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells) => (
          <tr key={cells.join()}>
            {headers.map((header, index) => (
              <td key={header}>{cells[index]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function TypeDetails({ type }: { type: EntryType }): ReactElement {
  const facts = {
    Base: type.base || 'The root',
    Classes: type.classes.join(', '),
    Filter: formatFilter(typeFilter(type)),
    'Named by': type.namingAttribute,
  };
  return (
    <>
      <dl className="type-facts">
        {Object.entries(facts).map(([term, text]) => (
          <div key={term}>
            <dt className="quiet">{term}</dt>
            <dd className="breakable">{text}</dd>
          </div>
        ))}
      </dl>
      <PlainTable
        label="Fields"
        headers={['Field', 'Attribute', 'Rules', 'Default']}
        rows={type.fields.map((field) => [
          field.label,
          field.attribute,
          [rulesOf(field), field.pattern && 'has a pattern'].filter(Boolean).join(', '),
          describeDefault(field),
        ])}
      />
      {type.relations.length > 0 && (
        <PlainTable
          label="Relations"
          headers={['Relation', 'Other type', 'Held in']}
          rows={type.relations.map(({ label, type: other, holder, attribute, key }) => [
            label,
            other,
            `${attribute} of ${holder === 'this' ? 'this' : 'the other'} entry, by ${key ?? 'DN'}`,
          ])}
        />
      )}
    </>
  );
}

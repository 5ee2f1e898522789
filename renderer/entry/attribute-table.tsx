import { ChevronDown, ChevronRight, SearchX } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { containsText } from '../ui/fields.tsx';
import { Placeholder } from '../ui/notice.tsx';
import type { AttributeModel } from './attribute-model.ts';
import { AttributeRows } from './attribute-rows.tsx';
import { useEntryModel } from './entry-store.ts';
import { valuesMatching } from './value-list.tsx';

function Section({ title, attributes }: { title: string; attributes: AttributeModel[] }): ReactElement {
  return (
    <table className="attributes" aria-label={title}>
      {attributes.map((attribute) => (
        <AttributeRows key={attribute.description} attribute={attribute} />
      ))}
    </table>
  );
}

export function AttributeTable({ attributes, sought }: { attributes: AttributeModel[]; sought: string }): ReactElement {
  const { schema } = useEntryModel();
  const [showsOperational, setShowsOperational] = useState(true);
  const found = useMemo(
    () =>
      attributes.flatMap((attribute) => {
        if (containsText(attribute.description, sought)) return attribute;
        const values = valuesMatching(schema, attribute.description, attribute.values, sought);
        return values.length > 0 ? { ...attribute, values } : [];
      }),
    [attributes, schema, sought],
  );
  const operational = found.filter(({ isOperational }) => isOperational);
  if (found.length === 0)
    return (
      <Placeholder icon={SearchX}>
        {sought ? 'No attribute or value matches.' : 'The server shows no attributes.'}
      </Placeholder>
    );
  return (
    <div className="scroll" tabIndex={-1} data-keeps-focus>
      <Section title="Attributes" attributes={found.filter(({ isOperational }) => !isOperational)} />
      {operational.length > 0 && (
        <h2 className="section-title">
          <button
            type="button"
            className="line"
            aria-expanded={showsOperational}
            onClick={() => setShowsOperational(!showsOperational)}
          >
            {showsOperational ? <ChevronDown /> : <ChevronRight />} Operational
          </button>
        </h2>
      )}
      {operational.length > 0 && showsOperational && (
        <Section title="Operational attributes" attributes={operational} />
      )}
    </div>
  );
}

import { Network } from 'lucide-react';
import type { ReactElement } from 'react';
import { type Definition, definitionName } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { openPlace, type Place } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Pending, Placeholder } from '../ui/notice.tsx';
import { BranchDiagram } from './branch-diagram.tsx';
import { ClassTree } from './class-tree.tsx';
import { DefinitionFlags, FieldFacts } from './definition-facts.tsx';
import { DefinitionLink } from './definition-link.tsx';
import { useSchema } from './schema-store.ts';

function Branch({ schema, selected }: { schema: Schema; selected: Definition }): ReactElement {
  return (
    <div className="scroll">
      <BranchDiagram schema={schema} selected={selected} />
      {schema.lineage(selected).map((definition) => (
        <section key={definition.raw} className="branch-class" aria-label={definitionName(definition)}>
          <div className="line wrap section-title">
            <h2>
              <DefinitionLink schema={schema} kind="objectClasses" reference={definition.oid} />
            </h2>
            <DefinitionFlags definition={definition} />
            <code>{definition.oid}</code>
          </div>
          {definition.description && <p className="fact quiet">{definition.description}</p>}
          <dl>
            <FieldFacts schema={schema} definition={definition} />
          </dl>
        </section>
      ))}
    </div>
  );
}

export function HierarchyTab({ place }: { place: Place & { kind: 'hierarchy' } }): ReactElement {
  const { id } = useConnection();
  const { value: schema, problem, reload } = useSchema(id, place.schemaDn);
  if (!schema) return <Pending problem={problem} retry={() => reload()} />;
  const selected = schema.find('objectClasses', place.className ?? '');
  return (
    <div className="hierarchy">
      <ClassTree
        schema={schema}
        selected={selected}
        onSelect={(definition) => openPlace(id, { ...place, className: definitionName(definition) })}
      />
      {selected ? (
        <Branch schema={schema} selected={selected} />
      ) : (
        <Placeholder icon={Network}>Choose a class to see its branch.</Placeholder>
      )}
    </div>
  );
}

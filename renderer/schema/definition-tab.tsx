import { BookX, Copy, Network } from 'lucide-react';
import type { ReactElement } from 'react';
import { type Definition, definitionName } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { usagesOf } from '../../shared/schema/usages.ts';
import { copyText } from '../app/clipboard.ts';
import { openPlace, type Place } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Notice, Pending, Placeholder } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { classActions } from './class-actions.ts';
import { CompanionFact, DefinitionFlags, Fact, FieldFacts } from './definition-facts.tsx';
import { DefinitionLinks } from './definition-link.tsx';
import { KIND_LABELS } from './kind-labels.ts';
import { useSchema } from './schema-store.ts';

const RELATIONS: Record<string, string> = {
  SUP: 'derived from it',
  MUST: 'that require it',
  MAY: 'that allow it',
  NOT: 'that forbid it',
  AUX: 'that allow it',
  APPLIES: 'that apply to it',
  EQUALITY: 'by equality',
  ORDERING: 'by ordering',
  SUBSTR: 'by substrings',
};

function UsedBy({ schema, definition }: { schema: Schema; definition: Definition }): ReactElement {
  const groups = new Map<string, Definition[]>();
  for (const { user, keyword } of usagesOf(schema, definition)) {
    const label = `${KIND_LABELS[user.kind].many} ${RELATIONS[keyword] ?? ''}`.trim();
    groups.set(label, [...(groups.get(label) ?? []), user]);
  }
  return (
    <section aria-label="Used by">
      <h2 className="section-title">Used by</h2>
      {groups.size === 0 && <p className="fact quiet">Nothing in the schema refers to it.</p>}
      <dl>
        {[...groups].map(([label, users]) => (
          <Fact key={label} label={label}>
            <DefinitionLinks
              schema={schema}
              kind={users[0]?.kind ?? definition.kind}
              references={users.map(({ oid }) => oid)}
            />
          </Fact>
        ))}
      </dl>
    </section>
  );
}

export function DefinitionTab({ place }: { place: Place & { kind: 'definition' } }): ReactElement {
  const { id } = useConnection();
  const { value: schema, problem, reload } = useSchema(id, place.schemaDn);
  if (!schema) return <Pending problem={problem} retry={() => reload()} />;
  const definition =
    schema.definitions.find(({ raw }) => raw === place.raw) ?? schema.find(place.schemaKind, place.reference);
  if (!definition) return <Placeholder icon={BookX}>The schema no longer defines {place.title}.</Placeholder>;
  const facts = { schema, definition };
  const name = definitionName(definition);
  return (
    <div className="scroll">
      <div className="heading">
        <div className="grow">
          <h1 className="breakable">{name}</h1>
          <p className="quiet breakable">{definition.description !== name && definition.description}</p>
          <div className="chips">
            <span className="chip">{KIND_LABELS[definition.kind].one}</span>
            <DefinitionFlags definition={definition} />
          </div>
        </div>
        {definition.kind === 'objectClasses' && (
          <div className="line wrap">
            <Button
              icon={Network}
              onPress={() => openPlace(id, { kind: 'hierarchy', schemaDn: place.schemaDn, className: name })}
            >
              Hierarchy
            </Button>
            {classActions(id, schema, definition).map(({ label, icon, run }) => (
              <Button key={label} icon={icon} onPress={() => void attempt(run)}>
                {label}
              </Button>
            ))}
          </div>
        )}
      </div>
      <div className="notices">
        {[...new Set(definition.warnings)].map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
      </div>
      <dl>
        <Fact label={definition.kind === 'dITStructureRules' ? 'Rule number' : 'OID'}>
          <code>{definition.oid}</code>
        </Fact>
        {definition.names.length > 1 && <Fact label="Other names">{definition.names.slice(1).join(', ')}</Fact>}
        <FieldFacts {...facts} withInherited />
        <CompanionFact {...facts} />
      </dl>
      <UsedBy {...facts} />
      <h2 className="section-title line">
        Raw definition
        <IconButton
          icon={Copy}
          label="Copy the definition"
          onPress={() => void attempt(() => copyText(definition.raw, 'the definition'))}
        />
      </h2>
      <pre className="source raw-definition">{definition.raw}</pre>
    </div>
  );
}

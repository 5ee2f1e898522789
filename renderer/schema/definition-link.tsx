import type { ReactElement, ReactNode } from 'react';
import { type Definition, definitionName, type SchemaKind, withoutLength } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { knownSyntax } from '../../shared/schema/syntaxes.ts';
import { openPlace, type Place } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { LinkButton } from '../ui/button.tsx';

export function placeOf(schema: Schema, definition: Definition): Place & { kind: 'definition' } {
  return {
    kind: 'definition',
    schemaDn: schema.subentry.dn,
    schemaKind: definition.kind,
    reference: definition.oid,
    title: definitionName(definition),
    // A definition that repeats another's OID is found by its text.
    raw: schema.find(definition.kind, definition.oid) === definition ? undefined : definition.raw,
  };
}

interface Props {
  schema: Schema;
  kind: SchemaKind;
  reference: string;
  isPlain?: boolean;
  children?: ReactNode;
}

/** Plain text where the schema does not publish what is named. */
export function DefinitionLink({ schema, kind, reference, isPlain, children }: Props): ReactElement {
  const { id } = useConnection();
  const definition = schema.find(kind, reference);
  if (!definition) return <span>{children ?? knownSyntax(withoutLength(reference))?.name ?? reference}</span>;
  return (
    <LinkButton isPlain={isPlain} onPress={(keep) => openPlace(id, placeOf(schema, definition), keep)}>
      {children ?? definitionName(definition)}
    </LinkButton>
  );
}

export function DefinitionLinks({
  references,
  ...link
}: Omit<Props, 'reference'> & { references: string[] }): ReactElement {
  return (
    <ul className="links">
      {[...new Set(references)].map((reference) => (
        <li key={reference}>
          <DefinitionLink {...link} reference={reference} />
        </li>
      ))}
    </ul>
  );
}

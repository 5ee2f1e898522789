import type { ReactElement, ReactNode } from 'react';
import { classType } from '../../shared/schema/class-rules.ts';
import { type Definition, definitionName, referencedKind, type SchemaKind } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { DefinitionLink, DefinitionLinks } from './definition-link.tsx';

const FIELD_LABELS: Record<string, string> = {
  SUP: 'Superior',
  SYNTAX: 'Syntax',
  EQUALITY: 'Equality',
  ORDERING: 'Ordering',
  SUBSTR: 'Substrings',
  USAGE: 'Usage',
  MUST: 'Must have',
  MAY: 'May have',
  NOT: 'Must not have',
  AUX: 'Auxiliary classes',
  APPLIES: 'Applies to',
  OC: 'Class',
  FORM: 'Name form',
};
const INHERITED_BY_ATTRIBUTES = ['SYNTAX', 'EQUALITY', 'ORDERING', 'SUBSTR'];

export function Fact({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <div className="fact">
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

interface Props {
  schema: Schema;
  definition: Definition;
}

export function DefinitionFlags({ definition }: { definition: Definition }): ReactNode {
  const flags = Object.entries(definition.fields).flatMap(([keyword, values]) =>
    values.length === 0 ? keyword.toLowerCase() : [],
  );
  return [...new Set(definition.kind === 'objectClasses' ? [classType(definition), ...flags] : flags)].map((flag) => (
    <span key={flag} className="chip">
      {flag}
    </span>
  ));
}

function FieldFact({ schema, definition, keyword, from }: Props & { keyword: string; from: Definition }): ReactElement {
  const values = from.fields[keyword] ?? [];
  const kind = referencedKind(definition.kind, keyword);
  const length = /\{(\d+)\}$/.exec(values[0] ?? '')?.[1];
  return (
    <Fact label={FIELD_LABELS[keyword] ?? keyword}>
      {kind ? <DefinitionLinks schema={schema} kind={kind} references={values} /> : values.join(', ')}
      {length && <span className="quiet"> up to {length} characters</span>}
      {from !== definition && (
        <span className="origin small quiet">
          from <DefinitionLink schema={schema} kind={from.kind} reference={from.oid} isPlain />
        </span>
      )}
    </Fact>
  );
}

/** The definitions whose `keyword` holds for this one: itself first, then those it inherits from. */
function sourcesOf(schema: Schema, definition: Definition, keyword: string): Definition[] {
  if (definition.kind === 'attributeTypes' && INHERITED_BY_ATTRIBUTES.includes(keyword)) {
    return [schema.inherited(definition, keyword)?.from ?? definition];
  }
  const isInherited = definition.kind === 'objectClasses' && (keyword === 'MUST' || keyword === 'MAY');
  return isInherited ? schema.lineage(definition).reverse() : [definition];
}

export function FieldFacts({ schema, definition, withInherited }: Props & { withInherited?: boolean }): ReactNode {
  return [...new Set([...Object.keys(FIELD_LABELS), ...Object.keys(definition.fields)])].flatMap((keyword) =>
    (withInherited ? sourcesOf(schema, definition, keyword) : [definition])
      .filter((from) => from.fields[keyword]?.length)
      .map((from) => (
        <FieldFact
          key={`${keyword} ${from.raw}`}
          schema={schema}
          definition={definition}
          keyword={keyword}
          from={from}
        />
      )),
  );
}

/** Definitions of other kinds that share its OID, and so describe the same thing. */
const COMPANIONS: Partial<Record<SchemaKind, [SchemaKind, string]>> = {
  objectClasses: ['dITContentRules', 'Content rule'],
  dITContentRules: ['objectClasses', 'Class'],
  matchingRules: ['matchingRuleUse', 'Use'],
  matchingRuleUse: ['matchingRules', 'Rule'],
};

export function CompanionFact({ schema, definition }: Props): ReactNode {
  const [kind, label = ''] = COMPANIONS[definition.kind] ?? [];
  const companion = kind && schema.find(kind, definition.oid);
  return (
    companion && (
      <Fact label={label}>
        <DefinitionLink schema={schema} kind={companion.kind} reference={companion.oid}>
          {definitionName(companion)}
        </DefinitionLink>
      </Fact>
    )
  );
}

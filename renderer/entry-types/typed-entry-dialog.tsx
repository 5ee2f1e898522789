import './entry-types.css';
import { type ReactElement, useCallback, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { MethodOffer } from '../../shared/accounts/password-methods.ts';
import type { EntryType, TypeField } from '../../shared/entry-types/entry-type.ts';
import { sameName } from '../../shared/entry-types/type-checks.ts';
import {
  dnFor,
  type FieldValues,
  fieldFault,
  fieldFor,
  formFields,
  withDefaults,
} from '../../shared/entry-types/type-values.ts';
import { parentDn } from '../../shared/ldap/dn.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { classRules } from '../../shared/schema/class-rules.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { api } from '../app/client.ts';
import { openEntry } from '../app/workspace-store.ts';
import { ParentField } from '../changes/parent-field.tsx';
import { loadEntry } from '../entry/entry-store.ts';
import { useLookup } from '../groups/use-lookup.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { FieldInput, filled } from './field-input.tsx';
import { FirstPassword, type PasswordDraft } from './first-password.tsx';
import { FirstPhoto } from './first-photo.tsx';
import type { ValueSource } from './related-value-input.tsx';
import { type RelationDraft, RelationInput } from './relation-input.tsx';
import { typesOf } from './type-store.ts';

interface Props {
  connectionId: string;
  schema: Schema;
  type: EntryType;
  initialParent: string;
  /** Empty for a type without a password. */
  offers: MethodOffer[];
  /** For a type of person whose classes allow a photo. */
  photoAttribute: string | undefined;
}

function TypedEntryDialog({ connectionId, schema, type, initialParent, offers, photoAttribute }: Props): ReactElement {
  const [parent, setParent] = useState(initialParent);
  /** Only what the user has typed. The other fields follow their defaults. */
  const [typed, setTyped] = useState<FieldValues>(new Map());
  const [drafts, setDrafts] = useState(() => type.relations.map((): RelationDraft => ({ chosen: [], text: '' })));
  const [password, setPassword] = useState<PasswordDraft>({ password: '', method: offers[0]?.method ?? 'ssha' });
  const [photo, setPhoto] = useState<Uint8Array>();
  const [isTried, setTried] = useState(false);
  // Where the other type has been deleted, any entry will do.
  const [others] = useState(() =>
    type.relations.map(
      (relation) =>
        typesOf(connectionId).find(({ name }) => sameName(name, relation.type)) ?? {
          ...type,
          listBase: '',
          name: 'entry',
          plural: 'entries',
          filter: '(objectClass=*)',
        },
    ),
  );
  const grid = useRef<HTMLDivElement>(null);
  const numbers = useLookup(
    useCallback(
      (lookupId) => api.nextFreeNumbers({ connectionId, lookupId, type, parent: initialParent }),
      [connectionId, type, initialParent],
    ),
  );

  const values = withDefaults(
    type,
    new Map([...typed].map(([attribute, texts]) => [attribute, filled(texts)])),
    ({ attribute }) => new Map(numbers.value).get(attribute),
  );
  const fields = formFields(type);
  const faults = fields.map((field) => fieldFault(schema, field, values.get(field.attribute) ?? []));
  const relationFaults = drafts.map(({ chosen, text }, index) => {
    if (text.trim()) return 'Choose an entry from the list, or empty this field.';
    const relation = type.relations[index];
    return relation?.isRequired && !fieldFor(type, relation) && chosen.length === 0
      ? 'Choose at least one.'
      : undefined;
  });
  const sourceOf = (field: TypeField): ValueSource | undefined => {
    const index = type.relations.findIndex((relation) => fieldFor(type, relation) === field);
    return others[index] && { other: others[index], key: type.relations[index]?.key };
  };
  const dn = dnFor(type, values, parent);

  const stage = async (): Promise<boolean> => {
    flushSync(() => setTried(true));
    if ([...faults, ...relationFaults].some(Boolean)) {
      grid.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
      return false;
    }
    const related = drafts.map(({ chosen }) => chosen);
    const request = {
      type,
      parent,
      values: [...values],
      related,
      password: password.password ? password : undefined,
      photo: photoAttribute && photo ? { description: photoAttribute, value: photo } : undefined,
    };
    openEntry(connectionId, await api.stageTypedEntry({ connectionId, ...request }));
    return true;
  };

  return (
    <Dialog
      title={`New ${type.name}`}
      isWide
      submit={{ label: 'Stage', run: stage }}
      extras={() =>
        dn && (
          <output className="small mono quiet clip" aria-label="New DN" title={dn}>
            {dn}
          </output>
        )
      }
    >
      <div ref={grid} className="type-form">
        {fields.map((field, index) => (
          <FieldInput
            key={field.attribute}
            connectionId={connectionId}
            type={type}
            field={field}
            parent={parent}
            texts={typed.get(field.attribute) ?? values.get(field.attribute) ?? []}
            fault={faults[index]}
            isTried={isTried}
            source={sourceOf(field)}
            autoFocus={index === 0}
            placeholder={typeof field.default === 'object' && !numbers.isCurrent ? 'Finding the next free number…' : ''}
            onChange={(texts) => {
              const rest = [...typed].filter(([attribute]) => attribute !== field.attribute);
              setTyped(new Map(texts ? [...rest, [field.attribute, texts]] : rest));
            }}
          />
        ))}
        {type.relations.map((relation, index) => {
          const [other, draft] = [others[index], drafts[index]];
          return (
            other &&
            draft &&
            !fieldFor(type, relation) && (
              <RelationInput
                key={`${relation.label} ${relation.attribute}`}
                connectionId={connectionId}
                relation={relation}
                other={other}
                draft={draft}
                fault={isTried ? relationFaults[index] : undefined}
                onChange={(change) => setDrafts((all) => all.map((each, at) => (at === index ? change(each) : each)))}
              />
            )
          );
        })}
        {photoAttribute && <FirstPhoto schema={schema} attribute={photoAttribute} value={photo} onChange={setPhoto} />}
      </div>
      <ProblemNotice problem={numbers.problem} tone="warning" />
      {offers.length > 0 && (
        <div className="type-form">
          <FirstPassword offers={offers} value={password} onChange={setPassword} />
        </div>
      )}
      <ParentField connectionId={connectionId} value={parent} onChange={setParent} />
    </Dialog>
  );
}

/** A person or a group holds no entries, so a click on one means the container that it is in. */
async function containerAt(connectionId: string, dn: string): Promise<string> {
  const { staged } = await loadEntry(connectionId, dn);
  return ['person', 'group'].includes(entryKind(textsOf(staged, 'objectClass'))) ? parentDn(dn) : dn;
}

export async function askForTypedEntry(connectionId: string, type: EntryType, clicked?: string): Promise<void> {
  const hasPassword = type.hasPassword || formFields(type).length < type.fields.length;
  const [schema, parent, offers, photoAttributes] = await Promise.all([
    loadSchemaOrEmpty(connectionId),
    clicked === undefined ? type.base : containerAt(connectionId, clicked),
    hasPassword ? api.passwordMethods({ connectionId }) : [],
    entryKind(type.classes) === 'person' ? api.photoAttributes({ connectionId }) : [],
  ]);
  const { ruleFor } = classRules(schema, type.classes);
  const photoAttribute = photoAttributes.find(({ name }) => ruleFor(name))?.name;
  await showDialog(() => (
    <TypedEntryDialog {...{ connectionId, schema, type, offers, photoAttribute }} initialParent={parent} />
  ));
}

import './entry-types.css';
import { Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { checkedType } from '../../shared/entry-types/type-checks.ts';
import { typeFilter } from '../../shared/entry-types/type-filter.ts';
import { shortType, typeFromEntry } from '../../shared/entry-types/type-from-classes.ts';
import { fieldOf } from '../../shared/entry-types/type-values.ts';
import { usualField } from '../../shared/entry-types/usual-fields.ts';
import { isClassAttribute, splitNames } from '../../shared/ldap/attribute-description.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { classRules } from '../../shared/schema/class-rules.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { api } from '../app/client.ts';
import { ParentField } from '../changes/parent-field.tsx';
import { loadEntry } from '../entry/entry-store.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { baseOf } from '../search/search-store.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Choice, TextField } from '../ui/fields.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { completingWord, PickField, SuggestField } from '../ui/suggest-input.tsx';
import { FieldRows, RelationRows } from './type-rows.tsx';
import { showType, typesOf } from './type-store.ts';

/** What a server would object to in the entries of this type. */
function schemaWarnings(schema: Schema, type: EntryType): string[] {
  if (schema.definitions.length === 0) return [];
  const { faults, attributes, allowsAll, ruleFor } = classRules(schema, type.classes);
  const held = [...type.fields, ...type.relations.filter(({ holder }) => holder === 'this')].map(
    ({ attribute }) => attribute,
  );
  const isCovered = (name: string): boolean =>
    isClassAttribute(name) || held.some((each) => schema.attributeKey(each) === schema.attributeKey(name));
  return [
    ...faults,
    ...attributes
      .filter(({ name, required }) => required && !isCovered(name))
      .map(({ name }) => `The classes require ${name}, which no field has.`),
    ...held
      .filter((name) => name && !allowsAll && !ruleFor(name))
      .map((name) => `No class of this type allows ${name}.`),
  ];
}

function ClassesField(props: {
  schema: Schema;
  value: string;
  autoFocus?: boolean;
  onChange(text: string): void;
}): ReactElement {
  const { schema, ...field } = props;
  return (
    <SuggestField
      label="Classes"
      placeholder="With spaces between them"
      complete={completingWord(namesOfKind(schema, 'objectClasses'))}
      {...field}
    />
  );
}

interface Props {
  connectionId: string;
  schema: Schema;
  initial: EntryType;
  replaces?: EntryType;
}

function TypeEditor({ connectionId, schema, initial, replaces }: Props): ReactElement {
  const [draft, setDraft] = useState(initial);
  const [classText, setClassText] = useState(initial.classes.join(' '));
  const type = { ...draft, classes: splitNames(classText) };
  const set = (change: Partial<EntryType>): void => setDraft({ ...draft, ...change });
  const typeNames = [...typesOf(connectionId).map(({ name }) => name), ...(replaces || !type.name ? [] : [type.name])];
  const addable = classRules(schema, type.classes).attributes.filter(
    ({ name }) =>
      !fieldOf(type, name) && !isClassAttribute(name) && !isPasswordAttribute(name) && !schema.isServerKept(name),
  );

  // A new type may be related to itself, under a name that is still being typed.
  const rename = (name: string): void => {
    const isOwn = (other: string): boolean =>
      other === type.name && !typesOf(connectionId).some((each) => each.name === other);
    set({ name, relations: type.relations.map((each) => (isOwn(each.type) ? { ...each, type: name } : each)) });
  };

  const save = async (): Promise<void> => {
    const saved = checkedType(type);
    await api.saveEntryType({ connectionId, type: saved, replaces });
    showType(connectionId, saved.name);
  };

  return (
    <Dialog
      title={replaces ? `Edit the type ${replaces.name}` : 'New entry type'}
      isWide
      submit={{ label: 'Save', run: save }}
    >
      <div className="type-form type-editor">
        <TextField label="Name" autoFocus value={type.name} onChange={rename} />
        <TextField label="Plural" value={type.plural} onChange={(plural) => set({ plural })} />
        <ClassesField schema={schema} value={classText} onChange={setClassText} />
        <TextField
          label="Filter"
          placeholder={formatFilter(typeFilter({ classes: type.classes }))}
          value={type.filter ?? ''}
          onChange={(filter) => set({ filter: filter || undefined })}
        />
        <div className="stack">
          <ParentField connectionId={connectionId} label="Base" value={type.base} onChange={(base) => set({ base })} />
        </div>
        <TextField
          label="The list starts at"
          placeholder="The base"
          value={type.listBase ?? ''}
          onChange={(listBase) => set({ listBase: listBase || undefined })}
        />
      </div>
      <h2>Fields</h2>
      <FieldRows rows={type.fields} onChange={(fields) => set({ fields })} />
      <p className="small quiet">
        A pattern is a regular expression for the whole value. A default is a text such as{' '}
        <code>{'{givenName} {sn}'}</code>, or <code>next free from 10000</code>.
      </p>
      <div className="columns type-options">
        <PickField
          label="Add a field"
          suggestions={addable.map(({ name, required }) => ({ text: name, note: required ? 'required' : undefined }))}
          onPick={(name) => !fieldOf(type, name) && set({ fields: [...type.fields, usualField(name)] })}
        />
        <Choice
          label="Naming attribute"
          options={[...new Set([...type.fields.map(({ attribute }) => attribute), type.namingAttribute])]}
          value={type.namingAttribute}
          onChange={(namingAttribute) => set({ namingAttribute })}
        />
        <Checkbox checked={!!type.hasPassword} onChange={(hasPassword) => set({ hasPassword })}>
          Ask for a password
        </Checkbox>
      </div>
      <div className="line">
        <h2 className="grow">Relations</h2>
        <Button
          icon={Plus}
          onPress={() =>
            set({
              relations: [
                ...type.relations,
                { label: '', type: typeNames[0] ?? type.name, holder: 'this', attribute: '' },
              ],
            })
          }
        >
          Add a relation
        </Button>
      </div>
      {type.relations.length > 0 && (
        <RelationRows
          rows={type.relations}
          typeNames={typeNames}
          attributes={namesOfKind(schema, 'attributeTypes')}
          onChange={(relations) => set({ relations })}
        />
      )}
      <Warnings texts={schemaWarnings(schema, type)} />
    </Dialog>
  );
}

/** `replaces` is the type that is being changed. Without it, this makes a new one. */
export async function editType(connectionId: string, initial: EntryType, replaces?: EntryType): Promise<void> {
  const schema = await loadSchemaOrEmpty(connectionId);
  await showDialog(() => (
    <TypeEditor connectionId={connectionId} schema={schema} initial={initial} replaces={replaces} />
  ));
}

export async function makeTypeFromEntry(connectionId: string, dn: string): Promise<void> {
  const { schema, staged } = await loadEntry(connectionId, dn);
  await editType(connectionId, typeFromEntry(schema, staged));
}

function ClassesDialog(props: { schema: Schema; initial: string; onChoose(classes: string[]): void }): ReactElement {
  const [text, setText] = useState(props.initial);
  const classes = splitNames(text);
  return (
    <Dialog
      title="New entry type"
      submit={{ label: 'Continue', isDisabled: classes.length === 0, run: () => props.onChoose(classes) }}
    >
      <ClassesField schema={props.schema} autoFocus value={text} onChange={setText} />
      <p className="small quiet">One structural class, and any auxiliary ones. Their attributes become the fields.</p>
    </Dialog>
  );
}

export async function makeTypeFromClasses(connectionId: string, initial: string[]): Promise<void> {
  const schema = await loadSchemaOrEmpty(connectionId);
  const type = await showDialog<EntryType>((close) => (
    <ClassesDialog
      schema={schema}
      initial={initial.join(' ')}
      onChoose={(classes) => close(shortType(schema, classes, baseOf(connectionId) ?? ''))}
    />
  ));
  if (type) await editType(connectionId, type);
}

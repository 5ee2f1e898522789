import { X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { childDn } from '../../shared/ldap/dn.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { inputError } from '../../shared/problem.ts';
import { classRules, classType } from '../../shared/schema/class-rules.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { api } from '../app/client.ts';
import { openEntry } from '../app/workspace-store.ts';
import { allowedAttributes } from '../entry/add-attribute-dialog.tsx';
import type { EntryModel } from '../entry/entry-store.ts';
import { emptyValue, type FormValue, ValueFields } from '../entry/value-fields.tsx';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Choice } from '../ui/fields.tsx';
import { PickField } from '../ui/suggest-input.tsx';
import { initialForm, layOutForm } from './new-entry-form.ts';
import { ParentField } from './parent-field.tsx';

const BLANK = [emptyValue()];

interface Props {
  connectionId: string;
  schema: Schema;
  initialParent: string;
  model?: Entry;
}

function NewEntryDialog({ connectionId, schema, initialParent, model }: Props): ReactElement {
  const [form, setForm] = useState(() => initialForm(schema, model));
  const [parent, setParent] = useState(initialParent);
  const { classes, required, fields, naming, rdn, attributes } = layOutForm(schema, form);
  const setValues = (description: string, values: FormValue[]): void =>
    setForm({ ...form, values: new Map([...form.values, [description, values]]) });
  const typeOf = (name: string): string | undefined => {
    const definition = schema.find('objectClasses', name);
    return definition && classType(definition);
  };
  const optional = allowedAttributes({ schema, rules: classRules(schema, classes), staged: { dn: '', attributes } });

  const stage = async (): Promise<void> => {
    if (!rdn)
      throw inputError(
        'The entry has no name.',
        naming ? `Give ${naming} a value.` : 'Choose a class, or add an attribute.',
      );
    openEntry(connectionId, await api.stageNewEntry({ connectionId, rdn, parent, attributes }));
  };

  return (
    <Dialog title="New entry" submit={{ label: 'Stage', run: stage, isDisabled: classes.length === 0 }}>
      <ParentField connectionId={connectionId} value={parent} onChange={setParent} />
      <PickField
        label="Add a class"
        autoFocus={!model}
        suggestions={namesOfKind(schema, 'objectClasses')
          .filter(({ text }) => !classes.includes(text))
          .map(({ text }) => ({ text, note: typeOf(text) }))}
        onPick={(name) => setForm({ ...form, classes: [...form.classes, name] })}
      />
      {classes.length > 0 && (
        <ul className="chips" aria-label="Classes">
          {classes.map((name) => {
            const others = form.classes.filter((each) => each.toLowerCase() !== name.toLowerCase());
            return (
              <li key={name} className="chip">
                {name}
                {others.length < form.classes.length && (
                  <button
                    type="button"
                    className="chip-action"
                    aria-label={`Remove class ${name}`}
                    onClick={() => setForm({ ...form, classes: others })}
                  >
                    <X />
                  </button>
                )}
              </li>
            );
          })}
        </ul>
      )}
      {fields.map((description) => (
        <ValueFields
          key={description}
          schema={schema}
          description={description}
          label={required.includes(description) ? `${description} *` : description}
          values={form.values.get(description) ?? BLANK}
          onChange={(values) => setValues(description, values)}
        />
      ))}
      {classes.length > 0 && (
        <div className="columns">
          <PickField
            label="Add an attribute"
            suggestions={optional.filter(({ text }) => !fields.includes(text) && text !== 'objectClass')}
            onPick={(name) => setValues(name, form.values.get(name) ?? [emptyValue()])}
          />
          {naming && (
            <Choice
              label="Naming attribute"
              options={fields}
              value={naming}
              onChange={(name) => setForm({ ...form, naming: name })}
            />
          )}
        </div>
      )}
      {rdn && (
        <output className="source mono" aria-label="New DN">
          {childDn(rdn, parent.trim())}
        </output>
      )}
    </Dialog>
  );
}

export async function askForNewEntry(connectionId: string, parent: string, like?: EntryModel): Promise<void> {
  // A new entry is governed by its parent's schema.
  const above = await api.readEntry({ connectionId, dn: parent, fresh: false }).catch(() => undefined);
  const schema = await loadSchemaOrEmpty(connectionId, above?.schemaDn);
  await showDialog(() => (
    <NewEntryDialog connectionId={connectionId} schema={schema} initialParent={parent} model={like?.staged} />
  ));
}

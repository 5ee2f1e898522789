import { type ReactElement, useState } from 'react';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { findValues } from '../../shared/schema/attribute-values.ts';
import { classRules, classType } from '../../shared/schema/class-rules.ts';
import { definitionName } from '../../shared/schema/definition.ts';
import { byName } from '../../shared/schema/hierarchy.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { completingWord, SuggestField } from '../ui/suggest-input.tsx';
import { type EntryModel, stage } from './entry-store.ts';

function AddClassDialog({ entry }: { entry: EntryModel }): ReactElement {
  const { schema, rules, staged } = entry;
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  // Auxiliary classes first: they are what can be added to an entry that exists.
  const suggestions = schema
    .ofKind('objectClasses')
    .filter((definition) => !rules.classes.includes(definition))
    .sort((a, b) => Number(classType(b) === 'auxiliary') - Number(classType(a) === 'auxiliary') || byName(a, b))
    .map((definition) => ({ text: definitionName(definition), note: classType(definition) }));
  const needed = classRules(schema, [name]).attributes.filter(
    (rule) => rule.required && findValues(schema, staged, rule.name).length === 0,
  );
  const add = (): Promise<void> => stage(entry, { kind: 'add', description: 'objectClass', values: [toBytes(name)] });
  return (
    <Dialog title="Add an object class" submit={{ label: 'Stage', run: add, isDisabled: !name }}>
      <SuggestField
        label="Class"
        autoFocus
        placeholder="Type, or press ↓ for the list"
        value={typed}
        onChange={setTyped}
        complete={completingWord(suggestions)}
      />
      {needed.length > 0 && (
        <p className="quiet">
          It also requires {needed.map((rule) => rule.name).join(', ')}. The entry gets a row for each.
        </p>
      )}
    </Dialog>
  );
}

export const askForClass = (entry: EntryModel): Promise<void> => showDialog(() => <AddClassDialog entry={entry} />);

import './entry-types.css';
import { Copy, Download, Ellipsis, FileCode, Pencil, Plus, Shapes, Table2, Trash2, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import type { EntryType } from '../../shared/entry-types/entry-type.ts';
import { api } from '../app/client.ts';
import { askForTypedEntry } from '../app/dialogs.ts';
import { showSaved } from '../app/files.ts';
import { useConnection } from '../connections/connection-store.ts';
import { askForModel } from '../models/model-commands.ts';
import { Button } from '../ui/button.tsx';
import { confirm } from '../ui/dialog.tsx';
import { MenuButton, type MenuGroups } from '../ui/menu.tsx';
import { Pending, Placeholder } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { attempt } from '../ui/toasts.tsx';
import { iconOf, importTypes, listAll } from './type-commands.ts';
import { TypeDetails } from './type-details.tsx';
import { editType, makeTypeFromClasses } from './type-editor.tsx';
import { showType, useEntryTypes, useShownType } from './type-store.ts';

async function deleteType(connectionId: string, name: string): Promise<void> {
  const body = 'Its entries stay as they are. If it took the place of a built-in type, that one comes back.';
  if (await confirm({ title: `Delete the type ${name}?`, body, yes: 'Delete', isDanger: true }))
    await api.deleteEntryType({ connectionId, name });
}

const exportTypes = async (types: EntryType[]): Promise<void> => showSaved(await api.exportEntryTypes({ types }));

/** A model has a relation only if it also has the type at the other end. */
const withRelated = (type: EntryType, all: EntryType[]): EntryType[] => [
  type,
  ...all.filter((other) => other !== type && type.relations.some((relation) => relation.type === other.name)),
];

export function TypesTab(): ReactElement {
  const { id, profile } = useConnection();
  const { value, problem, reload } = useEntryTypes(id);
  const shownName = useShownType((all) => all[id]);
  if (!value) return <Pending problem={problem} retry={() => reload()} />;
  const { types, ownNames, notices } = value;
  const type = types.find(({ name }) => name === shownName) ?? types[0];
  const own = types.filter(({ name }) => ownNames.includes(name));

  const moreFor = (one: EntryType): MenuGroups => [
    [
      {
        label: 'Copy…',
        icon: Copy,
        run: () => editType(id, { ...one, name: `${one.name} copy`, plural: `${one.plural} copy` }),
      },
      { label: 'Export…', icon: Download, run: () => exportTypes([one]) },
      ...(own.length > 1 ? [{ label: 'Export all of yours…', icon: Download, run: () => exportTypes(own) }] : []),
    ],
    own.includes(one) ? [{ label: 'Delete…', icon: Trash2, run: () => deleteType(id, one.name) }] : [],
  ];

  return (
    <>
      <div className="toolbar wrap types-heading">
        <h1 className="grow">Entry types</h1>
        <Button icon={Plus} onPress={() => void attempt(() => makeTypeFromClasses(id, []))}>
          New type
        </Button>
        <Button icon={Upload} onPress={() => void attempt(() => importTypes(id))}>
          Import
        </Button>
      </div>
      <div className="notices">
        <Warnings texts={notices} />
      </div>
      {type ? (
        <div className="types-frame">
          <div className="types-view">
            <ListBox
              className="menu type-list"
              aria-label="Entry types"
              selectionMode="single"
              selectionBehavior="replace"
              disallowEmptySelection
              selectedKeys={[type.name]}
              onSelectionChange={(keys) => showType(id, `${[...keys][0]}`)}
            >
              {types.map((each) => {
                const Icon = iconOf(each);
                return (
                  <ListBoxItem key={each.name} id={each.name} textValue={each.name} className="menu-item">
                    <Icon />
                    <span className="grow clip">{each.name}</span>
                  </ListBoxItem>
                );
              })}
            </ListBox>
            <section className="scroll stack type-details" aria-label={type.name}>
              <div className="line">
                <h2 className="clip">{type.name}</h2>
                <span className="chip">{own.includes(type) ? 'Yours' : 'Built in'}</span>
                <span className="grow" />
                <Button icon={Pencil} onPress={() => void attempt(() => editType(id, type, type))}>
                  Edit
                </Button>
                <MenuButton label="Type" groups={() => moreFor(type)}>
                  <Button icon={Ellipsis} aria-label="Type actions" />
                </MenuButton>
              </div>
              <div className="line wrap">
                {!profile.isReadOnly && (
                  <Button icon={Plus} tone="primary" onPress={() => void attempt(() => askForTypedEntry(id, type))}>
                    New {type.name}
                  </Button>
                )}
                <Button icon={Table2} onPress={() => void attempt(() => listAll(id, type))}>
                  All {type.plural}
                </Button>
                <Button
                  icon={FileCode}
                  onPress={() => void attempt(() => askForModel(id, { types: withRelated(type, types) }))}
                >
                  Generate TypeScript model
                </Button>
              </div>
              <TypeDetails type={type} />
            </section>
          </div>
        </div>
      ) : (
        <Placeholder icon={Shapes}>
          No built-in type fits this schema. Make one from classes or from an entry, or import one.
        </Placeholder>
      )}
    </>
  );
}

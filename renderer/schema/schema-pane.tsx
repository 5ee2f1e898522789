import './schema.css';
import { Ellipsis, Network, SearchX, TriangleAlert } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { type Definition, definitionName, SCHEMA_KINDS, type SchemaKind } from '../../shared/schema/definition.ts';
import { byName } from '../../shared/schema/hierarchy.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { formatCount } from '../../shared/wording.ts';
import { menuEntries } from '../app/commands.tsx';
import { activePlace, openPlace, placeKey, updateWorkspace, useWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { typeCommands } from '../entry-types/type-commands.ts';
import { modelCommands } from '../models/model-commands.ts';
import { IconButton } from '../ui/button.tsx';
import { Choice, containsText, FindInput } from '../ui/fields.tsx';
import { MenuButton } from '../ui/menu.tsx';
import { Pending, Placeholder } from '../ui/notice.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { classActions, showClassMenu } from './class-actions.ts';
import { placeOf } from './definition-link.tsx';
import { KIND_LABELS } from './kind-labels.ts';
import { schemaCommands } from './schema-commands.ts';
import { useSchema } from './schema-store.ts';

type Selection = SchemaKind | 'all' | 'warnings';

const belongsTo = (definition: Definition, selection: Selection): boolean =>
  selection === 'warnings' ? definition.warnings.length > 0 : selection === 'all' || definition.kind === selection;

function selectionLabels(schema: Schema): Record<Selection, string> {
  const labels: [Selection, string][] = [
    ['all', 'All kinds'],
    ...SCHEMA_KINDS.map((kind): [Selection, string] => [kind, KIND_LABELS[kind].many]),
    ['warnings', 'With warnings'],
  ];
  const count = (selection: Selection): string =>
    formatCount(schema.definitions.filter((each) => belongsTo(each, selection)).length);
  return Object.fromEntries(
    labels.map(([selection, label]) => [selection, `${label} (${count(selection)})`]),
  ) as Record<Selection, string>;
}

/** Those whose name holds the text come before those whose OID or description does. */
function found(sorted: Definition[], selection: Selection, text: string): Definition[] {
  const candidates = sorted.filter((each) => belongsTo(each, selection));
  const isNamed = ({ names }: Definition): boolean => names.some((name) => containsText(name, text));
  if (text.trim() === '') return candidates;
  const described = candidates.filter(
    (each) => !isNamed(each) && containsText(`${each.oid} ${each.description ?? ''}`, text),
  );
  return [...candidates.filter(isNamed), ...described];
}

function DefinitionList({ schema }: { schema: Schema }): ReactElement {
  const { id } = useConnection();
  const place = useWorkspace(id, activePlace);
  const [selection, setSelection] = useState<Selection>('objectClasses');
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const sorted = useMemo(() => schema.definitions.toSorted(byName), [schema]);
  const shown = useMemo(() => found(sorted, selection, text), [sorted, selection, text]);
  const open = (index: number, keep = false): void => {
    const definition = shown[index];
    setActive(index);
    if (definition) openPlace(id, placeOf(schema, definition), keep);
  };
  return (
    <>
      <div className="toolbar schema-tools">
        <div className="grow">
          <Choice label="Kind" isCompact options={selectionLabels(schema)} value={selection} onChange={setSelection} />
        </div>
        <IconButton
          icon={Network}
          label="Class hierarchy"
          onPress={schemaCommands.hierarchy.bind({ connectionId: id })}
        />
        <MenuButton
          label="Schema"
          groups={() => [
            menuEntries([...Object.values(schemaCommands), typeCommands.fromClasses, modelCommands.generate], {
              connectionId: id,
            }),
          ]}
        >
          <IconButton icon={Ellipsis} label="Schema actions" />
        </MenuButton>
      </div>
      <div className="toolbar">
        <FindInput label="Find in schema" value={text} onChange={setText} />
      </div>
      {shown.length === 0 ? (
        <Placeholder icon={SearchX}>
          {text ? 'No definition of this kind matches.' : 'The schema has none of these.'}
        </Placeholder>
      ) : (
        <VirtualList
          key={`${selection} ${text}`}
          role="listbox"
          aria-label="Definitions"
          total={shown.length}
          rowHeight={25}
          active={active}
          onActiveChange={setActive}
          onKeyDown={({ key, shiftKey }) => key === 'Enter' && open(active, shiftKey)}
          onRowMenu={(index, left, top) => showClassMenu(classActions(id, schema, shown[index]), left, top)}
        >
          {(index, props) => {
            const definition = shown[index] as Definition;
            const isOpen = !!place && placeKey(place) === placeKey(placeOf(schema, definition));
            return (
              // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list has the focus and the keys
              <div
                {...props}
                role="option"
                aria-selected={isOpen}
                onClick={() => open(index)}
                onDoubleClick={() => open(index, true)}
              >
                <span className="grow clip">{definitionName(definition)}</span>
                {definition.warnings.length > 0 && (
                  <TriangleAlert aria-label="Has a warning" role="img" aria-hidden={false} />
                )}
                {definition.kind !== selection && (
                  <span className="small quiet">{KIND_LABELS[definition.kind].one}</span>
                )}
              </div>
            );
          }}
        </VirtualList>
      )}
    </>
  );
}

export function SchemaPane(): ReactElement {
  const { id, schemaDns } = useConnection();
  const schemaDn = useWorkspace(id, (workspace) => workspace.schemaDn) ?? schemaDns[0] ?? '';
  const { value: schema, problem, reload } = useSchema(id, schemaDn);
  return (
    <>
      {schemaDns.length > 1 && (
        <div className="toolbar schema-tools">
          <div className="grow">
            <Choice
              label="Subschema"
              isCompact
              options={schemaDns}
              value={schemaDn}
              onChange={(dn) => updateWorkspace(id, { schemaDn: dn })}
            />
          </div>
        </div>
      )}
      {schema && !problem ? <DefinitionList schema={schema} /> : <Pending problem={problem} retry={() => reload()} />}
    </>
  );
}

import { type KeyboardEvent, type ReactElement, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { classType } from '../../shared/schema/class-rules.ts';
import { type Definition, definitionName } from '../../shared/schema/definition.ts';
import { type ClassHierarchy, classHierarchy } from '../../shared/schema/hierarchy.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { useConnection } from '../connections/connection-store.ts';
import { TREE_ROW_HEIGHT, Twisty, treeIndent } from '../tree/tree-view.tsx';
import { containsText, FindInput } from '../ui/fields.tsx';
import { VirtualList, type VirtualListHandle } from '../ui/virtual-list.tsx';
import { classActions, showClassMenu } from './class-actions.ts';

interface ClassRow {
  definition: Definition;
  depth: number;
  expanded?: boolean;
}

function visibleRows(hierarchy: ClassHierarchy, collapsed: ReadonlySet<Definition>, text: string): ClassRow[] {
  const rowsOf = (definition: Definition, depth: number): ClassRow[] => {
    const below = hierarchy.subclassesOf(definition).flatMap((subclass) => rowsOf(subclass, depth + 1));
    if (below.length === 0) return containsText(definitionName(definition), text) ? [{ definition, depth }] : [];
    const expanded = text !== '' || !collapsed.has(definition);
    return [{ definition, depth, expanded }, ...(expanded ? below : [])];
  };
  return hierarchy.roots.flatMap((root) => rowsOf(root, 0));
}

interface Props {
  schema: Schema;
  selected?: Definition;
  onSelect(definition: Definition): void;
}

export function ClassTree({ schema, selected, onSelect }: Props): ReactElement {
  const { id } = useConnection();
  const hierarchy = useMemo(() => classHierarchy(schema), [schema]);
  const [collapsed, setCollapsed] = useState<ReadonlySet<Definition>>(new Set());
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const list = useRef<VirtualListHandle>(null);
  const rows = useMemo(() => visibleRows(hierarchy, collapsed, text), [hierarchy, collapsed, text]);

  const follow = useEffectEvent((definition: Definition | undefined) => {
    const index = rows.findIndex((row) => row.definition === definition);
    if (index < 0 || rows[active]?.definition === definition) return;
    setActive(index);
    list.current?.show(index, true);
  });
  useEffect(() => follow(selected), [selected]);

  const toggle = ({ definition, expanded }: ClassRow): void =>
    setCollapsed(new Set(expanded ? [...collapsed, definition] : [...collapsed].filter((each) => each !== definition)));
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const row = rows[active];
    if (row && key === 'Enter') onSelect(row.definition);
    if (row && key === (row.expanded ? 'ArrowLeft' : 'ArrowRight')) toggle(row);
  };

  return (
    <div className="pane class-tree">
      <div className="toolbar">
        <FindInput label="Find a class" value={text} onChange={setText} />
      </div>
      <VirtualList
        ref={list}
        role="tree"
        aria-label="Classes"
        total={rows.length}
        rowHeight={TREE_ROW_HEIGHT}
        active={active}
        onActiveChange={setActive}
        onKeyDown={onKeyDown}
        onRowMenu={(index, left, top) => showClassMenu(classActions(id, schema, rows[index]?.definition), left, top)}
      >
        {(index, props) => {
          const row = rows[index] as ClassRow;
          const type = classType(row.definition);
          return (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list has the focus and the keys
            <div
              {...props}
              role="treeitem"
              aria-level={row.depth + 1}
              aria-expanded={row.expanded}
              aria-selected={row.definition === selected}
              style={{ ...props.style, paddingLeft: treeIndent(row.depth) }}
              onClick={() => {
                setActive(index);
                onSelect(row.definition);
              }}
            >
              <Twisty expanded={row.expanded} onToggle={() => toggle(row)} />
              <span className="grow clip">{definitionName(row.definition)}</span>
              {type !== 'structural' && <span className="small quiet">{type}</span>}
            </div>
          );
        }}
      </VirtualList>
    </div>
  );
}

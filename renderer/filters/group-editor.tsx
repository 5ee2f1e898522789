import { Plus, X } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import { type GroupRow, MATCHES, newCondition, newGroup, type Row } from '../../shared/filters/filter-rows.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Choice } from '../ui/fields.tsx';
import { ConditionEditor, type RowProps } from './condition-editor.tsx';

/** The outermost group has no number, and cannot be removed. */
export function GroupEditor({
  schema,
  row: group,
  number,
  focusId,
  onChange,
  onRemove,
}: RowProps<GroupRow>): ReactElement {
  const adding = useRef<HTMLDivElement>(null);
  const add = (wrap: (condition: Row) => Row): void => {
    const condition = newCondition();
    onChange({ ...group, rows: [...group.rows, wrap(condition)] }, condition.id);
  };
  const remove = (row: Row): void => {
    const rows = group.rows.filter((each) => each !== row);
    adding.current?.querySelector('button')?.focus();
    // A group of nothing is a filter too, but not one that anybody means.
    if (rows.length === 0 && onRemove) onRemove();
    else onChange({ ...group, rows: rows.length > 0 ? rows : [newCondition()] });
  };
  return (
    <fieldset className="filter-group" aria-label={number ? `Group ${number}` : 'Conditions'}>
      <div className="line">
        <Choice
          label="Match"
          isCompact
          options={MATCHES}
          value={group.match}
          onChange={(match) => onChange({ ...group, match })}
        />
        <span className="grow" />
        {onRemove && <IconButton icon={X} label={`Remove group ${number}`} onPress={onRemove} />}
      </div>
      <div className="filter-rows">
        {group.rows.map((row, index) => {
          const props = {
            schema,
            focusId,
            number: number ? `${number}.${index + 1}` : `${index + 1}`,
            onChange: (changed: Row, focus?: number) =>
              onChange({ ...group, rows: group.rows.map((each) => (each === row ? changed : each)) }, focus),
            onRemove: () => remove(row),
          };
          return 'rows' in row ? (
            <GroupEditor key={row.id} row={row} {...props} />
          ) : (
            <ConditionEditor key={row.id} row={row} {...props} />
          );
        })}
        <div ref={adding} className="line filter-adding">
          <Button icon={Plus} onPress={() => add((condition) => condition)}>
            Add condition
          </Button>
          <Button
            icon={Plus}
            onPress={() => add((condition) => newGroup(group.match === 'all' ? 'any' : 'all', [condition]))}
          >
            Add group
          </Button>
        </div>
      </div>
    </fieldset>
  );
}

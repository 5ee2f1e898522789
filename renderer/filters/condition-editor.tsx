import { X } from 'lucide-react';
import { type ReactElement, useId } from 'react';
import { type ConditionRow, isBlank, lackOf, TESTS, type Test } from '../../shared/filters/filter-rows.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { NAMED_RULES } from '../../shared/ldap/filter.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import { offeredFlags } from '../../shared/values/flags.ts';
import { specialChoices } from '../../shared/values/special-values.ts';
import { valueKind } from '../../shared/values/value-kind.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { IconButton } from '../ui/button.tsx';
import { Checkbox, Choice } from '../ui/fields.tsx';
import { type Completion, matching, SuggestInput, type Suggestion } from '../ui/suggest-input.tsx';

export interface RowProps<Kind> {
  schema: Schema;
  row: Kind;
  /** Like `2.1`. */
  number: string;
  /** The row that takes the focus when it appears. */
  focusId?: number;
  onChange(row: Kind, focusId?: number): void;
  onRemove?(): void;
}

const NOT = '!';

/** The named rules only where the server has them, or the filter does. */
function operatorsFor(schema: Schema, current: Test): Record<string, string> {
  const named: Record<string, string | undefined> = NAMED_RULES;
  const isOffered = (test: string): boolean =>
    !named[test] || test === current || schema.isActiveDirectory || !!schema.find('matchingRules', named[test]);
  return Object.fromEntries(
    Object.entries(TESTS)
      .filter(([test]) => isOffered(test))
      .flatMap(([test, [words, negated]]) => [
        [test, words],
        [NOT + test, negated],
      ]),
  );
}

function valueSuggestions(schema: Schema, { attribute, test, value }: ConditionRow): Suggestion[] {
  const kind = valueKind(schema, attribute);
  if (test === '=' && isClassAttribute(attribute)) return namesOfKind(schema, 'objectClasses');
  if (test === '=' && kind === 'boolean') return [{ text: 'TRUE' }, { text: 'FALSE' }];
  // Tab must not complete a number to a longer one.
  if (value !== '') return [];
  if ((test === 'allBits' || test === 'anyBit') && (kind === 'account-flags' || kind === 'group-flags'))
    return offeredFlags(kind, 0).map(({ bit, label }) => ({ text: `${bit}`, note: label }));
  return test === '=' ? specialChoices(attribute).map(([text, note]) => ({ text, note })) : [];
}

function valuePlaceholder(schema: Schema, { attribute, test, isEscaped }: ConditionRow): string {
  if (isEscaped) return 'The empty value';
  if (test === 'pattern') return 'Like a*b*c';
  if (schema.holdsDns(attribute)) return 'A DN';
  return valueKind(schema, attribute) === 'time' ? 'Like 20260131120000.0Z' : 'Value';
}

const completingAll =
  (candidates: () => Suggestion[]) =>
  (text: string): Completion => ({ from: 0, to: text.length, suggestions: matching(candidates(), text) });

export function ConditionEditor(props: RowProps<ConditionRow>): ReactElement {
  const { schema, row, number, focusId, onChange, onRemove } = props;
  const hintId = useId();
  const change = (part: Partial<ConditionRow>): void => onChange({ ...row, ...part });
  const lack = isBlank(row) ? undefined : lackOf(row);
  const hasBytes = row.isEscaped && row.value !== '' && row.test !== 'present';
  const hint = lack ? `Left out until it has ${lack}.` : hasBytes && 'In this value, \\ and two hex digits are a byte.';
  const describedBy = hint ? hintId : undefined;
  return (
    <fieldset className="filter-condition" aria-label={`Condition ${number}`}>
      <SuggestInput
        aria-label="Attribute"
        aria-describedby={describedBy}
        placeholder={row.test === 'rule' ? 'Any attribute' : 'Attribute'}
        autoFocus={row.id === focusId}
        value={row.attribute}
        onChange={(attribute) => change({ attribute })}
        complete={completingAll(() => namesOfKind(schema, 'attributeTypes'))}
      />
      <Choice
        label="Operator"
        isCompact
        options={operatorsFor(schema, row.test)}
        value={(row.isNegated ? NOT : '') + row.test}
        onChange={(key) => change({ test: key.replace(NOT, '') as Test, isNegated: key.startsWith(NOT) })}
      />
      {row.test === 'present' ? (
        <span />
      ) : (
        <SuggestInput
          aria-label="Value"
          aria-describedby={describedBy}
          placeholder={valuePlaceholder(schema, row)}
          value={row.value}
          onChange={(value) => change({ value, isEscaped: row.isEscaped && value !== '' && row.value !== '' })}
          complete={completingAll(() => valueSuggestions(schema, row))}
        />
      )}
      <IconButton icon={X} label={`Remove condition ${number}`} onPress={onRemove} />
      {row.test === 'rule' && (
        <div className="line filter-condition-more">
          <SuggestInput
            aria-label="Matching rule"
            placeholder="Matching rule; else the attribute's own"
            value={row.rule}
            onChange={(rule) => change({ rule })}
            complete={completingAll(() => namesOfKind(schema, 'matchingRules'))}
          />
          <Checkbox checked={row.dnAttributes} onChange={(dnAttributes) => change({ dnAttributes })}>
            Also in the DN
          </Checkbox>
        </div>
      )}
      {hint && (
        <p id={hintId} className={`small filter-condition-more ${lack ? 'caution' : 'quiet'}`}>
          {hint}
        </p>
      )}
    </fieldset>
  );
}

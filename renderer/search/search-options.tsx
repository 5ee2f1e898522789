import { SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import { Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { CONDITIONS } from '../../shared/ldap/search-input.ts';
import { useConnection } from '../connections/connection-store.ts';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { Button } from '../ui/button.tsx';
import { Choice, TextField } from '../ui/fields.tsx';
import { completingWord, SuggestField } from '../ui/suggest-input.tsx';
import { DEFAULT_OPTIONS, useSearchForm } from './search-store.ts';
import { quickAttribute } from './submit-search.ts';

export const SCOPE_LABELS = {
  sub: 'Whole subtree',
  one: 'One level',
  base: 'Base entry only',
  children: 'Subtree without the base',
};
const ALIAS_LABELS = { never: 'Never', find: 'To find the base', search: 'Below the base', always: 'Always' };

/** How plain text is searched for. In the top bar, or among the options where the window is narrow. */
export function QuickChoices({ isCompact }: { isCompact?: boolean }): ReactElement {
  const { id, profile } = useConnection();
  const form = useSearchForm();
  return (
    <>
      <Choice
        label="Attribute"
        isCompact={isCompact}
        options={profile.searchAttributes}
        value={quickAttribute(id, form)}
        onChange={(attribute) => useSearchForm.setState({ attribute })}
      />
      <Choice
        label="Condition"
        isCompact={isCompact}
        options={CONDITIONS}
        value={form.condition}
        onChange={(condition) => useSearchForm.setState({ condition })}
      />
    </>
  );
}

export function SearchOptions(): ReactElement {
  const form = useSearchForm();
  const schema = useSchemaOrEmpty(useConnection().id);
  const { setState } = useSearchForm;
  const changed = Object.entries(DEFAULT_OPTIONS).filter(
    ([name, value]) => form[name as keyof typeof DEFAULT_OPTIONS] !== value,
  );
  return (
    <DialogTrigger>
      <Button icon={SlidersHorizontal}>
        <span className="unseen">Search options</span>
        {changed.length > 0 && <span className="chip">{changed.length}</span>}
      </Button>
      <Popover className="popover" placement="bottom end" offset={4}>
        <Dialog className="popover-form stack" aria-label="Search options">
          <div className="columns quick-options">
            <QuickChoices />
          </div>
          <div className="columns">
            <Choice label="Scope" options={SCOPE_LABELS} value={form.scope} onChange={(scope) => setState({ scope })} />
            <Choice
              label="Follow aliases"
              options={ALIAS_LABELS}
              value={form.aliases}
              onChange={(aliases) => setState({ aliases })}
            />
          </div>
          <SuggestField
            label="Attributes"
            placeholder="A usual few. * is all, + the operational ones"
            value={form.attributes}
            onChange={(attributes) => setState({ attributes })}
            complete={(text, caret) => completingWord(namesOfKind(schema, 'attributeTypes'))(text, caret)}
          />
          <div className="columns">
            <TextField
              label="Size limit"
              inputMode="numeric"
              placeholder="None"
              value={form.sizeLimit}
              onChange={(sizeLimit) => setState({ sizeLimit })}
            />
            <TextField
              label="Time limit in seconds"
              inputMode="numeric"
              placeholder="None"
              value={form.timeLimit}
              onChange={(timeLimit) => setState({ timeLimit })}
            />
          </div>
          <SuggestField
            label="Sort on the server"
            placeholder="Like sn, -uidNumber"
            value={form.sort}
            onChange={(sort) => setState({ sort })}
            complete={completingWord(namesOfKind(schema, 'attributeTypes'))}
          />
          <label className="field">
            <span className="field-label">Controls</span>
            <textarea
              className="input mono"
              rows={2}
              spellCheck={false}
              placeholder="One a line: [!]OID[=:text or =::base64]"
              value={form.controls}
              onChange={({ target }) => setState({ controls: target.value })}
            />
          </label>
          <div>
            <Button isDisabled={changed.length === 0} onPress={() => setState(DEFAULT_OPTIONS)}>
              Reset
            </Button>
          </div>
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

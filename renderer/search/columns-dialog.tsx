import { type ReactElement, useState } from 'react';
import { splitNames } from '../../shared/ldap/attribute-description.ts';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { namesOfKind } from '../schema/schema-suggestions.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { completingWord, SuggestField } from '../ui/suggest-input.tsx';
import { checkRequest, type Search, updateSearch } from './search-store.ts';

function ColumnsDialog({
  connectionId,
  viewId,
  search,
}: {
  connectionId: string;
  viewId: string;
  search: Search;
}): ReactElement {
  const [text, setText] = useState(search.request.attributes.join(', '));
  const schema = useSchemaOrEmpty(connectionId);
  const show = (): void => {
    const request = { ...search.request, attributes: splitNames(text) };
    checkRequest(request);
    const keepsOrder = request.attributes.includes(search.order.column ?? '');
    updateSearch(viewId, { request, order: keepsOrder ? search.order : { descending: false } });
  };
  return (
    <Dialog title="Columns" submit={{ label: 'Show', run: show }}>
      <SuggestField
        label="Attributes, in order"
        autoFocus
        value={text}
        onChange={setText}
        complete={completingWord(namesOfKind(schema, 'attributeTypes'))}
      />
      <p className="small quiet">
        * stands for all attributes and + for the operational ones. The search runs again to fetch them.
      </p>
    </Dialog>
  );
}

export const chooseColumns = (connectionId: string, viewId: string, search: Search): Promise<void> =>
  showDialog(() => <ColumnsDialog connectionId={connectionId} viewId={viewId} search={search} />);

import { Columns3, Download, ListChecks, Pencil, RefreshCw, SearchX, Square } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { nameOfOid } from '../../shared/ldap/oids.ts';
import { formatControl } from '../../shared/ldap/search-controls.ts';
import { filterWarnings } from '../../shared/schema/filter-advice.ts';
import { formatCount } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { askForBulkEdit, chooseColumns } from '../app/dialogs.ts';
import { updateWorkspace } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { askToExport } from '../files/export-dialog.tsx';
import { CopySearchUrl } from '../links/copy-search-url.tsx';
import { followInSearch } from '../links/follow-referral.ts';
import { ReferralNotice } from '../links/referral-notice.tsx';
import { SaveSearchButton } from '../saved/save-search-button.tsx';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { FindInput } from '../ui/fields.tsx';
import { Notice, Placeholder, ProblemNotice } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { attempt } from '../ui/toasts.tsx';
import { ResultTable } from './result-table.tsx';
import { SearchCount } from './search-count.tsx';
import { SCOPE_LABELS } from './search-options.tsx';
import { focusSearch, type Search, updateSearch, useSearches, useSearchForm } from './search-store.ts';

function editSearch(connectionId: string, { request }: Search): void {
  const { filter, base, scope, aliases, sizeLimit, timeLimit, sort = '', controls = '' } = request;
  useSearchForm.setState({
    text: filter,
    attributes: request.attributes.join(', '),
    scope,
    aliases,
    sort,
    controls,
    sizeLimit: `${sizeLimit || ''}`,
    timeLimit: `${timeLimit || ''}`,
  });
  updateWorkspace(connectionId, { base });
  focusSearch();
}

export function SearchTab({ viewId }: { viewId: string }): ReactElement | null {
  const { id: connectionId, profile } = useConnection();
  const schema = useSchemaOrEmpty(connectionId);
  const search = useSearches((all) => all[viewId]);
  const request = search?.request;
  const [sought, setSought] = useState('');

  useEffect(() => {
    const order = useSearches.getState()[viewId]?.order;
    if (!request || !order) return undefined;
    updateSearch(viewId, { status: undefined });
    setSought('');
    void attempt(() => api.startSearch({ viewId, connectionId, request, order }));
    return () => void attempt(() => api.closeView({ viewId }));
  }, [viewId, connectionId, request]);

  if (!search || !request) return null;
  const { count = 0, matching, outcome } = search.status ?? {};
  return (
    <>
      <div className="toolbar search-heading">
        <div className="grow">
          <h1 className={search.name ? 'clip' : 'mono clip'} title={request.filter}>
            {search.name ?? request.filter}
          </h1>
          <p className="small quiet clip">
            {SCOPE_LABELS[request.scope]} · {request.base || 'the root'}
            {search.order.asReceived && ` · sorted by the server on ${request.sort}`}
            {!search.name && !!request.controls?.trim() && ` · with ${request.controls.trim().split(/\n+/).join(', ')}`}
          </p>
        </div>
        <span role="status" className="line">
          <SearchCount viewId={viewId} />
        </span>
        {outcome ? (
          <IconButton
            icon={RefreshCw}
            label="Search again"
            onPress={() => void attempt(() => api.refreshView({ viewId }))}
          />
        ) : (
          <Button icon={Square} onPress={() => void attempt(() => api.stopView({ viewId }))}>
            Stop
          </Button>
        )}
        {!profile.isReadOnly && (
          <IconButton
            icon={ListChecks}
            label="Bulk edit all results"
            onPress={() => void askForBulkEdit(connectionId, { viewId })}
          />
        )}
        <IconButton
          icon={Download}
          label="Export the results"
          onPress={() => void askToExport(connectionId, { viewId })}
        />
        <SaveSearchButton viewId={viewId} />
        <CopySearchUrl viewId={viewId} />
        <IconButton icon={Pencil} label="Edit the search" onPress={() => editSearch(connectionId, search)} />
        <IconButton icon={Columns3} label="Columns" onPress={() => void chooseColumns(connectionId, viewId, search)} />
      </div>
      <div className="notices">
        <ProblemNotice
          problem={outcome?.incomplete}
          tone={count > 0 ? 'warning' : 'error'}
          lead={count > 0 ? 'This result is incomplete.' : undefined}
        />
        <Warnings texts={filterWarnings(schema, parseFilter(request.filter))} />
        <ReferralNotice
          lead="Other servers may hold more. Not followed:"
          urls={outcome?.referrals}
          follow={(url) => followInSearch(connectionId, request, url)}
        />
        {outcome?.controls?.map((control) => (
          <Notice key={control.oid} tone="success">
            The server answered with {nameOfOid(control.oid) ?? 'a control'}: <code>{formatControl(control)}</code>
          </Notice>
        ))}
      </div>
      {count > 0 && (
        <div className="toolbar">
          <FindInput
            label="Filter the results"
            value={sought}
            onChange={(text) => {
              setSought(text);
              void attempt(() => api.filterResults({ viewId, text }));
            }}
          />
          {matching !== undefined && (
            <span className="small quiet">
              {formatCount(matching)} of {formatCount(count)}. Bulk edit and export take only these.
            </span>
          )}
        </div>
      )}
      {outcome && count === 0 ? (
        !outcome.incomplete && <Placeholder icon={SearchX}>No entry matches.</Placeholder>
      ) : (
        // A new filter ends the selection, which could hold rows that it hides.
        <ResultTable key={sought} viewId={viewId} search={search} />
      )}
    </>
  );
}

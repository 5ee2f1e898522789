import './search-tab.css';
import { Columns3, Download, LayoutGrid, ListChecks, Pencil, RefreshCw, SearchX, Square, Table2 } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { nameOfOid } from '../../shared/ldap/oids.ts';
import { formatControl } from '../../shared/ldap/search-controls.ts';
import { filterWarnings } from '../../shared/schema/filter-advice.ts';
import { formatCount } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { askForBulkEdit, chooseColumns } from '../app/dialogs.ts';
import { useConnection } from '../connections/connection-store.ts';
import { askToExport } from '../files/export-dialog.tsx';
import { planAnewFirst } from '../filters/ready-search-store.ts';
import { CopySearchUrl } from '../links/copy-search-url.tsx';
import { followInSearch } from '../links/follow-referral.ts';
import { ReferralNotice } from '../links/referral-notice.tsx';
import { Gallery } from '../photos/gallery.tsx';
import { SaveSearchButton } from '../saved/save-search-button.tsx';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { FindInput } from '../ui/fields.tsx';
import { Notice, Pending, Placeholder, ProblemNotice } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { attempt } from '../ui/toasts.tsx';
import { ResultTable } from './result-table.tsx';
import { SearchCount } from './search-count.tsx';
import { SCOPE_LABELS } from './search-options.tsx';
import { editSearch, type Search, searchAgain, updateSearch, useSearches } from './search-store.ts';

function LayoutSwitch({ viewId, layout }: { viewId: string; layout: Search['layout'] }): ReactElement {
  const choosing = (own: Search['layout']) => ({
    'aria-pressed': own === layout,
    onPress: (): void => updateSearch(viewId, { layout: own }),
  });
  return (
    <div className="layout-switch">
      <IconButton icon={Table2} label="Table" {...choosing('table')} />
      <IconButton icon={LayoutGrid} label="Gallery" {...choosing('gallery')} />
    </div>
  );
}

function Results({ viewId, search }: { viewId: string; search: Search }): ReactElement | null {
  const { count = 0, matching, outcome } = search.status ?? {};
  if (outcome && count === 0)
    return outcome.incomplete ? null : <Placeholder icon={SearchX}>No entry matches.</Placeholder>;
  if (search.layout !== 'gallery') return <ResultTable viewId={viewId} search={search} />;
  if (count === 0) return <Pending />;
  if (matching === 0) return <Placeholder icon={SearchX}>No result holds this text.</Placeholder>;
  return <Gallery viewId={viewId} search={search} />;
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
    if (planAnewFirst(connectionId, viewId)) return undefined;
    void attempt(() => api.startSearch({ viewId, connectionId, request, order }));
    return () => void attempt(() => api.closeView({ viewId }));
  }, [viewId, connectionId, request]);

  if (!search || !request) return null;
  const { count = 0, matching, outcome } = search.status ?? {};
  const again = (): void => void attempt(() => searchAgain(viewId, search));
  return (
    <>
      <div className="search-heading">
        <div className="line">
          <h1 className={search.name ? 'grow clip' : 'grow mono clip'} title={request.filter}>
            {search.name ?? request.filter}
          </h1>
          <div className="line search-tools">
            {outcome ? (
              <IconButton icon={RefreshCw} label="Search again" onPress={again} />
            ) : (
              <Button icon={Square} onPress={() => void attempt(() => api.stopView({ viewId }))}>
                Stop
              </Button>
            )}
            <IconButton icon={Pencil} label="Edit the search" onPress={() => editSearch(connectionId, search)} />
            <SaveSearchButton viewId={viewId} />
            <CopySearchUrl viewId={viewId} />
          </div>
        </div>
        <div className="line small">
          <p className="grow quiet clip">
            {SCOPE_LABELS[request.scope]} · {request.base || 'the root'}
            {search.order.asReceived && ` · sorted by the server on ${request.sort}`}
            {!search.name && !!request.controls?.trim() && ` · with ${request.controls.trim().split(/\n+/).join(', ')}`}
          </p>
          <span role="status" className="line">
            <SearchCount viewId={viewId} />
          </span>
        </div>
      </div>
      <div className="notices">
        <ProblemNotice
          problem={outcome?.incomplete}
          tone={count > 0 ? 'warning' : 'error'}
          lead={count > 0 ? 'This result is incomplete.' : undefined}
        />
        {search.basis === 'changed' && (
          <Notice tone="warning" action={<Button onPress={again}>Search again</Button>}>
            Entries have changed since this filter was made from them, so the result may be wrong.
          </Notice>
        )}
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
      <div className="toolbar result-tools">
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
        <div className="line search-tools">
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
          <IconButton
            icon={Columns3}
            label="Columns"
            onPress={() => void chooseColumns(connectionId, viewId, search)}
          />
          <LayoutSwitch viewId={viewId} layout={search.layout ?? 'table'} />
        </div>
      </div>
      {/* A new filter ends the selection, which could hold rows that it hides. */}
      <Results key={sought} viewId={viewId} search={search} />
    </>
  );
}

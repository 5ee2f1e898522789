import {
  ArrowLeft,
  ArrowRight,
  BookOpen,
  FileCode,
  GitCompareArrows,
  History,
  type LucideIcon,
  Network,
  Search,
  Server,
  Shapes,
  Table2,
  X,
} from 'lucide-react';
import { lazy, type ReactElement, type ReactNode, Suspense, useEffect } from 'react';
import { nameBeforeDeletion } from '../../shared/ldap/deleted-objects.ts';
import { firstRdn, rdnLabel } from '../../shared/ldap/dn.ts';
import { useConnection, useConnections } from '../connections/connection-store.ts';
import { useShownEntries } from '../entry/entry-store.ts';
import { EntryTab } from '../entry/entry-tab.tsx';
import { HistoryTab } from '../history/set-details.tsx';
import { LdifTab } from '../ldif/ldif-tab.tsx';
import { useSearches } from '../search/search-store.ts';
import { SearchTab } from '../search/search-tab.tsx';
import { IconButton } from '../ui/button.tsx';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import { Pending, Placeholder } from '../ui/notice.tsx';
import { PaneTabs } from '../ui/pane-tabs.tsx';
import {
  closeTab,
  onTabClosed,
  openPlace,
  placeKey,
  type Tab,
  travel,
  useWorkspace,
  wakeTab,
} from './workspace-store.ts';

const CompareTab = lazy(async () => ({ default: (await import('../compare/compare-tab.tsx')).CompareTab }));
const TypesTab = lazy(async () => ({ default: (await import('../entry-types/types-tab.tsx')).TypesTab }));
const RootDseTab = lazy(async () => ({ default: (await import('../entry/root-dse-tab.tsx')).RootDseTab }));
const DefinitionTab = lazy(async () => ({ default: (await import('../schema/definition-tab.tsx')).DefinitionTab }));
const HierarchyTab = lazy(async () => ({ default: (await import('../schema/hierarchy-tab.tsx')).HierarchyTab }));

onTabClosed(({ id }) => useShownEntries.setState(({ [id]: _, ...rest }) => rest, true));

function describeTab(
  { id, place }: Tab,
  entryIcon: LucideIcon,
): { icon: LucideIcon; title: string; content: ReactNode } {
  const key = placeKey(place);
  switch (place.kind) {
    case 'entry':
      return {
        icon: entryIcon,
        title: nameBeforeDeletion(rdnLabel(firstRdn(place.dn))) || '(root)',
        content: <EntryTab key={key} tabId={id} dn={place.dn} />,
      };
    case 'root-dse':
      return { icon: Server, title: 'Root DSE', content: <RootDseTab /> };
    case 'entry-types':
      return { icon: Shapes, title: 'Entry types', content: <TypesTab /> };
    case 'ldif':
      return { icon: FileCode, title: place.title, content: <LdifTab key={key} tabId={id} draftId={place.draftId} /> };
    case 'compare':
      return { icon: GitCompareArrows, title: 'Comparison', content: <CompareTab key={key} place={place} /> };
    case 'history':
      return { icon: History, title: place.title, content: <HistoryTab key={key} setId={place.setId} /> };
    case 'search':
      return { icon: Table2, title: place.title, content: <SearchTab viewId={place.viewId} /> };
    case 'definition':
      return { icon: BookOpen, title: place.title, content: <DefinitionTab key={key} place={place} /> };
    case 'hierarchy':
      return { icon: Network, title: 'Class hierarchy', content: <HierarchyTab place={place} /> };
  }
}

function TabTitle({ tab, icon: Icon, title }: { tab: Tab; icon: LucideIcon; title: string }): ReactElement {
  const { id } = useConnection();
  // A search gets a name when it is saved.
  const name = useSearches((all) => (tab.place.kind === 'search' && all[tab.place.viewId]?.name) || title);
  return (
    <>
      <Icon />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: for the pointer only; the keyboard has commands for both */}
      <span
        className="clip"
        title={tab.place.kind === 'entry' ? tab.place.dn : name}
        onDoubleClick={() => openPlace(id, tab.place, true)}
        onAuxClick={({ button }) => button === 1 && closeTab(id, tab.id)}
      >
        {name}
      </span>
      <span
        className="icon-button tab-close"
        title="Close tab"
        aria-hidden
        onPointerDown={(event) => event.stopPropagation()}
        onClick={(event) => {
          event.stopPropagation();
          closeTab(id, tab.id);
        }}
      >
        <X />
      </span>
    </>
  );
}

export function TabArea(): ReactElement {
  const { id } = useConnection();
  const { tabs, activeId, back, forward } = useWorkspace(id, (workspace) => workspace);
  const shown = useShownEntries();
  const isOnShow = useConnections((connections) => connections.activeId === id);
  const active = tabs.find((tab) => tab.id === activeId);
  useEffect(() => {
    if (isOnShow && active?.isWaiting) wakeTab(id, active);
  }, [id, isOnShow, active]);
  if (activeId === undefined) {
    return <Placeholder icon={Search}>Choose an entry in the directory, or search for one.</Placeholder>;
  }
  return (
    <PaneTabs
      label="Open tabs"
      tabClassName="place-tab"
      selected={activeId}
      onSelect={(tabId) => {
        const tab = tabs.find((each) => each.id === tabId);
        if (tab) openPlace(id, tab.place);
      }}
      tabs={tabs.map((tab) => {
        const { content, ...title } = describeTab(tab, ENTRY_ICONS[shown[tab.id]?.kind ?? 'other']);
        return {
          id: tab.id,
          title: <TabTitle tab={tab} {...title} />,
          content: !tab.isWaiting && <Suspense fallback={<Pending />}>{content}</Suspense>,
          isKept: true,
          subject: placeKey(tab.place),
        };
      })}
      tools={
        <>
          <IconButton icon={ArrowLeft} label="Back" isDisabled={back.length === 0} onPress={() => travel(id, 'back')} />
          <IconButton
            icon={ArrowRight}
            label="Forward"
            isDisabled={forward.length === 0}
            onPress={() => travel(id, 'forward')}
          />
        </>
      }
    />
  );
}

import './saved.css';
import { Eraser, History } from 'lucide-react';
import type { ReactElement } from 'react';
import { firstRdn } from '../../shared/ldap/dn.ts';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { MenuButton, type MenuGroups } from '../ui/menu.tsx';
import { placeOfSaved } from './saved-places.ts';
import { clearSearchHistory, savedOfKind, useSaved } from './saved-store.ts';

function historyMenu(connectionId: string): MenuGroups {
  const recent = savedOfKind(connectionId, 'recent').map((item) => ({
    ...placeOfSaved(connectionId, item),
    id: item.id,
    detail: <span className="small quiet clip recent-base">{firstRdn(item.search.request.base).text}</span>,
  }));
  return [recent, [{ label: 'Clear the recent searches', icon: Eraser, run: () => clearSearchHistory(connectionId) }]];
}

export function SearchHistory(): ReactElement {
  const { id } = useConnection();
  const isEmpty = useSaved(() => savedOfKind(id, 'recent').length === 0);
  return (
    <MenuButton label="Recent searches" groups={() => historyMenu(id)}>
      <IconButton icon={History} label="Recent searches" isDisabled={isEmpty} />
    </MenuButton>
  );
}

import { Save } from 'lucide-react';
import type { ReactElement } from 'react';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { askToSaveTab } from './naming-dialogs.tsx';

export function SaveSearchButton({ viewId }: { viewId: string }): ReactElement {
  const { id } = useConnection();
  return <IconButton icon={Save} label="Save the search" onPress={() => void askToSaveTab(id, viewId)} />;
}

import './saved.css';
import { Star } from 'lucide-react';
import type { ReactElement } from 'react';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { attempt } from '../ui/toasts.tsx';
import { bookmarksOf, toggleBookmark } from './bookmarks.ts';
import { useSaved } from './saved-store.ts';

export function BookmarkButton({ dn }: { dn: string }): ReactElement {
  const { id } = useConnection();
  const isMarked = useSaved(() => bookmarksOf(id, dn).length > 0);
  return (
    <IconButton
      icon={Star}
      label="Bookmark"
      aria-pressed={isMarked}
      onPress={() => void attempt(() => toggleBookmark(id, dn))}
    />
  );
}

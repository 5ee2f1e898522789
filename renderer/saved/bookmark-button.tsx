import type { ReactElement } from 'react';

export function BookmarkButton(_: { dn: string }): ReactElement | null {
  return null;
}

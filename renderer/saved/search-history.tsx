import type { ReactElement } from 'react';

export function SearchHistory(): ReactElement | null {
  return null;
}

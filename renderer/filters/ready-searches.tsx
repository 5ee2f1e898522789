import type { ReactElement } from 'react';

export function ReadySearches(): ReactElement | null {
  return null;
}

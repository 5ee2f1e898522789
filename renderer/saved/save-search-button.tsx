import type { ReactElement } from 'react';

export function SaveSearchButton(_: { viewId: string }): ReactElement | null {
  return null;
}

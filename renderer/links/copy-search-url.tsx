import type { ReactElement } from 'react';

export function CopySearchUrl(_: { viewId: string }): ReactElement | null {
  return null;
}

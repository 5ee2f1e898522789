import type { ReactNode } from 'react';
import { Dialog, showDialog } from './dialog.tsx';
import { Notice } from './notice.tsx';

export const Warnings = ({ texts }: { texts: string[] }): ReactNode =>
  [...new Set(texts)].map((text) => (
    <Notice key={text} tone="warning">
      {text}
    </Notice>
  ));

/** Shows nothing when there is nothing to say. */
export async function showNotices(title: string, texts: string[]): Promise<void> {
  if (texts.length === 0) return;
  await showDialog(() => (
    <Dialog title={title}>
      <Warnings texts={texts} />
    </Dialog>
  ));
}

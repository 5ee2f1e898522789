import { Link } from 'lucide-react';
import type { ReactElement } from 'react';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { attempt } from '../ui/toasts.tsx';
import { copySearchUrl } from './copy-url.ts';

export function CopySearchUrl({ viewId }: { viewId: string }): ReactElement {
  const { id } = useConnection();
  return (
    <IconButton icon={Link} label="Copy as an LDAP URL" onPress={() => void attempt(() => copySearchUrl(id, viewId))} />
  );
}

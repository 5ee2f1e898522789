import { Square } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import type { Events } from '../../shared/api/events.ts';
import { formatCount } from '../../shared/wording.ts';
import { Button } from '../ui/button.tsx';
import { Spinner } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { api, onEvent } from './client.ts';

const useProgress = create<Record<string, Events['workChanged']['progress']>>(() => ({}));
onEvent('workChanged', ({ connectionId, progress }) => useProgress.setState({ [connectionId]: progress }));

/** A count and Stop, while the connection has long work. */
export function WorkProgress({ connectionId }: { connectionId: string }): ReactElement | null {
  const progress = useProgress((all) => all[connectionId]);
  if (!progress) return null;
  const { activity, done, total } = progress;
  return (
    <div className="line when-slow work-progress" role="status">
      <Spinner />
      <span className="grow clip">
        {activity}: {formatCount(done)}
        {total !== undefined && ` of ${formatCount(total)}`}
      </span>
      <Button icon={Square} onPress={() => void attempt(() => api.stopWork({ connectionId }))}>
        Stop
      </Button>
    </div>
  );
}

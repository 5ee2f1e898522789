import { ScrollText, Terminal } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { InputOf, OutputOf } from '../../shared/api/contract.ts';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { api } from '../app/client.ts';
import { copyText } from '../app/clipboard.ts';
import { useRowWindow } from '../app/use-row-window.ts';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { formatExactClock } from '../ui/clock.ts';
import { Placeholder } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';
import { OneCellRow, VirtualList } from '../ui/virtual-list.tsx';

const logRows = ({ viewId, start, count }: InputOf<'treeRows'>): Promise<OutputOf<'logRows'>> =>
  api.logRows({ connectionId: viewId, start, count });

export function LogPane(): ReactElement {
  const { id: connectionId, profile } = useConnection();
  const { total, rowAt, onRangeChange } = useRowWindow(connectionId, logRows);
  const [active, setActive] = useState<number>();
  const copy = (index: number | undefined): void => {
    const operationId = rowAt(index)?.id;
    if (operationId)
      void attempt(async () => copyText(await api.logCommand({ connectionId, operationId }), 'the command'));
  };
  if (total === 0) return <Placeholder icon={ScrollText}>Each LDAP operation is listed here.</Placeholder>;
  return (
    <VirtualList
      role="grid"
      aria-label="Operations"
      className="log"
      total={total ?? 0}
      rowHeight={44}
      active={active}
      onActiveChange={setActive}
      onRangeChange={onRangeChange}
      onKeyDown={({ key }) => key === 'Enter' && copy(active)}
    >
      {(index, props) => {
        const row = rowAt(index);
        return (
          row && (
            <OneCellRow {...props}>
              <div className="grow">
                <p className="clip" title={row.subject}>
                  <strong>{row.verb}</strong> {row.subject}
                </p>
                <p className="small quiet clip" title={row.result}>
                  {formatExactClock(row.time)} · {row.milliseconds === undefined ? 'running' : `${row.milliseconds} ms`}{' '}
                  · <span className={row.hasFailed ? 'bad' : undefined}>{row.result}</span>
                </p>
              </div>
              {row.verb !== 'commit' && !isFileProfile(profile) && (
                <IconButton icon={Terminal} label="Copy as a command" onPress={() => copy(index)} />
              )}
            </OneCellRow>
          )
        );
      }}
    </VirtualList>
  );
}

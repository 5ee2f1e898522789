import { PanelLeft, PanelRight } from 'lucide-react';
import { type ReactElement, type ReactNode, useCallback } from 'react';
import { formatCount } from '../../shared/wording.ts';
import { useConnection } from '../connections/connection-store.ts';
import { IconButton } from '../ui/button.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { api, useApiEvent } from './client.ts';
import { type PaneName, togglePane, useIsShown, useLayout } from './panes.ts';

function StagedCount(): ReactNode {
  const { id: connectionId } = useConnection();
  const { value, reload } = useLoaded(
    useCallback(() => api.stagedSteps({ connectionId, start: 0, count: 1 }), [connectionId]),
  );
  useApiEvent('stagingChanged', (event) => event.connectionId === connectionId && reload());
  return !!value?.total && <span className="chip caution">{formatCount(value.total)} staged</span>;
}

function PaneSwitch({ name, isLeft }: { name: PaneName; isLeft: boolean }): ReactElement {
  return (
    <IconButton
      icon={isLeft ? PanelLeft : PanelRight}
      label={`${useIsShown(name) ? 'Hide' : 'Show'} the ${name} pane`}
      onPress={() => togglePane(name)}
    />
  );
}

export function PaneSwitches(): ReactElement {
  const isSideLeft = useLayout(({ hand }) => hand === 'left');
  return (
    <span className="line pane-switches">
      {!useIsShown('changes') && <StagedCount />}
      <PaneSwitch name={isSideLeft ? 'side' : 'changes'} isLeft />
      <PaneSwitch name={isSideLeft ? 'changes' : 'side'} isLeft={false} />
    </span>
  );
}

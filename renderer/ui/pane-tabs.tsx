import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { FaultBoundary } from './fault-boundary.tsx';

interface Props<Id extends string> {
  label: string;
  selected: Id;
  onSelect(id: Id): void;
  /**
   * `isKept`: stays mounted while another tab shows, so that it keeps its state.
   * `subject`: what it shows now, if that can change.
   */
  tabs: { id: Id; title: ReactNode; content: ReactNode; isKept?: boolean; subject?: string }[];
  tools?: ReactNode;
  tabClassName?: string;
}

export function PaneTabs<Id extends string>({
  label,
  selected,
  onSelect,
  tabs,
  tools,
  tabClassName = '',
}: Props<Id>): ReactElement {
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // A new tab reaches the page a frame after the render.
    const frame = requestAnimationFrame(() =>
      list.current?.querySelector(`[data-key="${selected}"]`)?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    );
    return () => cancelAnimationFrame(frame);
  }, [selected]);
  return (
    <Tabs className="pane" selectedKey={selected} onSelectionChange={(key) => onSelect(key as Id)}>
      <div className="tab-bar">
        <TabList ref={list} className="tab-list" aria-label={label}>
          {tabs.map(({ id, title }) => (
            <Tab key={id} id={id} className={`tab ${tabClassName}`}>
              {title}
            </Tab>
          ))}
        </TabList>
        {tools}
      </div>
      {tabs.map(({ id, content, isKept, subject }) => (
        <TabPanel key={id} id={id} className="pane" shouldForceMount={isKept}>
          <FaultBoundary subject={subject}>{content}</FaultBoundary>
        </TabPanel>
      ))}
    </Tabs>
  );
}

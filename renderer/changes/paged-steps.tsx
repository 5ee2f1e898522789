import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, type ReactNode, useCallback, useRef, useState } from 'react';
import type { RowWindow } from '../../shared/api/call.ts';
import { formatCount } from '../../shared/wording.ts';
import { IconButton } from '../ui/button.tsx';
import { type Loaded, useLoaded } from '../ui/use-loaded.ts';

/** Cards differ in height, so a large set is shown a page at a time. */
const PAGE_SIZE = 50;

export interface Pages<Page> extends Loaded<Page> {
  turnTo(index: number): void;
}

/** `load` must not change between renders, unless the rows are others. */
export function usePages<Page extends RowWindow<unknown>>(
  load: (start: number, count: number) => Promise<Page>,
  first = 0,
): Pages<Page> {
  const startOf = (index: number): number => Math.max(0, Math.floor(index / PAGE_SIZE) * PAGE_SIZE);
  const [start, setStart] = useState(startOf(first));
  const page = useLoaded(useCallback(() => load(start, PAGE_SIZE), [load, start]));
  if (start > 0 && page.value?.start === start && page.value.rows.length === 0) setStart(startOf(page.value.total - 1));
  return { ...page, turnTo: (index) => setStart(startOf(index)) };
}

interface Props<Row> {
  label: string;
  pages: Pages<RowWindow<Row>>;
  children(row: Row): ReactNode;
}

export function PagedSteps<Row>({ label, pages, children }: Props<Row>): ReactElement | null {
  const list = useRef<HTMLOListElement>(null);
  if (!pages.value) return pages.problem ? null : <div aria-busy />;
  const { total, start, rows } = pages.value;
  const turnTo = (index: number): void => {
    pages.turnTo(index);
    // In a low window, it is the tab that scrolls and not the list.
    list.current?.closest('[role=tabpanel]')?.scrollTo(0, 0);
  };
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <ol ref={list} key={start} className="scroll steps" aria-label={label} tabIndex={0}>
        {rows.map(children)}
      </ol>
      {total > PAGE_SIZE && (
        <div className="line pager small quiet">
          <span className="grow">
            {formatCount(start + 1)} to {formatCount(start + rows.length)} of {formatCount(total)}
          </span>
          <IconButton
            icon={ChevronLeft}
            label="Previous page"
            isDisabled={start === 0}
            onPress={() => turnTo(start - 1)}
          />
          <IconButton
            icon={ChevronRight}
            label="Next page"
            isDisabled={start + rows.length >= total}
            onPress={() => turnTo(start + PAGE_SIZE)}
          />
        </div>
      )}
    </>
  );
}

import '../palette/palette.css';
import { Search } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useCallback, useEffect, useId, useMemo, useState } from 'react';
import type { FoundPeople } from '../../shared/api/desktop.ts';
import { Schema } from '../../shared/schema/schema.ts';
import { useTypeOutlines } from '../entry-types/type-store.ts';
import { type LookedUp, TYPING_MS, useLookup } from '../groups/use-lookup.ts';
import { ranked } from '../palette/ranking.ts';
import { type PaletteRow, peopleSection, schemaSection, sectionsAtHand } from '../palette/sections.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { baseOf } from '../search/search-store.ts';
import { DialogFrame, showDialog } from '../ui/dialog.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { api } from './client.ts';
import type { CommandContext } from './command.ts';
import { currentContext, Shortcut } from './commands.tsx';

/** One letter would match a large part of any directory. */
const MIN_LETTERS = 2;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };

function statusOf({ value, problem, isCurrent }: LookedUp<FoundPeople | undefined>): string {
  if (!isCurrent) return 'Looking for people…';
  const fault = problem ?? value?.incomplete;
  if (fault) return `People may be missing. ${fault.message}`;
  return value?.hasMore ? 'More people match. Type more of the name.' : '';
}

interface Props {
  context: CommandContext;
  choose(row: PaletteRow): void;
}

function Palette({ context, choose }: Props): ReactElement {
  const { connectionId = '' } = context;
  const types = useTypeOutlines();
  // biome-ignore lint/correctness/useExhaustiveDependencies: types that arrive late bring commands
  const atHand = useMemo(() => sectionsAtHand(context), [context, types]);
  const listId = useId();
  const [typed, setTyped] = useState('');
  // The row itself and not its number, so that rows that arrive later never take its place.
  const [marked, setMarked] = useState<PaletteRow>();
  const text = typed.trim();
  const isName = !!connectionId && text.length >= MIN_LETTERS;

  const { value: schema } = useLoaded(
    useCallback(
      async () => schemaSection(connectionId, connectionId ? await loadSchemaOrEmpty(connectionId) : Schema.EMPTY),
      [connectionId],
    ),
  );
  const lookup = useLookup(
    useCallback(
      async (lookupId) =>
        isName ? api.findPeople({ connectionId, lookupId, near: baseOf(connectionId) ?? '', text }) : undefined,
      [connectionId, isName, text],
    ),
    TYPING_MS,
  );
  const found = lookup.isCurrent ? lookup.value : undefined;
  const people = useMemo(
    () => (found?.rows[0] ? [peopleSection(connectionId, found.rows)] : []),
    [connectionId, found],
  );
  const matching = useMemo(() => ranked(schema && text ? [...atHand, schema] : atHand, text), [atHand, schema, text]);
  const sections = [...matching, ...people];
  const rows = sections.flatMap((section) => section.rows);
  const active = marked && rows.includes(marked) ? marked : rows[0];
  if (active !== marked) setMarked(active);
  const idOf = (row: PaletteRow): string => `${listId}-${rows.indexOf(row)}`;
  const activeId = active && idOf(active);

  // biome-ignore lint/correctness/useExhaustiveDependencies: new text makes a new list, with the same ids
  useEffect(() => {
    document.getElementById(activeId ?? '')?.scrollIntoView({ block: 'nearest' });
  }, [activeId, text]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (event.nativeEvent.isComposing || !(step || event.key === 'Enter')) return;
    event.preventDefault();
    if (!active) return;
    const next = rows.indexOf(active) + (step ?? 0);
    if (!step) choose(active);
    else if (Math.abs(step) === 1) setMarked(rows.at(next % rows.length));
    else setMarked(rows[Math.max(0, Math.min(rows.length - 1, next))]);
  };

  const status = (isName && statusOf(lookup)) || (rows.length === 0 && 'Nothing matches.');
  return (
    <DialogFrame label="Commands" isDismissable>
      <div className="toolbar">
        <Search />
        <input
          className="bare-input"
          aria-label="Find a command or a place"
          aria-autocomplete="list"
          aria-controls={listId}
          aria-activedescendant={activeId}
          placeholder={connectionId ? 'Command, person, saved place, schema name or server' : 'Command or server'}
          autoComplete="off"
          // biome-ignore lint/a11y/noAutofocus: it takes the focus as it mounts, before the next key comes
          autoFocus
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            if (target.value.trim() !== text) setMarked(undefined);
          }}
          onKeyDown={onKeyDown}
        />
      </div>
      <div
        id={listId}
        role="menu"
        className="scroll menu palette"
        aria-label="Commands"
        aria-activedescendant={activeId}
        tabIndex={0}
        hidden={rows.length === 0}
        onKeyDown={onKeyDown}
        onMouseDown={(event) => event.preventDefault()}
      >
        {sections.map(({ title, rows: own }) => (
          // biome-ignore lint/a11y/useSemanticElements: a fieldset is for forms
          <div key={title} role="group" aria-label={title}>
            <div className="palette-heading small quiet" aria-hidden>
              {title}
            </div>
            {own.map((row) => (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the focus stays in the field
              <div
                key={idOf(row)}
                id={idOf(row)}
                role="menuitem"
                className="menu-item"
                data-focused={row === active || undefined}
                // A row that slides under a resting pointer is not chosen.
                onPointerMove={({ movementX, movementY }) => (movementX || movementY) && setMarked(row)}
                onClick={() => choose(row)}
              >
                <row.icon />
                <span className="clip palette-label">{row.label}</span>
                <span className="clip small palette-detail">{row.detail ?? row.note}</span>
                <Shortcut keys={row.shortcut} />
              </div>
            ))}
          </div>
        ))}
      </div>
      <p className="palette-status small quiet" role="status">
        {status || '↑ ↓ choose · Enter runs · Esc closes'}
      </p>
    </DialogFrame>
  );
}

export async function showPalette(): Promise<void> {
  const context = currentContext();
  const chosen = await showDialog<PaletteRow>((close) => <Palette context={context} choose={close} />);
  if (!chosen) return;
  // The closing dialog first gives the focus back.
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  await chosen.run();
}

import { BookOpen, FileText, type LucideIcon, Server } from 'lucide-react';
import type { FoundPerson } from '../../shared/api/desktop.ts';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { definitionName } from '../../shared/schema/definition.ts';
import type { Schema } from '../../shared/schema/schema.ts';
import type { CommandContext } from '../app/command.ts';
import { allCommands } from '../app/commands.tsx';
import { navigationCommands } from '../app/navigation-commands.ts';
import { openPlace } from '../app/workspace-store.ts';
import { switchTo } from '../connections/connection-actions.tsx';
import { useConnections } from '../connections/connection-store.ts';
import { whereabouts } from '../connections/whereabouts.ts';
import { filterCommands } from '../filters/filter-commands.ts';
import { savedPlaces } from '../saved/saved-places.ts';
import { placeOf } from '../schema/definition-link.tsx';
import { KIND_LABELS } from '../schema/kind-labels.ts';
import { goToDn } from '../tree/tree-store.ts';
import { ENTRY_ICONS } from '../ui/entry-icon.ts';
import type { Rankable, Section } from './ranking.ts';

export interface PaletteRow extends Rankable {
  icon: LucideIcon;
  shortcut?: string;
  /** Shown where there is no `detail`, and not searched. */
  note?: string;
  run(): unknown;
}

export type PaletteSection = Section<PaletteRow>;

/** Of each kind of place, so that no kind pushes the others out of sight. */
const MAX_PLACES = 6;
/** So that typing one of these leads to the list. What it holds depends on the server. */
const READY_EXAMPLES = 'Such as locked or disabled accounts, changed today, empty groups';

/** All that is known without asking a server. */
export function sectionsAtHand(context: CommandContext): PaletteSection[] {
  const commands = allCommands().flatMap((command) => {
    const run = command !== navigationCommands.palette && command.bind(context);
    const detail = command === filterCommands.ready ? READY_EXAMPLES : undefined;
    return run ? { ...command, detail, run } : [];
  });
  const servers = (useConnections.getState().saved?.profiles ?? [])
    .filter(({ profile }) => profile.id !== context.connectionId)
    .map(({ profile }) => ({
      label: profile.name,
      detail: whereabouts(profile),
      icon: isFileProfile(profile) ? FileText : Server,
      run: () => switchTo(profile),
    }));
  const places = savedPlaces(context.connectionId ?? '');
  const titles = new Set(places.map(({ section }) => section));
  return [
    ...[...titles].map((title) => ({
      title,
      rows: places.filter(({ section }) => section === title),
      most: MAX_PLACES,
    })),
    { title: 'Servers', rows: servers, most: MAX_PLACES },
    { title: 'Commands', rows: commands },
  ];
}

export function schemaSection(connectionId: string, schema: Schema): PaletteSection {
  const rows = schema.definitions.flatMap((definition) =>
    (definition.names.length > 0 ? definition.names : [definitionName(definition)]).map((label) => ({
      label,
      note: KIND_LABELS[definition.kind].one,
      icon: BookOpen,
      run: () => openPlace(connectionId, placeOf(schema, definition)),
    })),
  );
  return { title: 'Schema', rows, most: MAX_PLACES };
}

export const peopleSection = (connectionId: string, people: FoundPerson[]): PaletteSection => ({
  title: 'People',
  rows: people.map(({ dn, name, kind }) => ({
    label: name,
    detail: dn,
    icon: ENTRY_ICONS[kind],
    run: () => goToDn(connectionId, dn),
  })),
});

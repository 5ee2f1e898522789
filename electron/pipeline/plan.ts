import { NameTrace, type TracedEntry } from '../../shared/changes/name-trace.ts';
import { secretAttributes, withoutAttributes, writtenAttributes } from '../../shared/changes/secrets.ts';
import {
  pickAttributes,
  type SimulatedStep,
  simulate,
  touchedAttributes,
  writableAttributes,
} from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import { mayHaveChildren } from '../tree/branch.ts';
import { findObstacle, type Obstacle } from './atomicity.ts';
import { type Conflict, valueConflicts } from './conflicts.ts';
import { findReferences, type Reference } from './references.ts';
import { stampOf } from './stamps.ts';
import { readStartingState, type StartingState } from './starting-state.ts';
import { secrecyOf, type Work, type WriteTarget } from './work.ts';

export interface PlannedStep extends SimulatedStep {
  /** The step as history keeps it: `seen` is all that reversing it needs, freshly read. */
  recorded: Step;
  /** Only for the first step on an entry. */
  stamp?: string;
  conflicts: Conflict[];
  warnings: string[];
}

/** A set of changes, checked against the server as it is now. */
export interface Plan {
  steps: PlannedStep[];
  references: Reference[];
  losses: string[];
  revision?: number;
  /** Why it goes one by one. Without one, it is all or nothing. */
  obstacle?: Obstacle;
}

export const hasConflicts = ({ steps }: Plan): boolean => steps.some(({ conflicts }) => conflicts.length > 0);

function structuralConflicts(
  simulated: SimulatedStep,
  start: StartingState,
  exists: Map<TracedEntry, boolean>,
): Conflict[] {
  const { step, entry, parent, displaced, before } = simulated;
  const { change } = step;
  const isThere = (each: TracedEntry): boolean => exists.get(each) ?? start.entries.has(each);
  const isPlaced = change.kind === 'add' || (change.kind === 'rename' && change.newParent !== undefined);
  const kinds = [
    change.kind !== 'add' && !before && 'missing',
    (change.kind === 'add' ? before : displaced && isThere(displaced)) && 'exists',
    isPlaced && !isThere(parent) && !start.outside.has(parent) && 'no-parent',
    change.kind === 'delete' && start.occupied.has(entry) && 'has-children',
  ] as const;
  exists.set(entry, change.kind !== 'delete');
  return kinds.flatMap((kind) => (kind ? { kind } : []));
}

function lossesOf(target: WriteTarget, steps: PlannedStep[], { hidden, hasPasswordState }: StartingState): string[] {
  const secrecy = secrecyOf(target.profile);
  const secrets = new Set(steps.flatMap(({ recorded }) => secretAttributes(recorded.seen, secrecy)));
  const why =
    secrecy === 'keep-none'
      ? "this server's settings keep no password in history"
      : 'they are in clear text, which lkup never stores';
  return [
    target.schema.managesEntries &&
      steps.some(({ step }) => step.change.kind === 'delete') &&
      'A deleted entry comes back with a new server-assigned id (such as entryUUID) and new timestamps.',
    hidden.size > 0 && `Values of ${[...hidden].join(', ')} cannot be restored: you may not read them.`,
    secrets.size > 0 && `Old values of ${[...secrets].join(', ')} cannot be restored: ${why}.`,
    hasPasswordState && 'A new password ends a lockout or a forced password change. Undo does not bring that back.',
    steps.some(({ step }) => step.change.controls?.length) &&
      'What request controls do beyond the change itself is not undone.',
  ].filter((loss) => typeof loss === 'string');
}

/** Reads all that the steps touch, and works out conflicts, warnings and what undo will need. Writes nothing. */
export async function planChanges(
  target: WriteTarget,
  staged: readonly Step[],
  work: Work,
  obstacle?: Obstacle,
): Promise<Plan> {
  const { schema } = target;
  const trace = new NameTrace(schema, staged);
  const start = await readStartingState(target, trace, work);
  const { revision } = target.directory;
  const exists = new Map<TracedEntry, boolean>();
  const simulation = simulate(schema, trace, (entry) => {
    const onServer = start.entries.get(entry);
    return onServer && { dn: onServer.dn, attributes: writableAttributes(schema, onServer) };
  });
  const steps = simulation.steps.map((simulated): PlannedStep => {
    const { step, entry, after } = simulated;
    const onServer = start.entries.get(entry);
    const original: Entry | undefined = onServer && {
      dn: onServer.dn,
      attributes: writableAttributes(schema, onServer),
    };
    const seen =
      step.change.kind === 'delete'
        ? (start.asStored.get(entry) ?? original)?.attributes
        : onServer && pickAttributes(schema, onServer, touchedAttributes(schema, step));
    const isLast = entry.steps.at(-1) === step;
    const keptByServer = writtenAttributes(step).filter(
      ({ description }) => schema.managesEntries && schema.attributeType(description)?.readOnly,
    );
    return {
      ...simulated,
      recorded: {
        id: step.id,
        change: step.change,
        group: step.group,
        seen: seen ?? [],
        unknown: start.hiddenBy.get(step),
      },
      stamp: entry.steps[0] === step && schema.managesEntries ? stampOf(onServer) : undefined,
      conflicts: [
        ...structuralConflicts(simulated, start, exists),
        // What cannot be read cannot be compared.
        ...(onServer
          ? withoutAttributes(valueConflicts(schema, step, entry, onServer), start.hiddenBy.get(step) ?? [])
          : []),
      ],
      warnings: [
        ...(isLast && after ? newWarnings(schema, original, after).map(({ message }) => message) : []),
        ...keptByServer.map(({ description }) => `Only the server writes ${description}.`),
      ],
    };
  });

  const leaving = steps.filter(({ step: { change } }) => change.kind === 'delete' || change.kind === 'rename');
  const originals = leaving.flatMap(({ entry }) => start.entries.get(entry) ?? []);
  const movesSubtree = leaving.some(
    ({ step, entry }) =>
      step.change.kind === 'rename' && mayHaveChildren(start.entries.get(entry) ?? { dn: '', attributes: [] }),
  );
  const { references, incomplete } = await findReferences(
    target,
    originals.map(({ dn }) => dn),
    movesSubtree,
    work,
  );
  const losses = lossesOf(target, steps, start);
  if (incomplete)
    losses.push(
      `Group memberships and other references may not all come back: the search for them did not finish. ${incomplete.message}`,
    );
  return {
    steps,
    references,
    losses,
    revision,
    obstacle: obstacle ?? (await findObstacle(target, trace, references, work)),
  };
}

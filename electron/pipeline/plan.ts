import { NameTrace, type TracedEntry } from '../../shared/changes/name-trace.ts';
import { withoutAttributes, writtenAttributes } from '../../shared/changes/secrets.ts';
import {
  pickAttributes,
  type SimulatedStep,
  simulate,
  touchedAttributes,
  writableAttributes,
} from '../../shared/changes/simulation.ts';
import type { Step } from '../../shared/changes/step.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { isReferral } from '../../shared/ldap/links.ts';
import { serverFamily } from '../../shared/ldap/root-dse.ts';
import { newWarnings } from '../../shared/schema/entry-validation.ts';
import { mayHaveChildren } from '../tree/branch.ts';
import { findObstacle, type Obstacle } from './atomicity.ts';
import { mayBatch } from './batching.ts';
import { type Conflict, valueConflicts } from './conflicts.ts';
import { type FirstUse, firstUses } from './first-use.ts';
import { lossesOf } from './losses.ts';
import { checkMayManage } from './manage-dsa-it.ts';
import { findReferences, type Reference } from './references.ts';
import { stampOf } from './stamps.ts';
import { readStartingState, type StartingState } from './starting-state.ts';
import { identityOf, restoreWarnings } from './undeleting.ts';
import { checkUniqueness } from './uniqueness.ts';
import type { Work, WriteTarget } from './work.ts';

export interface PlannedStep extends SimulatedStep {
  /** The step as history keeps it: `seen` is all that reversing it needs, freshly read. */
  recorded: Step;
  /** Only for the first step on an entry. */
  stamp?: string;
  isOnReferral: boolean;
  conflicts: Conflict[];
  warnings: string[];
}

/** A set of changes, checked against the server as it is now. */
export interface Plan {
  steps: PlannedStep[];
  references: Reference[];
  losses: string[];
  revision?: number;
  /** Asks the server once, when first needed. */
  firstUses(): Promise<Map<Step, FirstUse[]>>;
  /** Why it goes one by one. Without one, it is all or nothing. */
  obstacle?: Obstacle;
}

const STALE_NAMES =
  '389 DS 2.3 can leave the entries below this one under their old names, where they cannot be opened, and can crash if a subtree is renamed again and again. Copying and deleting avoids that.';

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
  const is389 = serverFamily(target.directory.rootDse) === '389';
  const exists = new Map<TracedEntry, boolean>();
  const simulation = simulate(schema, trace, (entry) => {
    const onServer = start.entries.get(entry);
    return onServer && { dn: onServer.dn, attributes: writableAttributes(schema, onServer) };
  });
  const uniqueness = await checkUniqueness(target, trace, (entry) => start.entries.get(entry), work);
  const steps = simulation.steps.map((simulated): PlannedStep => {
    const { step, entry, after } = simulated;
    const onServer = start.entries.get(entry);
    const original: Entry | undefined = onServer && {
      dn: onServer.dn,
      attributes: writableAttributes(schema, onServer),
    };
    const seen =
      step.change.kind === 'delete'
        ? original && [...(start.asStored.get(entry) ?? original).attributes, ...identityOf(schema, onServer)]
        : onServer && pickAttributes(schema, onServer, touchedAttributes(schema, step));
    const isOnReferral =
      schema.managesEntries && step.change.kind !== 'add' && !!simulated.before && isReferral(simulated.before);
    if (isOnReferral) checkMayManage(target, step);
    const isLast = entry.steps.at(-1) === step;
    const keptByServer = writtenAttributes(step).filter(
      ({ description }) => schema.managesEntries && schema.attributeType(description)?.readOnly,
    );
    return {
      ...simulated,
      isOnReferral,
      recorded: {
        id: step.id,
        change: step.change,
        group: step.group,
        seen: seen ?? [],
        unique: step.unique,
        unknown: start.hiddenBy.get(step),
      },
      stamp: entry.steps[0] === step && schema.managesEntries ? stampOf(onServer) : undefined,
      conflicts: [
        ...structuralConflicts(simulated, start, exists),
        ...(uniqueness.get(step)?.conflicts ?? []),
        // What cannot be read cannot be compared.
        ...(onServer
          ? withoutAttributes(valueConflicts(schema, step, entry, onServer), start.hiddenBy.get(step) ?? [])
          : []),
      ],
      warnings: [
        ...(isLast && after ? newWarnings(schema, original, after).map(({ message }) => message) : []),
        ...(isOnReferral ? ['This changes the referral itself, not the entry on the other server.'] : []),
        ...(is389 && step.change.kind === 'rename' && onServer && mayHaveChildren(onServer) ? [STALE_NAMES] : []),
        ...(uniqueness.get(step)?.warnings ?? []),
        ...restoreWarnings(schema, step),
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
    target.directory.capabilities.managesEntries ? originals.map(({ dn }) => dn) : [],
    movesSubtree,
    work,
  );
  const losses = lossesOf(target, steps, start);
  if (incomplete)
    losses.push(
      `Group memberships and other references may not all come back: the search for them did not finish. ${incomplete.message}`,
    );
  let uses: ReturnType<Plan['firstUses']> | undefined;
  const plan: Plan = {
    steps,
    references,
    losses,
    revision,
    firstUses: () => (uses ??= firstUses(target, staged, work)),
  };
  const found = obstacle ? undefined : await findObstacle(target, trace, plan, work);
  plan.obstacle = obstacle ?? (found && { ...found, allowsBatches: mayBatch(target, plan) });
  return plan;
}

import { isGatewayProfile } from '../../shared/api/profiles.ts';
import { MovedNames } from '../../shared/changes/moved-names.ts';
import type { NameTrace, TracedEntry } from '../../shared/changes/name-trace.ts';
import { writtenAttributes } from '../../shared/changes/secrets.ts';
import type { Step } from '../../shared/changes/step.ts';
import { isPasswordModify } from '../../shared/ldap/change.ts';
import { sameDn } from '../../shared/ldap/dn-comparison.ts';
import { EVERY_ENTRY } from '../../shared/ldap/filter.ts';
import { formatCount } from '../../shared/wording.ts';
import type { Plan } from './plan.ts';
import type { Reference } from './references.ts';
import { readEach, type Work, type WriteTarget } from './work.ts';

// When a set may go in a transaction. The faults named here were seen on OpenLDAP 2.5.13; docs/changes.md has them.

/** The server holds a transaction in memory, and blocks other writers while it commits. */
const MAX_TRANSACTION = 5000;

export interface Obstacle {
  /** Completes "One by one, as ...". */
  cause: string;
  /** The server has transactions, but would get this one wrong. */
  isServerFault?: boolean;
  /** Parts of the set may go in transactions all the same. */
  allowsBatches?: boolean;
}

const serverFault = (cause: string): Obstacle => ({ cause, isServerFault: true });

/** What can be told without asking the server. One change is all or nothing by itself. */
function evidentObstacle({ directory, profile }: WriteTarget, steps: readonly Step[]): Obstacle | undefined {
  const { transactions } = directory.capabilities;
  if (steps.length <= 1 || transactions === 'any') return undefined;
  if (transactions === 'none')
    return { cause: `${isGatewayProfile(profile) ? 'a DSML gateway' : 'the server'} has no transactions` };
  if (profile.avoidsTransactions) return { cause: 'transactions are turned off' };
  if (steps.some(({ change }) => isPasswordModify(change)))
    return { cause: 'a transaction cannot hold a Password Modify operation' };
  if (steps.length > MAX_TRANSACTION)
    return { cause: `a transaction holds at most ${formatCount(MAX_TRANSACTION)} changes` };
  const moves = steps.some(({ change }) => change.kind === 'rename' && change.newParent !== undefined);
  return moves ? serverFault('a move inside a transaction can crash OpenLDAP') : undefined;
}

/** Undefined where only the review can tell. */
export const expectsAtomic = (target: WriteTarget, steps: readonly Step[]): boolean | undefined =>
  evidentObstacle(target, steps)
    ? false
    : steps.length === 1 || target.directory.capabilities.transactions === 'any' || undefined;

async function emptiesParent({ directory }: WriteTarget, trace: NameTrace, work: Work): Promise<boolean> {
  const leaving = new Map<TracedEntry, number>();
  for (const { step, parent } of trace.steps)
    if (step.change.kind === 'delete') leaving.set(parent, (leaving.get(parent) ?? 0) + 1);
  if ([...leaving.keys()].some(({ isDeleted, isNew }) => isDeleted || isNew)) return true;
  const emptied = await readEach(work, 'Reading entries', [...leaving], async ([{ origin = '' }, count]) => {
    let keepsChild = false;
    await directory.search(
      {
        base: origin,
        scope: 'one',
        filter: EVERY_ENTRY,
        attributes: ['1.1'],
        sizeLimit: count + 1,
        withReferrals: true,
      },
      (children) => {
        keepsChild ||= children.some(({ dn }) => !trace.fromServer(dn).isDeleted);
      },
    );
    return !keepsChild;
  });
  return emptied.includes(true);
}

/** refint looks for references in the data as it was before the transaction, and misses those that this moves or adds. */
function outrunsReferenceUpdates({ schema }: WriteTarget, trace: NameTrace, references: Reference[]): boolean {
  const moved = new MovedNames(
    schema,
    trace.steps.map(({ step }) => step.change),
  );
  const isRenamed = ({ dn }: Reference): boolean => {
    const holder = trace.fromServer(dn);
    return !holder.isDeleted && !sameDn(holder.dn, dn, schema);
  };
  return references.some(isRenamed) || trace.steps.some(({ step }) => moved.isReferredToIn(writtenAttributes(step)));
}

export async function findObstacle(
  target: WriteTarget,
  trace: NameTrace,
  { references, firstUses }: Plan,
  work: Work,
): Promise<Obstacle | undefined> {
  const steps = trace.steps.map(({ step }) => step);
  const evident = evidentObstacle(target, steps);
  if (expectsAtomic(target, steps) !== undefined) return evident;
  if (outrunsReferenceUpdates(target, trace, references))
    return serverFault('OpenLDAP would miss references to these entries inside a transaction');
  if (await emptiesParent(target, trace, work))
    return serverFault("OpenLDAP cannot delete an entry's last child inside a transaction");
  const [uses] = (await firstUses()).values();
  const name = uses?.at(-1)?.name;
  return name === undefined
    ? undefined
    : serverFault(
        `no entry has ${name} yet, and OpenLDAP can damage its database if a transaction with an attribute's first use fails`,
      );
}

export function describeManner(
  count: number,
  obstacle: Obstacle | undefined,
  afterRefusal = 'stay applied until you roll them back',
): string {
  if (!obstacle) return count === 1 ? 'All or nothing: it is a single change.' : 'All or nothing, in one transaction.';
  const order = obstacle.isServerFault ? 'One by one after a dry run' : 'One by one';
  const batches = obstacle.allowsBatches ? ' For speed, long rows of adds and edits still go in transactions.' : '';
  return `${order}, as ${obstacle.cause}. If one is refused, those before it ${afterRefusal}.${batches}`;
}

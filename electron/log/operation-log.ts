import type { RowWindow } from '../../shared/api/call.ts';
import type { LogRow } from '../../shared/api/history.ts';
import { withoutSecrets } from '../../shared/changes/secrets.ts';
import { toBytes } from '../../shared/ldap/bytes.ts';
import { formatFilter } from '../../shared/ldap/filter.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { inputError, type Problem } from '../../shared/problem.ts';
import { countedEntries } from '../../shared/wording.ts';
import type { Operation } from '../directory/open-directory.ts';
import { withoutSecretAssertions } from './shell-command.ts';

const CAPACITY = 5000;

export interface LoggedOperation {
  id: number;
  time: number;
  operation: Operation;
  /** Attributes whose values were taken out. */
  withheld: string[];
  ending?: { milliseconds: number; problem?: Problem; entries?: number };
}

function describe(operation: Operation): { verb: string; subject: string } {
  if (operation.kind === 'search') {
    const { base, scope, filter } = operation.query;
    if (operation.isWatch) return { verb: 'watch', subject: base };
    return scope === 'base' && filter.kind === 'present'
      ? { verb: 'read', subject: base || 'Root DSE' }
      : { verb: 'search', subject: `${formatFilter(filter).slice(0, 200)} in ${base}` };
  }
  if (operation.kind === 'commit') return { verb: 'commit', subject: 'the transaction' };
  if (operation.kind === 'bind') return { verb: 'bind', subject: operation.dn ?? 'a new connection' };
  if (operation.kind === 'compare') return { verb: 'compare', subject: `${operation.description} of ${operation.dn}` };
  const manner = { rehearsed: ' (dry run)', queued: ' (in a transaction)', sent: '' }[operation.manner ?? 'sent'];
  return { verb: operation.change.kind, subject: `${operation.change.dn}${manner}` };
}

/** A connection's latest operations. In memory only, and without passwords of any kind. */
export class OperationLog {
  private operations: LoggedOperation[] = [];
  private lastId = 0;
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  readonly began = (original: Operation): ((problem: Problem | undefined, entries?: number) => void) => {
    const logged: LoggedOperation = { id: ++this.lastId, time: Date.now(), operation: original, withheld: [] };
    if (original.kind === 'write') {
      const { change, withheld = [] } = withoutSecrets({ id: '', change: original.change, seen: [] }, 'keep-none');
      Object.assign(logged, { operation: { ...original, change }, withheld });
    }
    if (original.kind === 'compare' && isPasswordAttribute(original.description))
      logged.operation = { ...original, value: toBytes('HIDDEN') };
    if (original.kind === 'search')
      logged.operation = {
        ...original,
        query: { ...original.query, filter: withoutSecretAssertions(original.query.filter) },
      };
    if (this.operations.push(logged) > 2 * CAPACITY) this.operations = this.operations.slice(-CAPACITY);
    this.onChange();
    const start = performance.now();
    return (problem, entries) => {
      logged.ending = { milliseconds: Math.round(performance.now() - start), problem, entries };
      this.onChange();
    };
  };

  rows(start: number, count: number): RowWindow<LogRow> {
    const kept = this.operations.slice(-CAPACITY).reverse();
    const rows = kept.slice(start, start + count).map(({ id, time, operation, ending }): LogRow => {
      const result =
        ending &&
        (ending.problem?.message ??
          (ending.entries === undefined
            ? 'manner' in operation && operation.manner === 'queued'
              ? 'Queued'
              : 'Success'
            : countedEntries(ending.entries)));
      return {
        id,
        time,
        ...describe(operation),
        milliseconds: ending?.milliseconds,
        result,
        hasFailed: !!ending?.problem,
      };
    });
    return { total: kept.length, start, rows };
  }

  get(id: number): LoggedOperation {
    const logged = this.operations.find((each) => each.id === id);
    if (!logged) throw inputError('The log no longer holds this operation.');
    return logged;
  }
}

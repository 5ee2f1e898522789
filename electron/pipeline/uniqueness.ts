import { projectTarget } from '../../shared/changes/edit-staging.ts';
import type { NameTrace, TracedEntry } from '../../shared/changes/name-trace.ts';
import type { Step, UniqueRule } from '../../shared/changes/step.ts';
import { toText } from '../../shared/ldap/bytes.ts';
import { isWithin } from '../../shared/ldap/dn-comparison.ts';
import type { Entry } from '../../shared/ldap/entry.ts';
import { equals, type Filter } from '../../shared/ldap/filter.ts';
import { parseFilter } from '../../shared/ldap/filter-parser.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { contextAround } from '../../shared/ldap/root-dse.ts';
import { LkupError, type Problem } from '../../shared/problem.ts';
import { findValues, unmatchedValues } from '../../shared/schema/attribute-values.ts';
import { compileFilter } from '../../shared/schema/filter-evaluation.ts';
import { readIfExists } from '../directory/reading.ts';
import type { TakenValue } from './conflicts.ts';
import type { Work, WriteTarget } from './work.ts';

/** Values in one filter. */
const BATCH_SIZE = 200;

/** The naming context around an entry: as far as a value must be unique. */
export function contextOf({ directory, profile }: WriteTarget, dn: string): string {
  if (!directory.capabilities.managesEntries) return '';
  return contextAround(directory.rootDse, dn) || profile.base;
}

/** Searches for the entries that a rule is about. Gives the server's reason if that was cut short. */
export async function searchUnder(
  { directory }: WriteTarget,
  base: string,
  { attribute, among }: UniqueRule,
  wanted: Filter,
  take: (entry: Entry) => void,
  work: Work,
): Promise<Problem | undefined> {
  const filter: Filter = among ? { kind: 'and', filters: [parseFilter(among), wanted] } : wanted;
  const { incomplete } = await directory.search(
    { base, scope: 'sub', filter, attributes: [attribute] },
    (batch) => {
      for (const found of batch) take(found.decode());
    },
    work.signal,
  );
  if (incomplete && incomplete.kind !== 'server') throw new LkupError(incomplete);
  return incomplete?.resultCode === ResultCode.noSuchObject ? undefined : incomplete;
}

export interface Holders {
  /** The entries that have the value once the staged changes are applied. */
  of(value: Uint8Array): TracedEntry[];
  /** Why there may be more. */
  doubt?: string;
}

export async function findHolders(
  target: WriteTarget,
  trace: NameTrace,
  base: string,
  rule: UniqueRule,
  values: Uint8Array[],
  work: Work,
): Promise<Holders> {
  const { directory, schema } = target;
  const keyOf = (value: Uint8Array): string => schema.valueKey(rule.attribute, value);
  const holders = new Map(values.map((value) => [keyOf(value), new Set<TracedEntry>()]));
  const listsFor = (entry: Entry): Set<TracedEntry>[] =>
    findValues(schema, entry, rule.attribute).flatMap((value) => holders.get(keyOf(value)) ?? []);
  const note = (traced: TracedEntry, onServer?: Entry): void => {
    if (traced.isDeleted) return;
    for (const list of listsFor(projectTarget({ schema, traced, onServer }))) list.add(traced);
  };
  let incomplete: Problem | undefined;
  const ask = async (some: Uint8Array[]): Promise<void> => {
    const found: Entry[] = [];
    const filters = some.map((value) => equals(rule.attribute, value));
    const cut = await searchUnder(target, base, rule, { kind: 'or', filters }, (entry) => found.push(entry), work);
    // The value may be unreadable, or equal by a rule that only the server knows.
    const unexplained = found.filter((entry) => listsFor(entry).length === 0);
    const isCutBySize = cut?.resultCode === ResultCode.sizeLimitExceeded;
    if (some.length > 1 && (isCutBySize || unexplained.length > 0)) {
      await ask(some.slice(0, some.length >> 1));
      return ask(some.slice(some.length >> 1));
    }
    incomplete = cut ?? incomplete;
    for (const entry of found) {
      const shown = unexplained.includes(entry) ? [{ description: rule.attribute, values: some }] : entry.attributes;
      note(trace.fromServer(entry.dn), { dn: entry.dn, attributes: shown });
    }
  };
  for (let start = 0; start < values.length; start += BATCH_SIZE) {
    work.report(`Checking ${rule.attribute}`, start, values.length);
    await ask(values.slice(start, start + BATCH_SIZE));
  }
  const isAmong = rule.among && compileFilter(schema, parseFilter(rule.among));
  for (const traced of new Set(trace.steps.map(({ entry }) => entry))) {
    if (listsFor(projectTarget({ schema, traced })).length === 0 || !isWithin(traced.dn, base)) continue;
    const onServer = isAmong && !traced.isNew && traced.origin && (await readIfExists(directory, traced.origin, ['*']));
    if (!isAmong || isAmong(projectTarget({ schema, traced, onServer: onServer || undefined }))) note(traced);
  }
  const reason = schema.canMatchValues(rule.attribute)
    ? incomplete && `the search did not finish. ${incomplete.message}`
    : 'the server cannot compare its values.';
  return {
    of: (value) => [...(holders.get(keyOf(value)) ?? [])],
    doubt: reason && values.length > 0 ? `${rule.attribute} may not be unique: ${reason}` : undefined,
  };
}

export type UniquenessFindings = Map<Step, { conflicts: TakenValue[]; warnings: string[] }>;

/** Checks the values that an entry ends with, so that edits made after the step count too. */
export async function checkUniqueness(
  target: WriteTarget,
  trace: NameTrace,
  onServerOf: (entry: TracedEntry) => Entry | undefined,
  work: Work,
): Promise<UniquenessFindings> {
  const { schema } = target;
  type Claim = { step: Step; entry: TracedEntry; value: Uint8Array };
  const checks = new Map<string, { base: string; rule: UniqueRule; claims: Claim[] }>();
  for (const { step, entry } of trace.steps) {
    if (!step.unique || entry.isDeleted) continue;
    const onServer = onServerOf(entry);
    const last = projectTarget({ schema, traced: entry, onServer });
    const base = contextOf(target, entry.dn);
    for (const rule of step.unique) {
      const key = JSON.stringify([base, rule]);
      const check = checks.get(key) ?? { base, rule, claims: [] };
      checks.set(key, check);
      const old = onServer ? findValues(schema, onServer, rule.attribute) : [];
      for (const value of unmatchedValues(schema, rule.attribute, findValues(schema, last, rule.attribute), old))
        check.claims.push({ step, entry, value });
    }
  }
  const findings: UniquenessFindings = new Map();
  for (const { base, rule, claims } of checks.values()) {
    const values = claims.map(({ value }) => value);
    const holders = await findHolders(target, trace, base, rule, values, work);
    for (const { step, entry, value } of claims) {
      const found = findings.get(step) ?? { conflicts: [], warnings: [] };
      findings.set(step, found);
      const holder = holders.of(value).find((each) => each !== entry)?.dn;
      if (holder) found.conflicts.push({ kind: 'taken', description: rule.attribute, value: toText(value), holder });
      else if (holders.doubt && !found.warnings.includes(holders.doubt)) found.warnings.push(holders.doubt);
    }
  }
  return findings;
}

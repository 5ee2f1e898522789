import { namesIn } from '../../shared/changes/moved-names.ts';
import { writtenAttributes } from '../../shared/changes/secrets.ts';
import type { Step } from '../../shared/changes/step.ts';
import { toExactText } from '../../shared/ldap/bytes.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import type { HistoryStore } from './history-store.ts';
import type { RecordedSet } from './record.ts';

function* textsOf(step: Step): Generator<string | undefined> {
  yield* namesIn(step.change);
  for (const { description, values } of [...writtenAttributes(step), ...step.seen]) {
    yield description;
    if (!isPasswordAttribute(description)) for (const value of values) yield toExactText(value);
  }
}

/** The sets that hold `text` in their summary, a DN, an attribute name, or an old or new value. */
export async function matchingSets(history: HistoryStore, sets: RecordedSet[], text: string): Promise<RecordedSet[]> {
  const sought = text.trim().toLowerCase();
  const holds = (each: string | undefined): boolean => !!each?.toLowerCase().includes(sought);
  const found: RecordedSet[] = [];
  for (const set of sets) {
    const inSummary = [set.id, set.title, set.server.name, set.server.url, set.identity, set.state].some(holds);
    const changes = inSummary ? undefined : await history.changesOf(set.id).catch(() => undefined);
    if (inSummary || changes?.steps.some((step) => [...textsOf(step)].some(holds))) found.push(set);
  }
  return found;
}

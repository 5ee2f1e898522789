import { isSentInClear } from '../accounts/password-step.ts';
import { formatLdifChange, formatLdifComment, LDIF_VERSION_LINE } from '../formats/ldif-writer.ts';
import { descriptionKey } from '../ldap/attribute-description.ts';
import type { Attribute } from '../ldap/entry.ts';
import { holdsCredentials, isClearTextPassword, isPasswordAttribute } from '../ldap/passwords.ts';
import type { Step } from './step.ts';

/** Which passwords may be written down: hashes, or none at all. Clear text never is. */
export type Secrecy = 'keep-hashes' | 'keep-none';

export function secretAttributes(attributes: Attribute[], secrecy: Secrecy): string[] {
  const isSecret = ({ description, values }: Attribute): boolean =>
    isPasswordAttribute(description)
      ? values.some((value) => secrecy === 'keep-none' || isClearTextPassword(description, value))
      : values.some((value) => holdsCredentials(description, value));
  return [...new Set(attributes.filter(isSecret).map(({ description }) => description))];
}

export function withoutAttributes<Item extends { description: string }>(items: Item[], names: string[]): Item[] {
  const keys = names.map(descriptionKey);
  return items.filter(({ description }) => !keys.includes(descriptionKey(description)));
}

export const writtenAttributes = ({ change }: Pick<Step, 'change'>): Attribute[] =>
  change.kind === 'add' ? change.attributes : change.kind === 'modify' ? change.modifications : [];

/** The step as it may reach a disk, a log or the clipboard. */
export function withoutSecrets(step: Step, secrecy: Secrecy): Step {
  // A password that the server is to hash is clear text even if it looks like a hash.
  const withheld = secretAttributes(writtenAttributes(step), isSentInClear(step) ? 'keep-none' : secrecy);
  const unknown = secretAttributes(step.seen, secrecy);
  if (withheld.length + unknown.length === 0) return step;
  let { change } = step;
  if (change.kind === 'add') change = { ...change, attributes: withoutAttributes(change.attributes, withheld) };
  if (change.kind === 'modify')
    change = { ...change, modifications: withoutAttributes(change.modifications, withheld) };
  return {
    ...step,
    change,
    seen: withoutAttributes(step.seen, unknown),
    pairs: step.pairs && withoutAttributes(step.pairs, [...withheld, ...unknown]),
    withheld: [...(step.withheld ?? []), ...withheld],
    unknown: [...(step.unknown ?? []), ...unknown],
  };
}

export const hasEffect = ({ change }: Step): boolean => change.kind !== 'modify' || change.modifications.length > 0;

/** A comment stands where a secret was left out. */
export function formatSteps(steps: readonly Step[], secrecy: Secrecy): string {
  const records = steps.map((original) => {
    const step = withoutSecrets(original, secrecy);
    const notes = (step.withheld ?? []).map((name) =>
      formatLdifComment(`The change of ${name} on ${step.change.dn} is left out: it is a password.`),
    );
    return notes.join('') + (hasEffect(step) ? formatLdifChange(step.change) : '\n');
  });
  return LDIF_VERSION_LINE + records.join('');
}

import { createContext, Script } from 'node:vm';
import type { TypeField } from '../../shared/entry-types/entry-type.ts';
import { isPasswordAttribute } from '../../shared/ldap/passwords.ts';
import { inputError } from '../../shared/problem.ts';
import { errorCode } from '../storage/file-problems.ts';

// A pattern such as (\w+ ?)+ can take years over one value, and only a script can be given a time limit.

const LIMIT_MS = 500;
const BATCH_SIZE = 1000;
const SCRIPT = new Script('texts.filter((text) => !shape.test(text))');
const context = createContext();

/** For each text that does not match the field's pattern, a sentence without its full stop. */
export function patternFaults({ attribute, label, pattern }: TypeField, texts: string[]): Map<string, string> {
  const faults = new Map<string, string>();
  if (!pattern || isPasswordAttribute(attribute)) return faults;
  context.shape = new RegExp(`^(?:${pattern})$`);
  for (let start = 0; start < texts.length; start += BATCH_SIZE) {
    context.texts = texts.slice(start, start + BATCH_SIZE);
    try {
      for (const text of SCRIPT.runInContext(context, { timeout: LIMIT_MS }) as string[])
        faults.set(text, `${label} “${text}” does not match the pattern ${pattern}`);
    } catch (error) {
      if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      throw inputError(
        `The pattern of ${label} takes too long to check.`,
        'Edit the type, and take out any repetition within a repetition, such as (a+)+.',
      );
    }
  }
  return faults;
}

import type { SetSummary } from '../../shared/api/history.ts';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { counted, formatCount } from '../../shared/wording.ts';

export function describeOutcome({ state, applied, total, unknown, undoneBy }: SetSummary): {
  text: string;
  tone: 'good' | 'caution' | 'bad' | 'quiet';
} {
  if (undoneBy) return { text: 'Undone', tone: 'quiet' };
  switch (state) {
    case 'running':
      return { text: 'Being applied', tone: 'caution' };
    case 'interrupted':
      return { text: 'Interrupted', tone: 'bad' };
    case 'applied':
      return { text: `${counted(total, 'change')} applied`, tone: 'good' };
    case 'partial':
      return {
        text: `${formatCount(applied)} of ${formatCount(total)} applied${unknown > 0 ? `, ${formatCount(unknown)} in doubt` : ''}`,
        tone: 'caution',
      };
    case 'failed':
      return { text: 'Nothing applied', tone: 'bad' };
  }
}

/** Nobody signs in to a file. */
export const accountOf = ({ server, identity }: SetSummary): string | undefined =>
  isFileProfile(server) ? undefined : identity || 'anonymous';

import { isSameServer } from '../../shared/api/history.ts';
import type { Step } from '../../shared/changes/step.ts';
import { describeProblem, toProblem } from '../../shared/problem.ts';
import { decodeOutcomes, type RecordedSet } from '../history/record.ts';
import type { WriteTarget } from '../pipeline/work.ts';
import { ProfileStore } from '../profiles/profile-store.ts';
import { homeFolder } from '../storage/home.ts';
import { tell } from './exit-status.ts';

/** Moves bookmarks and saved searches along with what a set renamed. A failure is told, but is not the set's. */
export async function moveBookmarks({ profile }: WriteTarget, set: RecordedSet, steps: readonly Step[]): Promise<void> {
  const outcomes = decodeOutcomes(set);
  const renames = steps
    .map(({ change }) => change)
    .filter(({ kind }, index) => kind === 'rename' && outcomes[index] === 'applied');
  if (renames.length === 0) return;
  try {
    const { SavedWork } = await import('../saved/saved-work.ts');
    const saved = new SavedWork(homeFolder(), () => undefined);
    // A URL on the command line also stands for the saved servers at that address.
    const { profiles } = await new ProfileStore(homeFolder()).list();
    const atAddress = profiles.map((listed) => listed.profile).filter((each) => isSameServer(set, each));
    const ids = new Set([profile, ...atAddress].map(({ id }) => id));
    await Promise.all([...ids].map((id) => saved.changeItems(id, (items) => items.follow(renames))));
  } catch (error) {
    tell(`Bookmarks still have the old names. ${describeProblem(toProblem(error))}`);
  }
}

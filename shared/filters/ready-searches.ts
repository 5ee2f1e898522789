import { equals, grouped, present } from '../ldap/filter.ts';
import { writeMoment } from '../values/moments.ts';
import { accountSearches, bounded } from './account-searches.ts';
import { emptyGroupSearches } from './empty-groups.ts';
import { knownOf, noneOf, type ReadySearch, type SearchTarget } from './search-target.ts';

const PERIODS = [
  {
    name: 'Changed today',
    note: 'Or created, since midnight on this computer',
    verb: 'Changed',
    stamps: ['whenChanged', 'modifyTimestamp'],
    author: 'modifiersName',
    daysBack: (): number => 0,
  },
  {
    name: 'Created this week',
    note: 'Since Monday',
    verb: 'Created',
    stamps: ['whenCreated', 'createTimestamp'],
    author: 'creatorsName',
    daysBack: (now: Date): number => (now.getDay() + 6) % 7,
  },
];

/** A server keeps these times by itself. A file has them only if they were exported. */
async function keptStamp(target: SearchTarget, stamps: string[]): Promise<string | undefined> {
  const known = knownOf(target, ...stamps);
  if (!target.isFile) return target.family === 'active-directory' ? known[0] : known.at(-1);
  for (const stamp of known) if ((await target.find(present(stamp), 1)).entries.length > 0) return stamp;
  return undefined;
}

async function recentSearches(target: SearchTarget): Promise<ReadySearch[]> {
  const searches: ReadySearch[] = [];
  for (const { name, note, verb, stamps, author, daysBack } of PERIODS) {
    const stamp = await keptStamp(target, stamps);
    if (!stamp) continue;
    const plan: ReadySearch['plan'] = (now) => {
      const start = new Date(now.getFullYear(), now.getMonth(), now.getDate() - daysBack(now));
      return {
        filter: bounded(stamp, '>=', writeMoment('time', start, stamp === stamps[0])),
        title: `${verb} since ${start.toLocaleDateString('en-GB', { dateStyle: 'medium' })}`,
      };
    };
    searches.push({ name, note, columns: [stamp, author], plan });
  }
  return searches;
}

function peopleWithout(target: SearchTarget, what: string, attributes: string[], columns: string[]): ReadySearch[] {
  const known = knownOf(target, ...attributes);
  if (known.length === 0 || !target.schema.find('objectClasses', 'person')) return [];
  // To Active Directory, a computer is a person too.
  const computers = target.schema.find('objectClasses', 'computer') ? [equals('objectClass', 'computer')] : [];
  const filter = grouped('and', [equals('objectClass', 'person'), ...noneOf([...computers, ...known.map(present)])]);
  return [
    { name: `People without ${what}`, note: `No value of ${known.join(' or ')}`, columns, plan: () => ({ filter }) },
  ];
}

/** Those that the target's kind and schema support. */
export async function readySearches(target: SearchTarget): Promise<ReadySearch[]> {
  const login = knownOf(target, 'sAMAccountName', 'uid').slice(0, 1);
  // In Active Directory, cn is the name that each row starts with.
  const name = target.family === 'active-directory' ? [] : ['cn'];
  const withColumns =
    (...first: string[]) =>
    (search: ReadySearch): ReadySearch => ({
      ...search,
      columns: knownOf(target, ...name, ...first, ...search.columns),
    });
  return [
    ...accountSearches(target).map(withColumns(...login)),
    ...[...(await recentSearches(target)), ...emptyGroupSearches(target)].map(withColumns()),
    ...[
      ...peopleWithout(target, 'a photo', ['jpegPhoto', 'thumbnailPhoto'], ['mail', 'title']),
      ...peopleWithout(target, 'mail', ['mail'], ['title', 'telephoneNumber']),
    ].map(withColumns(...login)),
  ];
}

import { descriptionKey } from '../../../shared/ldap/attribute-description.ts';
import { toByteString } from '../../../shared/ldap/bytes.ts';
import type { Attribute, Entry } from '../../../shared/ldap/entry.ts';
import { LkupError } from '../../../shared/problem.ts';

// Active Directory gives a large attribute in parts, as in `member;range=0-1499` (MS-ADTS section 3.1.1.3.1.3.3).

const RANGE = /;range=(\d+)-(\d+|\*)/i;

export const isRanged = (description: string): boolean => RANGE.test(description);

/** Reads one attribute of the entry as the server gives it. */
export type PartReader = (dn: string, description: string) => Promise<Entry | undefined>;

async function allValues(dn: string, first: Attribute, read: PartReader): Promise<Uint8Array[]> {
  const name = first.description.replace(RANGE, '');
  // A value that someone adds meanwhile can push another into the next part as well.
  const values = new Map<string, Uint8Array>();
  let part: Attribute | undefined = first;
  for (let next = 0; ; ) {
    const [, from, to] = RANGE.exec(part?.description ?? '') ?? [];
    if (!part || Number(from) !== next || (to !== '*' && Number(to) < next)) {
      const message = `The server gave only the first ${next} values of ${name} in ${dn}.`;
      throw new LkupError({ kind: 'server', message, advice: 'They may have changed just now. Try again.' });
    }
    for (const value of part.values) values.set(toByteString(value), value);
    if (to === '*') return [...values.values()];
    next = Number(to) + 1;
    part = (await read(dn, `${name};range=${next}-*`))?.attributes.find(({ description }) => isRanged(description));
  }
}

/** The entry with every ranged attribute fetched to its end, under its plain name. */
export async function withAllValues(entry: Entry, read: PartReader): Promise<Entry> {
  const attributes = new Map<string, Attribute>();
  for (const attribute of entry.attributes) {
    const description = attribute.description.replace(RANGE, '');
    const key = descriptionKey(description);
    // Beside the first part stands the plain name with no values.
    if (isRanged(attribute.description))
      attributes.set(key, { description, values: await allValues(entry.dn, attribute, read) });
    else if (!attributes.has(key)) attributes.set(key, attribute);
  }
  return { dn: entry.dn, attributes: [...attributes.values()] };
}

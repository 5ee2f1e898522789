import { COMPANY_BASE, entryOf } from '../../electron/sample/company.ts';
import type { Entry } from '../../shared/ldap/entry.ts';

export const CROWD = `ou=Crowd,${COMPANY_BASE}`;

/** A container of user1 to user`size`, each of 11 attributes, stored out of order. `size` must not be a multiple of 7919. */
export function* crowd(size: number): Generator<Entry> {
  yield entryOf(CROWD, { objectClass: 'organizationalUnit', ou: 'Crowd' });
  for (let index = 0; index < size; index++) {
    const number = ((index * 7919) % size) + 1;
    const uid = `user${number}`;
    yield entryOf(`uid=${uid},${CROWD}`, {
      objectClass: 'inetOrgPerson',
      uid,
      cn: `Person ${number}`,
      sn: `Family${number % 1000}`,
      givenName: `Given${number % 97}`,
      mail: `${uid}@example.com`,
      title: `Grade ${number % 12}`,
      telephoneNumber: `+1 555 ${number}`,
      employeeNumber: `${number}`,
      l: `Office ${number % 40}`,
      description: 'One of many',
    });
  }
}

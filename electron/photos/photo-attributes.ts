import type { PhotoAttribute } from '../../shared/api/photos.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { equals } from '../../shared/ldap/filter.ts';
import { serverFamily } from '../../shared/ldap/root-dse.ts';
import { PHOTO_ATTRIBUTES } from '../../shared/photos/photo-values.ts';
import type { Directory } from '../directory/directory.ts';
import { searchAll } from '../directory/reading.ts';

/** As Active Directory ships. These limits hold for a user who may not read the schema's own. */
const AD_ATTRIBUTES: PhotoAttribute[] = [{ name: 'thumbnailPhoto', maxBytes: 102_400 }, { name: 'jpegPhoto' }];

/** The subschema leaves `rangeUpper` out of an attribute's definition, so it is read from the schema partition. */
async function withOwnLimit(directory: Directory, shipped: PhotoAttribute): Promise<PhotoAttribute> {
  const [base = ''] = textsOf(directory.rootDse, 'schemaNamingContext');
  const filter = equals('lDAPDisplayName', shipped.name);
  const [definition] = await searchAll(directory, { base, scope: 'one', filter, attributes: ['rangeUpper'] }).catch(
    () => [],
  );
  if (!definition) return shipped;
  const limit = Number(textsOf(definition, 'rangeUpper')[0]);
  return { name: shipped.name, maxBytes: limit > 0 ? limit : undefined };
}

export async function photoAttributes(directory: Directory): Promise<PhotoAttribute[]> {
  if (serverFamily(directory.rootDse) !== 'active-directory') return PHOTO_ATTRIBUTES.map((name) => ({ name }));
  return Promise.all(AD_ATTRIBUTES.map((each) => withOwnLimit(directory, each)));
}

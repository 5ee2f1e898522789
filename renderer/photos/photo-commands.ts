import { ImagePlus, Images, LayoutGrid, Table2 } from 'lucide-react';
import { formatFilter, present } from '../../shared/ldap/filter.ts';
import { PHOTO_ATTRIBUTES } from '../../shared/photos/photo-values.ts';
import { type Command, onEntry, writing } from '../app/command.ts';
import { loadSchemaOrEmpty } from '../schema/schema-store.ts';
import { openSearch, type Search, updateSearch } from '../search/search-store.ts';
import { onSearch } from '../search/shown-search.ts';
import { askForPhoto } from './photo-dialogs.ts';

const showAs = (layout: Search['layout']): Command['bind'] =>
  onSearch(
    (_, viewId) => updateSearch(viewId, { layout }),
    (search) => (search.layout ?? 'table') !== layout,
  );

async function showPhotosBelow(connectionId: string, base: string): Promise<void> {
  const schema = await loadSchemaOrEmpty(connectionId);
  const known = PHOTO_ATTRIBUTES.filter((name) => schema.attributeType(name));
  const filter = formatFilter({ kind: 'or', filters: (known.length > 0 ? known : PHOTO_ATTRIBUTES).map(present) });
  await openSearch(
    connectionId,
    { base, scope: 'sub', filter, attributes: ['cn', 'title'], sizeLimit: 0, timeLimit: 0, aliases: 'never' },
    'Photos',
  );
  showAs('gallery')({ connectionId })?.();
}

export const photoCommands = {
  showGallery: { label: 'Show the results as a gallery', icon: LayoutGrid, bind: showAs('gallery') },
  showTable: { label: 'Show the results as a table', icon: Table2, bind: showAs('table') },
  photosBelow: { label: 'Show photos below this entry', icon: Images, bind: onEntry(showPhotosBelow) },
  setPhoto: { label: 'Set the photo…', icon: ImagePlus, bind: writing(onEntry((id, dn) => askForPhoto(id, dn))) },
} satisfies Record<string, Command>;

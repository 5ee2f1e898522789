import type { photoCalls } from '../../shared/api/photos.ts';
import { galleryRows, resultPhoto } from '../photos/gallery.ts';
import { photoAttributes } from '../photos/photo-attributes.ts';
import { SearchView } from '../search/search-view.ts';
import type { Handlers } from './handlers.ts';

export const photoHandlers: Handlers<typeof photoCalls> = {
  galleryRows: ({ viewId, start, count }, session) => galleryRows(session.view(viewId, SearchView), start, count),
  resultPhoto: ({ viewId, dn }, session) => resultPhoto(session.view(viewId, SearchView), dn),
  photoAttributes: ({ connectionId }, { app }) => photoAttributes(app.connection(connectionId).directory),
};

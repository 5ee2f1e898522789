import { isFileProfile, type ServerSettings } from '../../shared/api/profiles.ts';

/** A server's URL, or a file's path. */
export const whereabouts = (settings: ServerSettings): string =>
  isFileProfile(settings) ? decodeURIComponent(new URL(settings.url).pathname).replace(/^\/(?=\w:)/, '') : settings.url;

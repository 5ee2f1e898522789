import { onDemand } from '../app/dialogs.ts';

export const askForPhoto = onDemand(async () => (await import('./set-photo.tsx')).askForPhoto);
export const askForPhotoValue = onDemand(async () => (await import('./set-photo.tsx')).askForPhotoValue);

import type { EntryType } from '../entry-types/entry-type.ts';
import { call, id } from './call.ts';

export interface DirectoryTypes {
  types: EntryType[];
  /** Those that the user made. The others are built in. */
  ownNames: string[];
  notices: string[];
}

const on = { connectionId: id };

export const entryTypeCalls = {
  entryTypes: call(on).returns<DirectoryTypes>(),
};

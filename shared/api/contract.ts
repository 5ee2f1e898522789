import type { z } from 'zod';
import { accountCalls } from './accounts.ts';
import { applyCalls } from './applying.ts';
import type { Call } from './call.ts';
import { stagingCalls } from './changes.ts';
import { compareCalls } from './compare.ts';
import { connectionCalls } from './connections.ts';
import { desktopCalls } from './desktop.ts';
import { entryCalls } from './entries.ts';
import { entryTypeCalls } from './entry-types.ts';
import { fileCalls } from './files.ts';
import { groupCalls } from './groups.ts';
import { historyCalls } from './history.ts';
import { modelCalls } from './models.ts';
import { photoCalls } from './photos.ts';
import { profileImportCalls } from './profile-import.ts';
import { profileCalls } from './profiles.ts';
import { savedCalls } from './saved.ts';
import { searchCalls } from './search.ts';
import { treeCalls } from './tree.ts';
import { watchCalls } from './watch.ts';

export const contract = {
  ...profileCalls,
  ...connectionCalls,
  ...treeCalls,
  ...searchCalls,
  ...entryCalls,
  ...stagingCalls,
  ...applyCalls,
  ...historyCalls,
  ...fileCalls,
  ...compareCalls,
  ...profileImportCalls,
  ...groupCalls,
  ...accountCalls,
  ...entryTypeCalls,
  ...modelCalls,
  ...photoCalls,
  ...desktopCalls,
  ...watchCalls,
  ...savedCalls,
};

export type Contract = typeof contract;
export type CallName = keyof Contract;
export type InputOf<Name extends CallName> = z.infer<Contract[Name]['input']>;
export type OutputOf<Name extends CallName> = Contract[Name] extends Call<z.ZodType, infer Output> ? Output : never;

export type Api = { [Name in CallName]: (input: InputOf<Name>) => Promise<OutputOf<Name>> };

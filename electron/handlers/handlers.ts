import type { CallName, InputOf, OutputOf } from '../../shared/api/contract.ts';
import type { Session } from '../session.ts';

/** The implementation of one subject of the contract. */
export type Handlers<Calls> = {
  [Name in keyof Calls & CallName]: (
    input: InputOf<Name>,
    session: Session,
  ) => OutputOf<Name> | Promise<OutputOf<Name>>;
};

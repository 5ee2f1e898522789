import type { WhoAmI } from '../../../shared/api/connections.ts';
import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { LkupError } from '../../../shared/problem.ts';
import type { Response } from '../ldap/responses.ts';

/** How a server answers an extended operation that it does not know (RFC 4511 section 4.12). */
const PROTOCOL_ERROR = 2;

/** Reads the answer to "Who am I?" (RFC 4532). */
export function identityIn(response: Response): WhoAmI {
  if (response.code === PROTOCOL_ERROR) return { kind: 'unsupported' };
  if (response.code !== ResultCode.success) throw new LkupError(resultProblem(response));
  return { kind: 'answered', identity: response.value?.toString() ?? '' };
}

import { ResultCode, resultProblem } from '../../../shared/ldap/result-codes.ts';
import { LkupError, type Problem } from '../../../shared/problem.ts';
import type { Response } from '../ldap/responses.ts';

export function problemIn(response: Response): Problem | undefined {
  if (response.code === ResultCode.success) return undefined;
  const { referrals } = response;
  return { ...resultProblem(response), ...(referrals.length > 0 && { referrals }) };
}

export function succeeded(response: Response): Response {
  const problem = problemIn(response);
  if (problem) throw new LkupError(problem);
  return response;
}

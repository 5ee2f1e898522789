import type { Step } from '../../shared/changes/step.ts';
import type { Change } from '../../shared/ldap/change.ts';
import { MANAGE_DSA_IT } from '../../shared/ldap/links.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { LkupError } from '../../shared/problem.ts';
import type { PlannedStep } from './plan.ts';
import type { WriteTarget } from './work.ts';

/** The change as it is sent. */
export function changeToSend({ step: { change }, isOnReferral }: PlannedStep): Change {
  return isOnReferral && !managesReferrals(change)
    ? { ...change, controls: [...(change.controls ?? []), MANAGE_DSA_IT] }
    : change;
}

const managesReferrals = ({ controls = [] }: Change): boolean => controls.some(({ oid }) => oid === MANAGE_DSA_IT.oid);

export function checkMayManage({ keepsOffReferrals }: WriteTarget, { change }: Step): void {
  if (!keepsOffReferrals || managesReferrals(change)) return;
  throw new LkupError({
    kind: 'server',
    resultCode: ResultCode.referral,
    message: `${change.dn} is a referral: the entry is held by another server (result ${ResultCode.referral}).`,
    advice: 'Connect to that server, or pass -M to change the referral itself.',
  });
}

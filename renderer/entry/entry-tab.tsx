import './entry.css';
import { FolderX, Plus, Trash2 } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { isAccount } from '../../shared/accounts/account-state.ts';
import { isFileProfile } from '../../shared/api/profiles.ts';
import { isClassAttribute } from '../../shared/ldap/attribute-description.ts';
import { textsOf } from '../../shared/ldap/entry.ts';
import { entryKind } from '../../shared/ldap/entry-kind.ts';
import { ResultCode } from '../../shared/ldap/result-codes.ts';
import { AccountBar } from '../accounts/account-bar.tsx';
import { api } from '../app/client.ts';
import { askForAttribute } from '../app/dialogs.ts';
import { useConnection } from '../connections/connection-store.ts';
import { followToEntry } from '../links/follow-referral.ts';
import { ReferralNotice } from '../links/referral-notice.tsx';
import { Button, LinkButton } from '../ui/button.tsx';
import { FindInput } from '../ui/fields.tsx';
import { Notice, Pending, Placeholder, ProblemNotice } from '../ui/notice.tsx';
import { Warnings } from '../ui/show-notices.tsx';
import { attempt } from '../ui/toasts.tsx';
import { attributeModels } from './attribute-model.ts';
import { AttributeTable } from './attribute-table.tsx';
import { EntryHeader } from './entry-header.tsx';
import { EntryContext, type EntryModel, useEntry, useShownEntries } from './entry-store.ts';
import { NatureNotices } from './nature-notices.tsx';

function StagedNotices({ entry }: { entry: EntryModel }): ReactElement | null {
  const { connectionId, onServer, stagedDn, steps, isDeleted } = entry;
  const step = steps.findLast(({ change }) => change.kind !== 'modify');
  const revert = step && (
    <LinkButton onPress={() => void attempt(() => api.revertStep({ connectionId, stepId: step.id }))}>
      Revert
    </LinkButton>
  );
  if (!isDeleted && onServer?.dn === stagedDn) return null;
  return (
    <Notice tone="warning" action={revert}>
      {isDeleted
        ? 'This entry is staged for deletion.'
        : onServer
          ? `Staged: this entry becomes ${stagedDn}`
          : 'This entry is staged, and not on the server yet.'}
    </Notice>
  );
}

export function EntryTab({ tabId, dn }: { tabId: string; dn: string }): ReactElement {
  const { id, profile } = useConnection();
  const { value: entry, problem, reload } = useEntry(id, dn);
  const [sought, setSought] = useState('');
  const attributes = useMemo(() => (entry ? attributeModels(entry) : []), [entry]);
  const kind = entry && entryKind(textsOf(entry.staged, 'objectClass'));
  const serverDn = entry?.onServer?.dn;
  useEffect(() => {
    useShownEntries.setState({ [tabId]: kind && { kind, serverDn } });
  }, [tabId, kind, serverDn]);

  if (!entry && isFileProfile(profile) && problem?.resultCode === ResultCode.noSuchObject)
    return <Placeholder icon={FolderX}>The file does not hold {dn} itself.</Placeholder>;
  if (!entry && problem?.referrals) {
    return (
      <div className="notices">
        <ReferralNotice
          lead="This entry is held by another server."
          urls={problem.referrals}
          follow={(url) => followToEntry(id, dn, url)}
        />
      </div>
    );
  }
  if (!entry) return <Pending problem={problem} retry={() => reload()} />;
  if (problem?.resultCode === ResultCode.noSuchObject) {
    return (
      <Placeholder icon={Trash2}>
        {entry.onServer ? `${dn} no longer exists.` : `${dn} is no longer staged.`}
      </Placeholder>
    );
  }
  const isClasses = ({ description }: { description: string }): boolean => isClassAttribute(description);
  const classes = attributes.find(isClasses);
  return (
    <EntryContext value={entry}>
      <EntryHeader classes={classes} />
      {entry.onServer && isAccount(entry.onServer) && !isFileProfile(profile) && <AccountBar key={dn} />}
      <div className="notices">
        <ProblemNotice problem={problem} lead="This may be out of date." />
        <StagedNotices entry={entry} />
        <NatureNotices />
        <Warnings texts={classes?.warnings ?? []} />
      </div>
      <div className="toolbar">
        <FindInput label="Find in entry" value={sought} onChange={setSought} />
        <Button icon={Plus} isDisabled={entry.isLocked} onPress={() => void askForAttribute(entry)}>
          Add attribute
        </Button>
      </div>
      <AttributeTable attributes={attributes.filter((each) => !isClasses(each))} sought={sought} />
    </EntryContext>
  );
}

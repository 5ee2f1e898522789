import { FolderTree } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { parseDn } from '../../shared/ldap/dn.ts';
import { problemOf } from '../../shared/problem.ts';
import { DnPicker } from '../tree/dn-picker.tsx';
import { Button } from '../ui/button.tsx';
import { TextField } from '../ui/fields.tsx';
import { ProblemNotice } from '../ui/notice.tsx';

export function ParentField(props: {
  connectionId: string;
  label?: string;
  value: string;
  onChange(dn: string): void;
}): ReactElement {
  const [isPicking, setPicking] = useState(false);
  return (
    <>
      <div className="line align-end">
        <TextField label={props.label ?? 'Parent'} value={props.value} onChange={props.onChange} />
        <Button icon={FolderTree} aria-expanded={isPicking} onPress={() => setPicking(!isPicking)}>
          Browse
        </Button>
      </div>
      <ProblemNotice problem={problemOf(() => parseDn(props.value))} source={props.value} />
      {isPicking && <DnPicker {...props} label={props.label ?? 'Parents'} />}
    </>
  );
}

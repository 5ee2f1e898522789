import { FilePlus, FolderInput, Pencil, Trash2, TriangleAlert, Undo2, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { StepView } from '../../shared/api/changes.ts';
import { firstRdn, parentDn } from '../../shared/ldap/dn.ts';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { Button, IconButton, LinkButton } from '../ui/button.tsx';
import { confirm } from '../ui/dialog.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { attempt } from '../ui/toasts.tsx';

const ICONS = { add: FilePlus, modify: Pencil, rename: FolderInput, delete: Trash2 };
const SIGNS = { '+': ['added', '+ '], '-': ['removed', '− '], ' ': ['', ''] };

const OUTCOMES = {
  applied: ['added', 'applied'],
  refused: ['removed', 'refused'],
  unsent: ['quiet', 'not applied'],
  unknown: ['caution', 'in doubt'],
};

interface Props {
  step: StepView;
  /** The parent's whole DN, not only its name. */
  showsPath?: boolean;
  children?: ReactNode;
  onOpen?(): void;
  /** Without a value: the whole step. */
  onRevert?(valueId?: string): void;
}

export function StepCard({ step, showsPath, onOpen, onRevert, children }: Props): ReactElement {
  const Icon = ICONS[step.kind];
  const name = firstRdn(step.dn).text;
  return (
    <li className="step" aria-label={`${step.kind} ${name}`}>
      <div className="line" title={step.dn}>
        <Icon className="caution" />
        <strong className="clip">
          {onOpen ? (
            <LinkButton isPlain onPress={onOpen}>
              {name}
            </LinkButton>
          ) : (
            name
          )}
        </strong>
        <span className="grow clip quiet">{showsPath ? parentDn(step.dn) : firstRdn(parentDn(step.dn)).text}</span>
        {step.outcome && <span className={`chip ${OUTCOMES[step.outcome][0]}`}>{OUTCOMES[step.outcome][1]}</span>}
        {onRevert && <IconButton icon={X} label="Revert this change" onPress={() => onRevert()} />}
      </div>
      <ul className="mono">
        {step.lines.map(({ sign, text, valueId }, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: lines can read the same, and hold no state
          <li key={index} className={`diff-line ${SIGNS[sign][0]}`}>
            <span className="grow">{`${SIGNS[sign][1]}${text}`}</span>
            {valueId && onRevert && (
              <IconButton icon={Undo2} label={`Revert ${text}`} onPress={() => onRevert(valueId)} />
            )}
          </li>
        ))}
      </ul>
      {step.hiddenLines > 0 && <p className="small quiet">and {counted(step.hiddenLines, 'more value')}</p>}
      {step.warnings.map((warning) => (
        <p key={warning} className="line small caution">
          <TriangleAlert /> {warning}
        </p>
      ))}
      <ProblemNotice problem={step.refusal} />
      {children}
    </li>
  );
}

export const COPY_AND_DELETE_LOSSES =
  'The copies get new server-assigned ids and timestamps. Attributes that you cannot read are lost. Group memberships and other references from outside the moved entries do not follow them.';

export function MoveByCopyOffer({
  connectionId,
  step,
  onDone,
}: {
  connectionId: string;
  step: StepView;
  onDone?(): void;
}): ReactNode {
  const accept = async (): Promise<void> => {
    if (!(await confirm({ title: 'Copy and delete instead?', body: COPY_AND_DELETE_LOSSES, yes: 'Stage' }))) return;
    await api.moveByCopy({ connectionId, stepId: step.id });
    onDone?.();
  };
  return step.canMoveByCopy && <Button onPress={() => void attempt(accept)}>Copy and delete instead…</Button>;
}

import { FilePlus, FolderInput, Pencil, Trash2, TriangleAlert, Undo2, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { StepView } from '../../shared/api/changes.ts';
import { firstRdn, parentDn } from '../../shared/ldap/dn.ts';
import { counted } from '../../shared/wording.ts';
import { IconButton, LinkButton } from '../ui/button.tsx';
import { ProblemNotice } from '../ui/notice.tsx';

const ICONS = { add: FilePlus, modify: Pencil, rename: FolderInput, delete: Trash2 };
const SIGNS = { '+': ['added', '+ '], '-': ['removed', '− '], ' ': ['', ''] };

interface Props {
  step: StepView;
  onOpen?(): void;
  /** Without a value: the whole step. */
  onRevert?(valueId?: string): void;
}

export function StepCard({ step, onOpen, onRevert }: Props): ReactElement {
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
        <span className="grow clip quiet">{firstRdn(parentDn(step.dn)).text}</span>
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
    </li>
  );
}

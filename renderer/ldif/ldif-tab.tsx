import type { EditorView } from '@codemirror/view';
import { Check, Download } from 'lucide-react';
import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { api } from '../app/client.ts';
import { saveFile } from '../app/files.ts';
import { WorkProgress } from '../app/work-progress.tsx';
import { closeTab } from '../app/workspace-store.ts';
import { useConnection } from '../connections/connection-store.ts';
import { useSchemaOrEmpty } from '../schema/schema-store.ts';
import { Button } from '../ui/button.tsx';
import { Placeholder, ProblemNotice } from '../ui/notice.tsx';
import { showNotices } from '../ui/show-notices.tsx';
import { attempt } from '../ui/toasts.tsx';
import { useAction } from '../ui/use-action.ts';
import { drafts } from './ldif-drafts.ts';

export function LdifTab({ tabId, draftId }: { tabId: string; draftId: string }): ReactElement {
  const { id: connectionId } = useConnection();
  const schema = useSchemaOrEmpty(connectionId);
  const draft = drafts.get(draftId);
  const host = useRef<HTMLDivElement>(null);
  const action = useAction();
  const currentSchema = useEffectEvent(() => schema);
  const onChange = useEffectEvent((text: string) => {
    if (draft) Object.assign(draft, { text, isEdited: true });
    if (action.problem) action.clear();
  });

  useEffect(() => {
    let view: EditorView | undefined;
    let isWanted = true;
    void attempt(async () => {
      const { mountEditor } = await import('./ldif-editor.ts');
      if (!isWanted || !host.current || !draft) return;
      view = mountEditor(host.current, {
        text: draft.text,
        schema: () => currentSchema(),
        onChange: (text) => onChange(text),
      });
      view.focus();
    });
    return () => {
      isWanted = false;
      view?.destroy();
    };
  }, [draft]);

  if (!draft) return <Placeholder>This text has been staged.</Placeholder>;
  const stage = async (): Promise<void> => {
    const { notices } = await api.stageLdif({ connectionId, text: draft.text, editId: draft.editId });
    drafts.delete(draftId);
    closeTab(connectionId, tabId);
    await showNotices('The text is staged', notices);
  };
  return (
    <>
      <div className="toolbar">
        <span className="grow clip quiet">
          {draft.editId ? 'Only what you change is staged.' : 'Write or paste entries or change records.'}
        </span>
        <Button icon={Download} onPress={() => void action.run(() => saveFile('text.ldif', draft.text))}>
          Save…
        </Button>
        <Button icon={Check} tone="primary" isDisabled={action.isBusy} onPress={() => void action.run(stage)}>
          Stage
        </Button>
      </div>
      <div className="notices">
        <ProblemNotice problem={action.problem} />
        {action.isBusy && <WorkProgress connectionId={connectionId} />}
      </div>
      <div ref={host} className="scroll text-editor" />
    </>
  );
}

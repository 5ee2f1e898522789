import { createContext, type FormEvent, type PointerEvent, type ReactElement, type ReactNode, useContext } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { create } from 'zustand';
import { Button } from './button.tsx';
import { holdHeightWhilePressed } from './hold-height.ts';
import { ProblemNotice, Spinner } from './notice.tsx';
import { focusableWhileScrolling } from './scroll-focus.ts';
import { attempt } from './toasts.tsx';
import { type Action, useAction } from './use-action.ts';

interface OpenDialog {
  id: string;
  content: ReactNode;
  dismiss(): void;
}

const useDialogs = create<{ open: OpenDialog[] }>(() => ({ open: [] }));
const DismissContext = createContext((): void => undefined);

export const isDialogOpen = (): boolean => useDialogs.getState().open.length > 0;

export async function dialogsClosed(): Promise<void> {
  while (isDialogOpen()) {
    await new Promise<void>((resolve) => {
      const stop = useDialogs.subscribe(() => {
        stop();
        // One dialog often leads straight to the next.
        setTimeout(resolve);
      });
    });
  }
}

export const useDismiss = (): (() => void) => useContext(DismissContext);

/** Resolves when the dialog closes: with what was given to `close`, or undefined if it was dismissed. */
export function showDialog<Result = void>(
  render: (close: (result: Result) => void) => ReactNode,
): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const id = crypto.randomUUID();
    const close = (result?: Result): void => {
      useDialogs.setState(({ open }) => ({ open: open.filter((dialog) => dialog.id !== id) }));
      resolve(result);
    };
    useDialogs.setState(({ open }) => ({ open: [...open, { id, content: render(close), dismiss: () => close() }] }));
  });
}

export function Dialogs(): ReactNode {
  return useDialogs(({ open }) => open).map(({ id, content, dismiss }) => (
    <DismissContext key={id} value={dismiss}>
      {content}
    </DismissContext>
  ));
}

interface FrameProps {
  isWide?: boolean;
  /** By a click outside. Only for dialogs in which nothing typed can be lost. */
  isDismissable?: boolean;
  onDismiss?(): void;
  label?: string;
  children: ReactNode;
}

export function DialogFrame({ isWide, isDismissable, onDismiss, label, children }: FrameProps): ReactElement {
  const dismiss = useDismiss();
  return (
    <ModalOverlay className="backdrop" isOpen isDismissable={isDismissable} onOpenChange={onDismiss ?? dismiss}>
      <Modal className={isWide ? 'modal wide' : 'modal'}>
        <AriaDialog className="dialog" aria-label={label}>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

interface DialogProps {
  title: string;
  isWide?: boolean;
  /** The dialog closes when `run` succeeds, unless it returns false. An error shows inside, and all input stays. */
  submit?: { label: string; run(): unknown; isDanger?: boolean; isDisabled?: boolean };
  /** Called when the user closes the dialog, to stop work that it started. */
  onAbandon?(): unknown;
  /** More buttons, at the left of the footer. */
  extras?(action: Action, close: () => void): ReactNode;
  children: ReactNode;
}

/** Lists and progress arrive in the body at any time, and would move the footer. */
const holdBody = ({ currentTarget: footer }: PointerEvent): void =>
  holdHeightWhilePressed(footer.previousElementSibling as HTMLElement);

export function Dialog({ title, isWide, submit, onAbandon, extras, children }: DialogProps): ReactElement {
  const dismiss = useDismiss();
  const action = useAction();
  const abandon = (): void => {
    void attempt(() => onAbandon?.());
    dismiss();
  };
  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    // React lets the event of a form in a popover bubble to this one.
    if (event.target !== event.currentTarget || action.isBusy) return;
    void action.run(async () => (await submit?.run()) !== false && dismiss());
  };
  return (
    <DialogFrame isWide={isWide} isDismissable={!submit} onDismiss={abandon}>
      <form onSubmit={onSubmit} onInput={action.clear} noValidate>
        <Heading slot="title" className="dialog-title breakable">
          {title}
        </Heading>
        <div ref={focusableWhileScrolling} className="dialog-body stack">
          {children}
        </div>
        <div className="dialog-footer stack" onPointerDownCapture={holdBody}>
          <ProblemNotice problem={action.problem} />
          <div className="line">
            {extras?.(action, dismiss)}
            <span className="grow" />
            {action.isBusy && <Spinner />}
            <Button onPress={abandon}>{submit ? 'Cancel' : 'Close'}</Button>
            {submit && (
              <Button type="submit" tone={submit.isDanger ? 'danger' : 'primary'} isDisabled={submit.isDisabled}>
                {submit.label}
              </Button>
            )}
          </div>
        </div>
      </form>
    </DialogFrame>
  );
}

interface Question {
  title: string;
  body: ReactNode;
  yes: string;
  isDanger?: boolean;
}

export async function confirm({ title, body, yes, isDanger }: Question): Promise<boolean> {
  const answer = await showDialog<boolean>((close) => (
    <Dialog title={title} submit={{ label: yes, isDanger, run: () => close(true) }}>
      <div className="breakable">{body}</div>
    </Dialog>
  ));
  return answer === true;
}

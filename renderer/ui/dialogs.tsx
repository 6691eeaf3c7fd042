import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { Fragment, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { toErrorData, type ErrorData } from '#shared/errors';
import { Button, Field, IconButton, Input } from './controls';
import { Boundary, ErrorText } from './states';
import type { Action } from './toasts';

const useDialogs = create<{ open: { id: number; node: ReactNode }[] }>(() => ({ open: [] }));
let lastId = 0;

export type Close<Result = never> = (result?: Result) => void;

/** Shows a dialog above any others, and gives what it was closed with. */
export function showDialog<Result = never>(render: (close: Close<Result>) => ReactNode): Promise<Result | undefined> {
  lastId++;
  const id = lastId;
  const focused = document.activeElement;
  return new Promise((resolve) => {
    const close: Close<Result> = (result) => {
      useDialogs.setState(({ open }) => ({ open: open.filter((each) => each.id !== id) }));
      requestAnimationFrame(() => {
        if (document.activeElement === document.body && focused instanceof HTMLElement) focused.focus();
      });
      resolve(result);
    };
    useDialogs.setState(({ open }) => ({ open: [...open, { id, node: render(close) }] }));
  });
}

export const isDialogOpen = (): boolean => useDialogs.getState().open.length > 0;

export function Dialogs(): ReactNode {
  return useDialogs().open.map(({ id, node }) => <Fragment key={id}>{node}</Fragment>);
}

interface LayerProps {
  title: string;
  size?: 'wide' | 'tall' | 'huge';
  close: () => void;
  children?: ReactNode;
}

function focusFirstField(event: Event): void {
  const content = event.currentTarget instanceof HTMLElement ? event.currentTarget : undefined;
  const field = content?.querySelector<HTMLElement>('input, textarea, select, .safe-answer, .primary') ?? content;
  event.preventDefault();
  field?.focus();
  if (field instanceof HTMLInputElement) field.select();
}

/**
 * The dialog gets Escape before its fields do.
 * It must stay open if the key is meant for a suggestion list or a script.
 */
function leaveEscapeToField(event: KeyboardEvent): void {
  if (event.target instanceof Element && event.target.matches('.template [aria-activedescendant], .script-editor *'))
    event.preventDefault();
}

/** A dialog with no frame of its own. A `light` one has nothing to lose, and closes on a click outside. */
export function Layer({ title, size, close, children, light }: LayerProps & { light?: boolean }): ReactNode {
  return (
    <Dialog.Root open onOpenChange={() => close()}>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content
          className={`dialog ${size ?? ''}`}
          aria-describedby={undefined}
          onOpenAutoFocus={focusFirstField}
          onEscapeKeyDown={leaveEscapeToField}
          onInteractOutside={(event) => {
            if (!light) event.preventDefault();
          }}
        >
          {light && <Dialog.Title hidden>{title}</Dialog.Title>}
          <Boundary>{children}</Boundary>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

interface ModalProps extends LayerProps {
  /** The main button. While it runs the dialog waits, and if it fails the dialog stays and says why. */
  submit?: { label: string; run: Action; disabled?: boolean };
  footer?: ReactNode;
}

export function Modal({ submit, footer, children, ...layer }: ModalProps): ReactNode {
  const [{ busy, error }, setOutcome] = useState<{ busy?: boolean; error?: ErrorData }>({});
  const run = async (): Promise<void> => {
    if (!submit || submit.disabled || busy) return;
    setOutcome({ busy: true });
    try {
      await submit.run();
      setOutcome({});
    } catch (failure) {
      setOutcome({ error: toErrorData(failure) });
    }
  };
  return (
    <Layer {...layer}>
      <div className="dialog-head line">
        <Dialog.Title className="grow cut">{layer.title}</Dialog.Title>
        <IconButton icon={X} label="Close" onClick={() => layer.close()} />
      </div>
      <form
        // The error was about the earlier input, so any edit clears it.
        onChange={() => {
          if (error) setOutcome({});
        }}
        onSubmit={(event) => {
          event.preventDefault();
          void run();
        }}
      >
        <div className="dialog-body stack">{children}</div>
        {error && (
          <div className="banner" role="alert">
            <ErrorText error={error} />
          </div>
        )}
        {(submit ?? footer) && (
          <div className="dialog-foot line">
            {footer}
            {submit && (
              <Button look="primary" type="submit" disabled={submit.disabled || busy}>
                {submit.label}
              </Button>
            )}
          </div>
        )}
      </form>
    </Layer>
  );
}

interface Question {
  title: string;
  label: string;
  value?: string;
  hint?: string;
  submit: string;
}

function TextDialog({ title, label, value = '', hint, submit, close }: Question & { close: Close<string> }): ReactNode {
  const [text, setText] = useState(value);
  return (
    <Modal
      title={title}
      close={close}
      submit={{ label: submit, run: () => close(text.trim()), disabled: text.trim() === '' }}
    >
      <Field label={label} hint={hint}>
        <Input value={text} onChange={setText} />
      </Field>
    </Modal>
  );
}

export function askText(question: Question): Promise<string | undefined> {
  return showDialog<string>((close) => <TextDialog {...question} close={close} />);
}

/** Gives the answer chosen. The first is the main one. If that is risky, the focus starts on Cancel. */
export function askChoice<Answer extends string>(
  title: string,
  text: string,
  [main, ...others]: readonly [Answer, ...Answer[]],
  { isRisky = false } = {},
): Promise<Answer | undefined> {
  return showDialog<Answer>((close) => (
    <Modal
      title={title}
      close={close}
      submit={{ label: main, run: () => close(main) }}
      footer={[undefined, ...others].map((answer) => (
        <Button key={answer ?? ''} className={isRisky && !answer ? 'safe-answer' : ''} onClick={() => close(answer)}>
          {answer ?? 'Cancel'}
        </Button>
      ))}
    >
      <p className="prose">{text}</p>
    </Modal>
  ));
}

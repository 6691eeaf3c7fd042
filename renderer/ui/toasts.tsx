import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { toErrorData, type ErrorData } from '#shared/errors';
import { ErrorText } from './states';

export type Action = () => unknown;

interface Toast {
  message?: string;
  error?: ErrorData;
  action?: { label: string; run: Action };
}

const useToasts = create<{ toasts: (Toast & { id: number })[] }>(() => ({ toasts: [] }));
let lastId = 0;

const dismiss = (id: number): void =>
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each.id !== id) }));

function show(toast: Toast): void {
  lastId++;
  const id = lastId;
  useToasts.setState(({ toasts }) => {
    // An error replaces an earlier toast with the same message, and at most three toasts are shown.
    const others = toasts.filter((each) => !toast.error || each.error?.message !== toast.error.message);
    return { toasts: [...others.slice(-2), { ...toast, id }] };
  });
  setTimeout(() => dismiss(id), toast.error || toast.action ? 15_000 : 4000);
}

/** After Ctrl+Z, the Undo of a message would take the same change back twice. */
export function dismissUndoOffers(): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter(({ action }) => action?.label !== 'Undo') }));
}

export function notify(message: string, action?: Toast['action']): void {
  show({ message, action });
}

export function showError(error: ErrorData): void {
  show({ error });
}

/** Runs what the user asked for. If it fails, they are told why. */
export function attempt(action: Action | undefined): void {
  // The async wrapper turns a synchronous throw into a rejection.
  const run = async (): Promise<unknown> => action?.();
  run().catch((failure: unknown) => {
    const error = toErrorData(failure);
    if (error.code !== 'cancelled') show({ error });
  });
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  notify('Copied.');
}

export function Toasts(): ReactNode {
  const { toasts } = useToasts();
  return (
    <div className="toasts stack" role="status" aria-live="polite">
      {toasts.map(({ id, message, error, action }) => (
        <div key={id} className="toast line">
          <div className="grow prose" style={{ flexBasis: 'auto' }}>
            {error ? <ErrorText error={error} /> : message}
          </div>
          {action && (
            <button
              className="button link"
              onClick={() => {
                dismiss(id);
                attempt(action.run);
              }}
            >
              {action.label}
            </button>
          )}
          <button className="button icon" aria-label="Dismiss" onClick={() => dismiss(id)}>
            <X />
          </button>
        </div>
      ))}
    </div>
  );
}

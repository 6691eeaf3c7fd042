import { useRef, useState } from 'react';
import type { FormAction, FormRow, HiddenField } from '#shared/contract/editing';
import type { Target } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { Queue } from '#shared/queue';
import { listOf } from '#shared/text';
import { call } from '../../state/connection';
import { pendingEdits } from '../../state/documents';
import { attempt, notify } from '../../ui/toasts';
import { revert, type Change } from './revert';

export interface EditedXml {
  target: Target;
  xml: string;
  /** Returns the current XML. A queued edit must start from it, because `xml` may be out of date by then. */
  latest: () => string | undefined;
  onChange: (xml: string) => void;
}

interface FormEdits {
  act: (row: FormRow, action: FormAction) => void;
  /** Adds a field with its parents. `onAdded` gets the key of the field's row. */
  include: (field: HiddenField, onAdded: (key: string) => void) => void;
}

/** Describes an action that discards content. Returns undefined for any other action. */
function describeLoss({ kind, label, variants }: FormRow, action: FormAction): string | undefined {
  const name = kind === 'choice' ? 'the choice' : label;
  if (action.type === 'choose') return `Changed ${name} to ${variants?.[action.variant]}.`;
  if (action.type === 'nil') return `Made ${name} nil.`;
  return action.type === 'remove' ? `Left out ${name}.` : undefined;
}

/** Names the fields whose typed values a change has removed. Returns an empty text if there are none. */
async function describeLostValues(target: Target, { before, after }: Change): Promise<string> {
  const rowsOf = (xml: string): Promise<FormRow[]> => call('form.rows', { target, xml, toggled: {}, expandAll: true });
  const identify = ({ label, value }: FormRow): string => `${label} ${value}`;
  const remaining = new Map<string, number>();
  for (const id of (await rowsOf(after)).map(identify)) remaining.set(id, (remaining.get(id) ?? 0) + 1);
  const lost = new Set<string>();
  for (const row of await rowsOf(before)) {
    if (!row.value || row.sample) continue;
    const count = remaining.get(identify(row)) ?? 0;
    if (count === 0) lost.add(row.label);
    else remaining.set(identify(row), count - 1);
  }
  return lost.size > 0 ? ` This removed what you wrote in ${listOf([...lost], 'and', 4)}.` : '';
}

/** Makes the form's edits one after another, and offers to undo each one that discards something. */
export function useFormEdits({ target, xml, latest, onChange }: EditedXml): FormEdits {
  const [queue] = useState(() => new Queue());
  /** The change that made each row nil, by the row's key, so that the row's content can be restored. */
  const nilChanges = useRef(new Map<string, Change>());

  const enqueue = (edit: () => Promise<void>): void => {
    const work = queue.run(edit);
    pendingEdits.add(work);
    attempt(() => work.finally(() => pendingEdits.delete(work)));
  };
  const undo = (change: Change): void => {
    const reverted = revert(change, latest() ?? '');
    if (reverted === undefined)
      throw new LatherError('conflict', 'It cannot be undone.', 'That part of the message has changed since.');
    nilChanges.current.clear();
    onChange(reverted);
  };
  const apply = async (row: FormRow, action: FormAction): Promise<void> => {
    const { key } = row;
    const before = latest() ?? xml;
    const nilChange = action.type === 'add' ? nilChanges.current.get(key) : undefined;
    const restored = nilChange && revert(nilChange, before);
    const after = restored ?? (await call('form.edit', { target, xml: before, key, action }));
    onChange(after);
    // A removal changes the keys of later items, so the saved changes no longer belong to their rows.
    if (action.type === 'remove' || action.type === 'choose') nilChanges.current.clear();
    else nilChanges.current.delete(key);
    const loss = row.state === 'absent' || after === before ? undefined : describeLoss(row, action);
    if (!loss) return;
    if (action.type === 'nil') nilChanges.current.set(key, { before, after });
    const lostValues = action.type === 'choose' ? await describeLostValues(target, { before, after }) : '';
    notify(loss + lostValues, { label: 'Undo', run: () => undo({ before, after }) });
  };
  const include = async ({ key, path }: HiddenField, onAdded: (key: string) => void): Promise<void> => {
    const before = latest() ?? xml;
    const added = await call('form.include', { target, xml: before, key, path });
    const change = { before, after: added.xml };
    onChange(added.xml);
    nilChanges.current.clear();
    onAdded(added.key);
    // The field may be in another branch of a choice, which then replaces the branch in use.
    const lostValues = await describeLostValues(target, change);
    notify(`Added ${path.join(' › ')}.${lostValues}`, { label: 'Undo', run: () => undo(change) });
  };
  return {
    act: (row, action) => enqueue(() => apply(row, action)),
    include: (field, onAdded) => enqueue(() => include(field, onAdded)),
  };
}

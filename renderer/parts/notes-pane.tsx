import type { ReactNode } from 'react';
import { edit } from '../state/documents';

export function NotesPane({ id, notes = '' }: { id: string; notes: string | undefined }): ReactNode {
  return (
    <textarea
      className="input notes"
      aria-label="Notes"
      placeholder="What is this for, and what should the next person know? Notes are saved in the file and shown in reports."
      value={notes}
      onChange={({ target }) => edit(id, { notes: target.value || undefined })}
    />
  );
}

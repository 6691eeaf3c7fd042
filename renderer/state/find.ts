import { create } from 'zustand';
import type { Query, TextQuery, Unsaved } from '#shared/contract/find';
import { isDirty, useDocuments } from './documents';

interface FindState {
  typed: TextQuery;
  replacement: string;
  /** While the uses of a variable or a service are listed, this stands in for what was typed. */
  uses?: Exclude<Query, TextQuery>;
  /** The panel takes the focus when it sees this, and clears it. */
  wantsFocus?: boolean;
}

/** What the Find panel shows. It outlasts a visit to another panel. */
export const useFind = create<FindState>(() => ({ typed: { kind: 'text', text: '' }, replacement: '' }));

export function unsavedContents(documents = useDocuments.getState().documents): Unsaved {
  return Object.fromEntries(
    Object.entries(documents).flatMap(([id, document]) =>
      document && isDirty(document) ? [[id, document.content]] : [],
    ),
  );
}

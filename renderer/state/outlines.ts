import { create } from 'zustand';
import type { BindingOutline } from '#shared/contract/definitions';
import { toErrorData, type ErrorData } from '#shared/errors';
import type { RequestFile } from '#shared/workspace/files';
import { serviceOf } from '#shared/workspace/ids';
import { call } from './connection';
import { sortedById } from '../ui/lists';
import type { Choice } from '../ui/search-dialog';
import { loadDocument } from './documents';
import { useWorkspace } from './workspace';

export interface Outline {
  revision: string;
  bindings?: BindingOutline[];
  error?: ErrorData;
}

/** Each service's operations, by the id of its file. */
export const useOutlines = create<{ outlines: Record<string, Outline | undefined> }>(() => ({ outlines: {} }));

export type OperationAddress = Pick<RequestFile, 'service' | 'binding' | 'operation'>;

/** Loads the outlines of services that are new or have changed. */
export function loadOutlines(): void {
  const { entries, root } = useWorkspace.getState();
  for (const { id, kind, revision: own, definition } of entries) {
    if (kind !== 'service') continue;
    const known = useOutlines.getState().outlines[id];
    const revision = `${own} ${definition}`;
    if (known?.revision === revision && !known.error) continue;
    const put = (outline: Omit<Outline, 'revision'>): void => {
      if (useWorkspace.getState().root === root)
        useOutlines.setState(({ outlines }) => ({ outlines: { ...outlines, [id]: { ...outline, revision } } }));
    };
    put({ bindings: known?.bindings });
    Promise.all([call('service.outline', { service: serviceOf(id) }), loadDocument(id)]).then(
      ([bindings]) => put({ bindings }),
      (error: unknown) => put({ error: toErrorData(error) }),
    );
  }
}

export function operationChoices(): Choice<OperationAddress>[] {
  return useWorkspace.getState().entries.flatMap(({ id, kind, name }) => {
    const bindings = kind === 'service' ? (useOutlines.getState().outlines[id]?.bindings ?? []) : [];
    return bindings.flatMap((binding) => {
      const service = serviceOf(id);
      const detail = bindings.length > 1 ? `${name} · ${binding.name}` : name;
      return sortedById(binding.operations).map((operation) => ({
        group: 'Operations',
        label: operation.id,
        detail,
        value: { service, binding: binding.name, operation: operation.id },
      }));
    });
  });
}

import { useEffect, useMemo } from 'react';
import { getOwn } from '#shared/collections';
import type { Entry } from '#shared/contract/workspace';
import type { EnvironmentFile } from '#shared/workspace/files';
import { inOrder } from '#shared/workspace/ids';
import { documentAt, loadDocument, useDocuments } from '../../state/documents';
import { useWorkspace } from '../../state/workspace';

/** A file that has variables and secrets: the workspace's, or an environment's. */
export type Holder = Pick<EnvironmentFile, 'name' | 'variables' | 'secrets'>;

export type HeldValue = { kind: 'absent' } | { kind: 'secret' } | { kind: 'text'; text: string };

/** A secret outranks a variable of the same name in its file, as it does in a call. */
export function valueIn(holder: Holder | undefined, name: string): HeldValue {
  if (holder?.secrets?.includes(name)) return { kind: 'secret' };
  const text = getOwn(holder?.variables ?? {}, name);
  return text === undefined ? { kind: 'absent' } : { kind: 'text', text };
}

export function holderAt(id: string): Holder | undefined {
  const document = documentAt(id);
  return document?.kind === 'workspace' || document?.kind === 'environment' ? document.content : undefined;
}

export function useEnvironments(): Entry[] {
  const entries = useWorkspace((state) => state.entries);
  return useMemo(() => entries.filter(({ kind }) => kind === 'environment').sort(inOrder), [entries]);
}

/** Opens a file's document, and opens it again when a file that could not be read has changed. */
export function useLoaded(id: string | undefined): void {
  const entry = useWorkspace((state) => state.byId.get(id ?? ''));
  const isLoaded = useDocuments((state) => state.documents[id ?? ''] !== undefined);
  useEffect(() => {
    if (!entry || isLoaded) return;
    // loadDocument stores its failure, which the grid and the file's own tab show.
    loadDocument(entry.id).catch(() => undefined);
  }, [entry, isLoaded]);
}

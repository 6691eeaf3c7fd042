import type { SavedSession } from '#shared/workspace/session';
import { call } from './connection';
import { useTabs } from './tabs';
import { attempt } from '../ui/toasts';
import { useVariables } from './variables';
import { isDirty, typedFile, untouched, useDocuments, type OpenDocument } from './documents';
import { useWorkspace } from './workspace';
import { usePanel } from './panels';

/** The most typing that a crash can lose. */
const keepMilliseconds = 250;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Scrolling is frequent and redraws nothing, so it is kept beside the tabs and not in them. */
export const scrollPositions = new Map<string, number>();

export async function keepSession(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  const { root, expanded, disconnected } = useWorkspace.getState();
  if (!root || disconnected) return;
  const { tabs, active } = useTabs.getState();
  const unsaved = Object.entries(useDocuments.getState().documents).flatMap(([id, document]) =>
    document && isDirty(document)
      ? { id, revision: document.revision, content: document.content, untouched: untouched.has(document.content) }
      : [],
  );
  const session = {
    tabs: tabs.map((tab) => ({ ...tab, scrollTop: scrollPositions.get(tab.id) ?? tab.scrollTop })),
    active,
    environment: useVariables.getState().environment,
    panel: usePanel.getState().panel,
    expanded: [...expanded],
    unsaved,
  };
  await call('workspace.keepSession', { root, session });
}

export function keepSessionSoon(): void {
  timer ??= setTimeout(() => attempt(keepSession), keepMilliseconds);
}

export function watchSession(): void {
  for (const store of [useTabs, useDocuments, useWorkspace, useVariables, usePanel]) store.subscribe(keepSessionSoon);
}

export function unsavedDocuments({ unsaved = [] }: SavedSession): Record<string, OpenDocument> {
  for (const each of unsaved) if (each.untouched) untouched.add(each.content);
  return Object.fromEntries(
    unsaved.map(({ id, revision, content }) => [id, { ...typedFile(id, content), key: crypto.randomUUID(), revision }]),
  );
}

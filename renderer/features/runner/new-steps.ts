import type { RequestFile } from '#shared/workspace/files';
import { createFile, freeName } from '../../actions/entries';
import { openTab } from '../../state/tabs';
import { childrenOf, lastPosition } from '../../state/workspace';
import { askText } from '../../ui/dialogs';

export interface NewStep {
  id: string;
  title: string;
  /** `before` is the name of the step that it will follow. */
  content: (before: string | undefined) => Partial<RequestFile>;
}

/** The kinds of step that are made from nothing but a name. */
export const newSteps: NewStep[] = [
  { id: 'new-http', title: 'New HTTP request', content: () => ({ kind: 'http', method: 'GET', endpoint: '' }) },
  // A service may call back before the request that asked it to has ended.
  {
    id: 'new-callback',
    title: 'New callback',
    content: (from) => ({ kind: 'callback', callback: { port: '8089', path: '/', from } }),
  },
  { id: 'new-check', title: 'New check step', content: () => ({ kind: 'check' }) },
  { id: 'new-jump', title: 'New jump', content: () => ({ kind: 'jump', jump: { to: '' } }) },
  { id: 'new-manual', title: 'New manual step', content: () => ({ kind: 'manual' }) },
];

export async function newStep({ title, content }: NewStep, parent: string): Promise<void> {
  const typed = await askText({ title, label: 'Name', submit: 'Create' });
  if (!typed) return;
  const siblings = childrenOf(parent);
  const before = siblings.findLast(({ step }) => step?.phase === undefined)?.name;
  const file = { name: freeName(typed, siblings), position: lastPosition(parent), envelope: '', ...content(before) };
  openTab(await createFile({ kind: 'request', content: file }, parent));
}

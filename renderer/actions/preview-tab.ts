import { documentAt, hasOwnEdits, putDocument, useDocuments } from '../state/documents';
import { keepTab, removeTab, useTabs } from '../state/tabs';
import { isSending } from './send';

/** A tab in which something was edited or sent is no longer there just for a look. */
function isInUse(id: string): boolean {
  const document = documentAt(id);
  const tab = useTabs.getState().tabs.find((each) => each.id === id);
  return tab?.exchange !== undefined || isSending(id) || (document !== undefined && hasOwnEdits(document));
}

function keepIfInUse(): void {
  const { preview } = useTabs.getState();
  if (preview !== undefined && isInUse(preview)) keepTab(preview);
}

useDocuments.subscribe(keepIfInUse);
useTabs.subscribe(keepIfInUse);

/** If `open` makes a new tab, that becomes the preview tab, in the place of the last one. */
export async function openAsPreview(open: () => unknown): Promise<void> {
  const known = new Set(useTabs.getState().tabs.map(({ id }) => id));
  await open();
  const { active, preview } = useTabs.getState();
  if (active === undefined || known.has(active)) return;
  if (preview !== undefined && preview !== active && !isInUse(preview)) {
    removeTab(preview);
    if (documentAt(preview)?.kind === 'request') putDocument(preview, undefined);
  }
  useTabs.setState({ preview: active });
}

/** Moves the keyboard's focus into the tab that is open, once it has been drawn. */
export function focusOpenTab(): void {
  setTimeout(() => {
    // The user may have been quicker, and be typing somewhere already.
    if (document.activeElement?.closest('main, [role=dialog], [role=menu], input')) return;
    const main = document.querySelector('main');
    const editor = main?.querySelector<HTMLElement>('[data-editor] :is(.native-edit-context, textarea.inputarea)');
    (editor ?? main?.querySelector<HTMLElement>('.pane-tab[data-state="active"], input'))?.focus();
  }, 150);
}

import type { FileMatches, Match } from '#shared/contract/find';
import { kindOf } from '#shared/workspace/ids';
import { loadDocument } from '../../state/documents';
import { hasMatch, stopSeeking, useSought } from '../../state/sought';
import { openTab } from '../../state/tabs';
import { attempt } from '../../ui/toasts';

/** The pane that edits each key of a file. */
const panes = new Map(
  Object.entries({
    attachments: 'attachments',
    body: 'body',
    callback: 'callback',
    captures: 'captures',
    checks: 'checks',
    data: 'run',
    envelope: 'xml',
    httpHeaders: 'headers',
    jump: 'checks',
    manual: 'manual',
    mappings: 'mappings',
    notes: 'notes',
    query: 'query',
    script: 'script',
    secrets: 'variables',
    settings: 'options',
    soapHeaders: 'headers',
    step: 'options',
    variables: 'variables',
  }),
);

function paneOf(id: string, [top, section]: Match['key']): string | undefined {
  if (kindOf(id) === 'mock') return undefined;
  if (top === 'step' && kindOf(id) === 'folder') return 'run';
  if (top === 'settings' && (section === 'auth' || section === 'security')) return 'auth';
  if (top === 'callback' && section === 'reply') return 'reply';
  return panes.get(String(top));
}

/** A field does not know which key of the file it edits, so it is chosen only if no other has the text in that place. */
function selectInField(match: Match): void {
  const fields = document.querySelectorAll<HTMLInputElement | HTMLTextAreaElement>('main :is(input, textarea).input');
  const [field, ...others] = Array.from(fields).filter(({ value }) => hasMatch(value, match));
  if (!field || others.length > 0) return;
  const linesAbove = field.value.split('\n', (match.line ?? 1) - 1);
  const start = linesAbove.reduce((sum, line) => sum + line.length + 1, match.column - 1);
  if (field.selectionStart !== null) field.setSelectionRange(start, start + match.text.length);
  field.focus();
  stopSeeking();
}

/** Keys whose text is in a code editor, or nowhere in the pane. */
const notInField = new Set(['envelope', 'body', 'script', 'name', 'service', 'operation']);

export function openMatch({ id }: FileMatches, match: Match | undefined): void {
  const pane = paneOf(id, match?.key ?? []);
  openTab(id, pane ? { pane } : {});
  useSought.setState({ match });
  if (!match || notInField.has(String(match.key[0]))) return;
  attempt(async () => {
    await loadDocument(id);
    // The pane is drawn by the next frame.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    if (useSought.getState().match === match) selectInField(match);
  });
}

import type { FileMatches, Match } from '#shared/contract/find';
import { kindOf } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';

/** The pane that edits each key of a file. */
const panes = new Map(
  Object.entries({
    attachments: 'attachments',
    captures: 'captures',
    checks: 'checks',
    data: 'run',
    envelope: 'xml',
    httpHeaders: 'headers',
    mappings: 'mappings',
    notes: 'notes',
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
  return panes.get(String(top));
}

export function openMatch({ id }: FileMatches, match: Match | undefined): void {
  const pane = paneOf(id, match?.key ?? []);
  openTab(id, pane ? { pane } : {});
}

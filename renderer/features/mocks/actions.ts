import { withoutPlaceholders } from '#shared/templates';
import { serviceId } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { askText } from '../../ui/dialogs';
import { search } from '../../ui/search-dialog';
import { notify } from '../../ui/toasts';
import { saveChangedSettings, loadDocument } from '../../state/documents';
import { createFile } from '../../actions/entries';
import { useWorkspace } from '../../state/workspace';
import { addResponse, paneOf } from './editing';

/** `service` is the name of a service's folder. With none, the mock answers only the operations that it lists. */
export function createMock(service: string | undefined, wanted?: string): Promise<string> {
  const { byId, entries } = useWorkspace.getState();
  const stem = wanted ?? `${byId.get(serviceId(service ?? ''))?.name ?? 'Recorded'} mock`;
  const taken = new Set(entries.flatMap(({ kind, name }) => (kind === 'mock' ? name : [])));
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem} ${count}`;
  const slug = name
    .replace(/ mock\b/, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
  return createFile({ kind: 'mock', content: { name, service, path: `/${slug}` } });
}

export interface RecordedResponse {
  /** The name of the service's folder. */
  service?: string;
  /** With no service, the local name of the request's Body element. */
  operation?: string;
  status: number;
  envelope: string;
}

/** Asks which mock, or a new one, and adds the response to it. */
export async function saveAsMockResponse({ service, operation, status, envelope }: RecordedResponse): Promise<void> {
  const mocks = useWorkspace
    .getState()
    .entries.filter((entry) => entry.kind === 'mock' && !entry.error && (!service || entry.service === service));
  const chosen = await search('Add the response to', [
    ...mocks.map(({ id, name }) => ({ group: 'Mocks', label: name, value: id })),
    { group: 'Mocks', label: 'A new mock', value: '' },
  ]);
  if (chosen === undefined) return;
  const name = operation ?? (await askOperation());
  if (!name) return;
  const id = chosen || (await createMock(service));
  const { content } = await loadDocument(id);
  const index = addResponse(
    id,
    { operation: name },
    { name: 'Recorded', status: status === 200 ? undefined : status, envelope: withoutPlaceholders(envelope) },
  );
  await saveChangedSettings();
  notify(`Added the response to ${content.name}.`, {
    label: 'Open',
    run: () => openTab(id, { pane: paneOf({ operation: name }, index), inspectorPane: 'responses' }),
  });
}

export function askOperation(): Promise<string | undefined> {
  return askText({
    title: 'Which operation does it answer?',
    label: 'Operation',
    hint: "With no contract, the local name of the first element in the request's Body.",
    submit: 'Add',
  });
}

import { mask, plural } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import { serviceId } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { edit, fileAt, loadDocument, saveChangedSettings } from '../../state/documents';
import { useOutlines } from '../../state/outlines';
import type { MenuEntry } from '../../ui/menu';
import { notify } from '../../ui/toasts';

const mostRecent = 6;

async function setForService(
  id: string,
  { service = '' }: RequestFile,
  binding: string,
  endpoint: string,
): Promise<void> {
  const owner = serviceId(service);
  await loadDocument(owner);
  const before = fileAt('service', owner)?.ports;
  const listed =
    before ??
    useOutlines.getState().outlines[owner]?.bindings?.map(({ name, ports: [first] }) => ({
      binding: name,
      endpoint: first?.address ?? '',
    })) ??
    [];
  const ports = listed.some((port) => port.binding === binding) ? listed : [...listed, { binding, endpoint }];
  edit<'service'>(owner, { ports: ports.map((port) => (port.binding === binding ? { ...port, endpoint } : port)) });
  await saveChangedSettings();
  edit<'request'>(id, { endpoint: undefined });
  const undo = (): void => {
    edit<'service'>(owner, { ports: before });
    edit<'request'>(id, { endpoint });
  };
  notify('Every request of this service with no endpoint of its own now goes there.', { label: 'Undo', run: undo });
}

/** The endpoints that a request could go to. `inherited` is its service's. */
export async function endpointMenu(id: string, request: RequestFile, inherited: string): Promise<MenuEntry[]> {
  const bindings = useOutlines.getState().outlines[serviceId(request.service ?? '')]?.bindings ?? [];
  const hasOperation = ({ operations }: (typeof bindings)[number]): boolean =>
    operations.some((each) => each.id === request.operation);
  const binding = bindings.find(({ name }) => name === request.binding) ?? bindings.find(hasOperation);
  const history = await call('history.list', {});
  // A masked address cannot be called.
  const recent = history.filter(({ url }) => !url.includes(mask)).map(({ url }) => url);
  const sources = new Map<string, string>();
  const offer = (address: string, source: string): void => {
    if (address !== '' && !sources.has(address)) sources.set(address, source);
  };
  offer(inherited, 'of the service');
  for (const { address } of binding?.ports ?? []) offer(address, 'in the WSDL');
  for (const address of [...new Set(recent)].slice(0, mostRecent))
    offer(address, `${plural(recent.filter((each) => each === address).length, 'call')} in the history`);

  const { endpoint } = request;
  const choices = Array.from(sources, ([address, detail]) => ({
    label: address,
    detail,
    checked: address === (endpoint ?? inherited),
    run: () => edit<'request'>(id, { endpoint: address === inherited ? undefined : address }),
  }));
  if (choices.length === 0) notify('No endpoint is known yet. Type one into the address bar.');
  if (!endpoint || !binding) return choices;
  const forService = {
    label: 'Use this endpoint for the whole service',
    run: () => setForService(id, request, binding.name, endpoint),
  };
  return [...choices, 'separator', forService];
}

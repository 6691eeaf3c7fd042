import type { Deployment } from '#shared/contract/mocks';
import { serviceOf } from '#shared/workspace/ids';
import { defaultMockPort } from '#shared/workspace/mock';
import { call } from '../../state/connection';
import { openTab, useTabs } from '../../state/tabs';
import type { MenuEntry } from '../../ui/menu';
import { search } from '../../ui/search-dialog';
import { copyText } from '../../ui/toasts';
import { newRequest } from '../../actions/requests';
import { edit, fileAt, saveChangedSettings, loadDocument } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { refresh } from '../../state/refresh';
import { useWorkspace } from '../../state/workspace';
import { createMock } from './actions';
import type { OperationKey } from './editing';
import { deploymentOf, refreshMocks, serviceManagerTab } from './store';
import { withGroovyConsent } from '../../actions/groovy-consent';

/** A mock with no port of its own takes a free one if the default is in use, and saves that port in its file. */
export async function deploy(id: string): Promise<Deployment> {
  await loadDocument(id);
  await saveChangedSettings();
  const anyPort = fileAt('mock', id)?.port === undefined;
  const deployment = await withGroovyConsent('Deploy without Groovy', (stopForGroovy) =>
    call('mocks.deploy', { id, anyPort, stopForGroovy }),
  );
  if (anyPort && deployment.port !== defaultMockPort) {
    edit<'mock'>(id, { port: deployment.port });
    await saveChangedSettings();
  }
  await refreshMocks();
  return deployment;
}

export async function undeploy(id: string): Promise<void> {
  await call('mocks.undeploy', { id });
  await refreshMocks();
}

/** Deploys the service's mock, and creates it first if the service has none. */
export async function serveMock(service: string): Promise<void> {
  const known = useWorkspace.getState().entries.find((each) => each.kind === 'mock' && each.service === service);
  const id = known?.id ?? (await createMock(service));
  openTab(id);
  if (!deploymentOf(id)) await deploy(id);
}

export async function newMock(): Promise<void> {
  const services = useWorkspace.getState().entries.filter(({ kind, error }) => kind === 'service' && !error);
  const chosen = await search('Serve a mock of', [
    ...services.map(({ id, name }) => ({ group: 'Services', label: name, value: () => serveNew(serviceOf(id)) })),
    { group: 'With no WSDL', label: 'A deployment descriptor…', value: deployDescriptor },
    { group: 'With no WSDL', label: 'An empty mock', value: () => serveNew(undefined, 'New mock') },
  ]);
  await chosen?.();
}

async function serveNew(service: string | undefined, name?: string): Promise<void> {
  const id = await createMock(service, name);
  openTab(id);
  await deploy(id);
}

export async function deployDescriptor(): Promise<void> {
  const file = await pickPath({ mode: 'file', title: 'Choose a deployment descriptor or a WSDD' });
  if (file === undefined) return;
  await saveChangedSettings();
  const ids = await call('mocks.addDescriptor', { file });
  await refresh();
  openTab(serviceManagerTab);
  for (const id of ids) await deploy(id);
}

/** Opens a request that is addressed to the mock. */
export async function tryOperation(id: string, { operation, binding }: OperationKey): Promise<void> {
  const { url } = deploymentOf(id) ?? (await deploy(id));
  const address = { service: fileAt('mock', id)?.service, binding, operation, endpoint: url };
  const open = useTabs.getState().tabs.find((tab) => {
    const request = fileAt('request', tab.id);
    return request?.endpoint === url && request.operation === operation;
  });
  if (open) openTab(open.id);
  else await newRequest(address, { fresh: true });
}

export function mockMenu(id: string): MenuEntry[] {
  const deployment = deploymentOf(id);
  const wsdl = deployment?.wsdl;
  return [
    deployment ? { label: 'Undeploy', run: () => undeploy(id) } : { label: 'Deploy', run: () => deploy(id) },
    deployment && { label: 'Copy the address', run: () => copyText(deployment.url) },
    wsdl !== undefined && { label: "Copy the WSDL's address", run: () => copyText(wsdl) },
    { label: 'Show all mocks', run: () => openTab(serviceManagerTab) },
  ];
}

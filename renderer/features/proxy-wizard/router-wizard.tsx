import { useState, type ReactNode } from 'react';
import { serviceOf } from '#shared/workspace/ids';
import type { Method, ServiceFile } from '#shared/workspace/service';
import { call } from '../../state/connection';
import { Button, Field, Input } from '../../ui/controls';
import { Modal, type Close } from '../../ui/dialogs';
import { TemplateInput } from '../../parts/template-input';
import { newRequest } from '../../actions/requests';
import { checkedMethod, MethodFields } from '../router/method-editor';
import { parseNumber } from '../../parts/parse';
import { edit, fileAt } from '../../state/documents';
import { createFile, createFolder, folderChoices } from '../../actions/entries';
import { setExpanded, useWorkspace } from '../../state/workspace';

export const routerPorts = (endpoint: string): ServiceFile['ports'] => [
  { binding: 'Router', endpoint: endpoint.trim() },
];

/**
 * The wizard for a call with no WSDL. If a service already has the same router address and target object, the method is
 * added to that service.
 */
export function RouterWizard({ onBack, close }: { onBack: () => void; close: Close }): ReactNode {
  const [endpoint, setEndpoint] = useState('');
  const [namespace, setNamespace] = useState('');
  const [timeout, setTimeoutText] = useState('');
  const [method, setMethod] = useState<Method>({ name: '' });
  const isSame = (service?: ServiceFile): boolean =>
    service?.router?.namespace === namespace.trim() && service.ports?.[0]?.endpoint === endpoint.trim();
  const existing = useWorkspace((state) => state.entries).find(
    ({ id, kind }) => kind === 'service' && isSame(fileAt('service', id)),
  )?.id;

  const finish = async (): Promise<void> => {
    const checked = checkedMethod(method);
    const seconds = parseNumber(timeout, 0);
    await call('mappings.check', {
      target: { id: existing },
      mappings: (checked.parameters ?? []).map(({ name, type }) => ({ element: name, as: type })),
    });
    const {
      name = namespace.split(/[:/]/).findLast(Boolean) ?? 'Service',
      router,
      settings,
    } = fileAt('service', existing ?? '') ?? {};
    const changes = {
      router: {
        ...router,
        namespace: namespace.trim(),
        methods: [...(router?.methods ?? []).filter((each) => each.name !== checked.name), checked],
      },
      settings: seconds === undefined ? settings : { ...settings, timeout: seconds },
    };
    if (existing) edit<'service'>(existing, changes);
    const id =
      existing ?? (await createFile({ kind: 'service', content: { name, ports: routerPorts(endpoint), ...changes } }));
    setExpanded([id], true);
    const parent = folderChoices().find(([, path]) => path === name)?.[0] ?? (await createFolder(name));
    await newRequest({ service: serviceOf(id), binding: 'Router', operation: checked.name }, { parent });
    close();
  };
  return (
    <Modal
      title="Add a service: a call with no WSDL"
      size="tall"
      close={close}
      footer={<Button onClick={onBack}>Back</Button>}
      submit={{ label: 'Finish', run: finish, disabled: !endpoint.trim() || !namespace.trim() || !method.name }}
    >
      <Field label="Router address">
        <TemplateInput placeholder="http://host/soap/servlet/rpcrouter" value={endpoint} onChange={setEndpoint} />
      </Field>
      <Field label="Target object URI" hint="The namespace of the method, on which the router dispatches.">
        <Input mono placeholder="urn:AddressFetcher" value={namespace} onChange={setNamespace} />
      </Field>
      <Field label="Time-out, in seconds" hint="With 0, it waits for ever.">
        <Input inputMode="decimal" placeholder="60" value={timeout} onChange={setTimeoutText} />
      </Field>
      <MethodFields method={method} onChange={setMethod} target={{ id: existing }} />
    </Modal>
  );
}

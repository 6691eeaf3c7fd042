import { useState, type ReactNode } from 'react';
import type { WsdlPreview } from '#shared/contract/definitions';
import { describePolicy, settingsFor, type Policy } from '#shared/policy';
import { listOf } from '#shared/text';
import { serviceId } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { Button, Field, Input } from '../../ui/controls';
import { Modal, type Close } from '../../ui/dialogs';
import { SeverityIcon } from '../../ui/states';
import { TemplateInput } from '../../parts/template-input';
import { newRequest } from '../../actions/requests';
import { unlessEmpty } from '../../parts/parse';
import { refresh } from '../../state/refresh';
import { setExpanded } from '../../state/workspace';
import { MappingOptions, useProxyDraft } from './mapping-options';
import { defaultChoice, OperationsStep, type Chosen } from './operations-step';
import type { WsdlSource } from './use-source';
import { turnToPanel } from '../../state/panels';

export interface Choices {
  /** The token of the preview that these choices were made for. */
  token: string;
  chosen: Chosen;
  name: string;
  endpoints: ReadonlyMap<string, string>;
}

export function initialChoices(preview: WsdlPreview): Choices {
  return {
    token: preview.token,
    chosen: defaultChoice(preview),
    name: preview.name,
    endpoints: new Map(preview.bindings.map(({ name, ports }) => [name, ports[0]?.address ?? ''])),
  };
}

function PolicyNote({ policy }: { policy: Policy }): ReactNode {
  const asked = describePolicy(policy);
  const needsCredentials =
    policy.usernameToken ?? policy.sign ?? policy.saml ?? policy.auth ?? policy.clientCertificate;
  if (asked.length + policy.unmet.length === 0) return null;
  return (
    <div className="card stack" role="group" aria-label="Policy">
      {asked.length > 0 && (
        <p>
          The WSDL's policy asks for {listOf(asked, 'and')}. Lather sets that up.
          {needsCredentials && " Add your credentials and keys under the service's Auth and Options."}
        </p>
      )}
      {policy.unmet.length > 0 && (
        <p className="problem">
          <SeverityIcon severity="warning" /> The policy {asked.length > 0 && 'also '}asks for{' '}
          {listOf(policy.unmet, 'and')}, which Lather cannot meet. The service may refuse its calls.
        </p>
      )}
    </div>
  );
}

function endpointHint(endpoint: string): string | undefined {
  if (/^\s*(https?:\/\/|\{\{)/i.test(endpoint)) return undefined;
  const problem = endpoint ? 'This is not an HTTP address' : 'The WSDL gives no address';
  return `${problem}. Give the real one here or later.`;
}

interface WsdlStepsProps {
  preview: WsdlPreview;
  source: WsdlSource;
  choices: Choices;
  onChange: (choices: Choices) => void;
  onBack: () => void;
  close: Close;
}

export function WsdlSteps({ preview, source, choices, onChange, onBack, close }: WsdlStepsProps): ReactNode {
  const [page, setPage] = useState<'operations' | 'name' | 'mapping'>('operations');
  const [written, setWritten] = useState<string>();
  const { chosen, name, endpoints } = choices;
  const bindings = preview.bindings.filter((binding) => chosen.get(binding.name)?.size);
  // Settings belong to the service, so the first port's policy decides them.
  const policy = bindings[0]?.policy ?? { unmet: [] };

  const ports = bindings.map(({ name: binding, operations }) => {
    const ids = operations.map(({ id }) => id).filter((id) => chosen.get(binding)?.has(id));
    return {
      binding,
      endpoint: endpoints.get(binding)?.trim() ?? '',
      operations: ids.length < operations.length ? ids : undefined,
    };
  });
  const settings = unlessEmpty({ ...settingsFor(policy), ...source.settings });
  const draft = { name: name.trim(), source: source.remembered, ports, settings };
  const proxy = useProxyDraft(page === 'mapping' ? { token: preview.token, draft } : undefined, name);

  const finish = async (): Promise<void> => {
    const service = await call('service.add', { token: preview.token, service: draft });
    await refresh();
    turnToPanel('services');
    setExpanded([serviceId(service), `${serviceId(service)} binding ${ports[0]?.binding}`], true);
    close();
    const first = {
      service,
      binding: ports[0]?.binding,
      operation: ports[0]?.operations?.[0] ?? bindings[0]?.operations[0]?.id,
    };
    // If the operation is broken, the service's tab opens instead, and its contract view explains the error.
    await newRequest(first).catch(() => openTab(serviceId(service)));
  };
  if (page === 'mapping') {
    const footer = (
      <>
        <span className="grow cut" role="status" title={written}>
          {written}
        </span>
        <Button onClick={() => setPage('name')}>Back</Button>
        <Button disabled={!proxy.preview} onClick={async () => setWritten(await proxy.write())}>
          Write to a folder…
        </Button>
      </>
    );
    return (
      <Modal
        key="mapping"
        title="Add a service: Mapping options"
        size="huge"
        close={close}
        footer={footer}
        submit={{ label: 'Finish', run: finish }}
      >
        <MappingOptions draft={proxy} />
      </Modal>
    );
  }
  if (page === 'operations') {
    return (
      <Modal
        key="operations"
        title="Add a service: ports and operations (2 of 3)"
        size="tall"
        close={close}
        footer={<Button onClick={onBack}>Back</Button>}
        submit={{ label: 'Next', run: () => setPage('name'), disabled: bindings.length === 0 }}
      >
        <OperationsStep
          preview={preview}
          chosen={chosen}
          onChange={(changed) => onChange({ ...choices, chosen: changed })}
        />
      </Modal>
    );
  }
  return (
    <Modal
      key="name"
      title="Add a service: name and endpoint (3 of 3)"
      size="tall"
      close={close}
      footer={
        <>
          <span className="grow">
            <Button disabled={!name.trim()} title="Generate a TypeScript client" onClick={() => setPage('mapping')}>
              Mapping options…
            </Button>
          </span>
          <Button onClick={() => setPage('operations')}>Back</Button>
        </>
      }
      submit={{ label: 'Finish', run: finish, disabled: !name.trim() }}
    >
      <Field label="Name">
        <Input value={name} onChange={(typed) => onChange({ ...choices, name: typed })} />
      </Field>
      {bindings.map((binding) => (
        <Field
          key={binding.name}
          label="Endpoint"
          hint={[bindings.length > 1 && binding.name, endpointHint(endpoints.get(binding.name) ?? '')]
            .filter(Boolean)
            .join('. ')}
        >
          <TemplateInput
            placeholder="http://host/service"
            value={endpoints.get(binding.name) ?? ''}
            onChange={(endpoint) => onChange({ ...choices, endpoints: new Map(endpoints).set(binding.name, endpoint) })}
          />
        </Field>
      ))}
      <PolicyNote policy={policy} />
      <p className="dim">
        The WSDL and all its imports are stored in the workspace, so the service opens with no network.
      </p>
    </Modal>
  );
}

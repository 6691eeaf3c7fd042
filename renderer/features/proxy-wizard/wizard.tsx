import { useState, type ReactNode } from 'react';
import type { DefinitionSource, DescriptorPreview } from '#shared/contract/definitions';
import { serviceOf } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { Button, Field, Input, Section } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { TemplateInput } from '../../parts/template-input';
import { describeMapping, subjectOf, withoutNamespace } from '../mappings/describe';
import { newRequest } from '../../actions/requests';
import { createFile } from '../../actions/entries';
import { setExpanded } from '../../state/workspace';
import { ConnectionStep } from './connection-step';
import { routerPorts, RouterWizard } from './router-wizard';
import { dropOn, isUnderstood, SourceFields, SourceOutcome } from './source-step';
import { sourceOfFile, useSource } from './use-source';
import { initialChoices, WsdlSteps, type Choices } from './wsdl-steps';
import { turnToPanel } from '../../state/panels';

interface StepsProps {
  onBack: () => void;
  close: Close;
}

function DescriptorStep({
  preview: { services },
  onBack,
  close,
}: StepsProps & { preview: DescriptorPreview }): ReactNode {
  const [endpoint, setEndpoint] = useState('');
  const [names, setNames] = useState(services.map(({ name }) => name));
  const finish = async (): Promise<void> => {
    const ids: string[] = [];
    for (const [index, { name, namespace, methods, mappings }] of services.entries()) {
      const created = await createFile({
        kind: 'service',
        content: {
          name: names[index]?.trim() || name,
          ports: routerPorts(endpoint),
          router: { namespace, methods },
          mappings: mappings.length > 0 ? mappings : undefined,
        },
      });
      ids.push(created);
    }
    turnToPanel('services');
    setExpanded(ids, true);
    close();
    const id = ids[0] ?? '';
    const operation = services[0]?.methods[0]?.name;
    if (operation) await newRequest({ service: serviceOf(id), binding: 'Router', operation });
    else openTab(id);
  };
  return (
    <Modal
      title="Add a service: name and endpoint (2 of 2)"
      size="tall"
      close={close}
      footer={<Button onClick={onBack}>Back</Button>}
      submit={{ label: 'Finish', run: finish }}
    >
      <Field label="Router address" hint="A descriptor does not say where the service runs.">
        <TemplateInput placeholder="http://host/soap/servlet/rpcrouter" value={endpoint} onChange={setEndpoint} />
      </Field>
      {services.map(({ namespace, methods, mappings }, index) => (
        <Section key={index} title={namespace}>
          <Field label="Name">
            <Input value={names[index] ?? ''} onChange={(name) => setNames(names.with(index, name))} />
          </Field>
          <p className="field">
            <span>Methods</span>
            <code>{methods.map(({ name }) => name).join(', ') || 'none'}</code>
          </p>
          <p className="field">
            <span>Mappings</span>
            <code className="prose">
              {mappings
                .map((mapping) => `${withoutNamespace(subjectOf(mapping))}: ${describeMapping(mapping)}`)
                .join('\n') || 'none'}
            </code>
          </p>
        </Section>
      ))}
      <p className="dim">
        A descriptor names no parameters and no fields. Give them with Parameters… in each request, and under Type
        mappings.
      </p>
    </Modal>
  );
}

function Wizard({
  initial,
  fileName,
  close,
}: {
  initial?: DefinitionSource;
  fileName?: string;
  close: Close;
}): ReactNode {
  const source = useSource(initial, undefined, fileName);
  const [step, setStep] = useState<'source' | 'details' | 'router'>('source');
  const [explained, setExplained] = useState(false);
  const [showsConnection, setShowsConnection] = useState(false);
  const [choices, setChoices] = useState<Choices>();
  const { preview } = source;
  const steps = { onBack: () => setStep('source'), close };
  if (step === 'router') return <RouterWizard {...steps} />;
  if (step === 'details' && preview)
    return preview.kind === 'wsdl' ? (
      <WsdlSteps
        preview={preview}
        source={source}
        choices={choices?.token === preview.token ? choices : initialChoices(preview)}
        onChange={setChoices}
        {...steps}
      />
    ) : (
      <DescriptorStep preview={preview} {...steps} />
    );

  const understood = isUnderstood(source);
  const footer = (
    <>
      <span className="grow">
        <Button onClick={() => setStep('router')}>Call with no WSDL…</Button>
      </span>
      {!understood && !source.progress && (
        <Button
          look="link"
          onClick={() => {
            setExplained(true);
            if (!source.error && !preview && !source.pasting) source.load();
          }}
        >
          Why not?
        </Button>
      )}
    </>
  );
  return (
    <div onDrop={dropOn(source)}>
      <Modal
        title="Add a service: source (1 of 3)"
        size="tall"
        close={close}
        footer={footer}
        submit={{ label: 'Next', run: () => setStep('details'), disabled: !understood }}
      >
        <p>Where is the WSDL, or the deployment descriptor?</p>
        <SourceFields
          source={source}
          extra={
            !showsConnection && (
              <Button look="link" onClick={() => setShowsConnection(true)}>
                Credentials, proxy and TLS…
              </Button>
            )
          }
        />
        <SourceOutcome source={source} explained={explained} />
        <ConnectionStep source={source} all={showsConnection} />
        {explained && !source.typed && !source.dropped && (
          <p className="card" role="status">
            There is nothing to read yet. Give an address or a file above.
          </p>
        )}
      </Modal>
    </div>
  );
}

export async function openWizard(file?: File): Promise<void> {
  await openWizardOn(file && (await sourceOfFile(file)), file?.name);
}

export async function openWizardOn(initial: DefinitionSource | undefined, fileName?: string): Promise<void> {
  await showDialog((close) => <Wizard initial={initial} fileName={fileName} close={close} />);
}

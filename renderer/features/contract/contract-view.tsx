import { useMemo, useState, type ReactNode } from 'react';
import type { ContractOverview } from '#shared/contract/definitions';
import { describePlace } from '#shared/errors';
import { plural } from '#shared/text';
import { serviceId } from '#shared/workspace/ids';
import { useCall } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Chip, Input, Section } from '../../ui/controls';
import { matcher, ranker, sortedById } from '../../ui/lists';
import { Panes, Split } from '../../ui/panes';
import { FindingList, Pending } from '../../ui/states';
import { VirtualList } from '../../ui/virtual-list';
import { ContractFindings } from '../doctor/contract-findings';
import { serveMock } from '../mocks/deploying';
import { newRequest } from '../../actions/requests';
import { useWorkspace } from '../../state/workspace';
import { showUpdate } from './update-dialog';

interface Item {
  label: string;
  chip?: string;
  view: () => ReactNode;
}

function Documentation({ text }: { text: string | undefined }): ReactNode {
  return text ? (
    <p className="banner prose" tabIndex={0} style={{ maxHeight: '30%', overflow: 'auto' }}>
      {text}
    </p>
  ) : null;
}

function OperationView({
  documentation,
  ...address
}: {
  service: string;
  binding: string;
  operation: string;
  documentation?: string;
}): ReactNode {
  const { value, error } = useCall('service.operation', address);
  const [pane, setPane] = useState<string>();
  return (
    <>
      <div className="toolbar line">
        <h2 className="cut">{address.operation}</h2>
        <code className="grow cut dim" title="SOAP action">
          {value?.action}
        </code>
        <Button onClick={() => newRequest(address)}>New request</Button>
      </div>
      <Documentation text={documentation} />
      {value ? (
        <Panes
          label="Messages"
          value={pane}
          onChange={setPane}
          panes={value.samples.map(({ label, xml }, index) => ({
            id: String(index),
            label,
            content: <CodeEditor label="Sample" value={xml} />,
          }))}
        />
      ) : (
        <Pending error={error} />
      )}
    </>
  );
}

function ComponentView({ service, index, name }: { service: string; index: number; name: string }): ReactNode {
  const { value, error } = useCall('service.component', { service, index });
  if (!value) return <Pending error={error} />;
  return (
    <>
      <div className="toolbar line wrap">
        <h2 className="cut">{name}</h2>
        <code className="cut dim">
          {describePlace({ file: value.place.file?.split(/[/\\]/).at(-1), line: value.place.line })}
        </code>
      </div>
      <Documentation text={value.documentation} />
      <CodeEditor label="Declaration" value={value.xml} firstLine={value.place.line} />
    </>
  );
}

function DocumentView({ service, index, address }: { service: string; index: number; address: string }): ReactNode {
  const { value, error } = useCall('service.document', { service, index });
  return (
    <>
      <div className="toolbar line">
        <code className="cut dim" title={address}>
          {address}
        </code>
      </div>
      {value === undefined ? <Pending error={error} /> : <CodeEditor label="Source" value={value} />}
    </>
  );
}

function Summary({
  service,
  source,
  overview,
}: {
  service: string;
  source?: string;
  overview: ContractOverview;
}): ReactNode {
  const { documentation, bindings, unsupportedBindings, problems } = overview;
  return (
    <div className="page stack">
      <Section
        title="Definition"
        actions={
          <>
            <Button onClick={() => serveMock(service)}>Serve a mock</Button>
            <Button onClick={() => showUpdate(service)}>Update…</Button>
          </>
        }
      >
        <p className="mono prose dim">{source ?? 'Pasted or dropped, so it has no address.'}</p>
        {documentation && <p className="prose">{documentation}</p>}
      </Section>
      <Section title="Bindings">
        {bindings.map(({ name, soapVersion, operations }) => (
          <p key={name}>
            {name}{' '}
            <span className="dim">
              SOAP {soapVersion}, {plural(operations.length, 'operation')}
            </span>
          </p>
        ))}
        {unsupportedBindings.map(({ name, reason }) => (
          <p key={name}>
            {name} <span className="dim">Not supported. {reason}</span>
          </p>
        ))}
      </Section>
      <Section title="Problems" hint={problems.length === 0 && 'None. Every type and operation resolves.'}>
        <FindingList findings={problems} />
      </Section>
      <ContractFindings service={service} />
    </div>
  );
}

/** The rows of the list: the overview, then the operations, the schema components and the documents. */
function listItems(overview: ContractOverview, service: string, source: string | undefined): Item[] {
  return [
    {
      label: 'Overview',
      chip: overview.problems.length > 0 ? plural(overview.problems.length, 'problem') : undefined,
      view: () => <Summary service={service} source={source} overview={overview} />,
    },
    ...overview.bindings.flatMap(({ name, soapVersion, operations }) =>
      sortedById(operations).map(({ id, documentation }) => ({
        label: id,
        chip: `operation${overview.bindings.length > 1 ? ` ${soapVersion}` : ''}`,
        view: () => <OperationView service={service} binding={name} operation={id} documentation={documentation} />,
      })),
    ),
    ...overview.components.map(({ kind, name, namespace }, index) => ({
      label: name,
      chip: kind,
      view: () => <ComponentView service={service} index={index} name={namespace ? `{${namespace}}${name}` : name} />,
    })),
    ...overview.documents.map((address, index) => ({
      label: address.split(/[/\\]/).at(-1) || address,
      chip: 'document',
      view: () => <DocumentView service={service} index={index} address={address} />,
    })),
  ];
}

export function ContractView({ service, source }: { service: string; source?: string }): ReactNode {
  const stamp = useWorkspace((state) => state.byId.get(serviceId(service))?.definition);
  const { value: overview, error } = useCall('service.overview', { service }, { stamp });
  const [filter, setFilter] = useState('');
  const [chosen, setChosen] = useState(0);
  const items = useMemo(() => (overview ? listItems(overview, service, source) : []), [overview, service, source]);
  if (!overview)
    return (
      <>
        <Pending error={error} />
        {error && (
          <p className="dock">
            <Button onClick={() => showUpdate(service)}>Update the definition…</Button>
          </p>
        )}
      </>
    );

  const matches = matcher(filter);
  const rank = ranker(filter);
  const shown = [...items.entries()]
    .filter(([, { label, chip = '' }]) => matches(`${label} ${chip}`.toLowerCase()))
    .toSorted(([, a], [, b]) => rank(a.label.toLowerCase()) - rank(b.label.toLowerCase()));
  return (
    <Split id="contract" firstSize={320}>
      <>
        <div className="toolbar line">
          <Input
            type="search"
            label="Find in the contract"
            placeholder="Find an operation, type or document"
            value={filter}
            onChange={setFilter}
          />
        </div>
        <VirtualList
          label="Parts of the contract"
          role="listbox"
          count={shown.length}
          current={shown.findIndex(([index]) => index === chosen)}
          onCurrent={(at) => setChosen(shown[at]?.[0] ?? 0)}
          row={(at) => ({
            children: (
              <>
                <span className="grow cut">{shown[at]?.[1].label}</span>
                {shown[at]?.[1].chip && <Chip>{shown[at][1].chip}</Chip>}
              </>
            ),
          })}
        />
      </>
      <div className="fill" key={`${chosen} ${stamp}`}>
        {(items[chosen] ?? items[0])?.view()}
      </div>
    </Split>
  );
}

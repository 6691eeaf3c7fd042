import { Ellipsis, Trash2 } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import * as z from 'zod';
import { LatherError, messageOf } from '#shared/errors';
import type { JsonObject } from '#shared/values';
import type { MockFault, MockOperation, MockResponse } from '#shared/workspace/mock';
import { changeTab } from '../../state/tabs';
import { CodeEditor } from '../../editor/code-editor';
import type { OwnVariables } from '../../editor/editor-props';
import { Button, Checkbox, CommitInput, Field, IconButton, Input, Section, Select } from '../../ui/controls';
import { removeAt, replaceAt } from '../../ui/lists';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { Panes, type Pane } from '../../ui/panes';
import { Empty } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { addResponse, changeOperation, operationIn, paneOf } from './editing';
import { AddResponse, TryButton, type EditorProps } from './operation-editor';
import { NumberInput, Unconverted } from './parts';
import { ResponseScript } from './response-script';
import { scriptPlace } from './script-place';
import { useWantedLine } from '../../state/script-line';

type ResponseProps = EditorProps & { index: number; response: MockResponse };
type Change = (changes: Partial<MockResponse>) => void;

const generalNames = [
  { name: 'request.http.User-Agent', detail: 'An HTTP header' },
  { name: 'request.xpath //*:name', detail: 'The first result of an XPath' },
  { name: 'request.operation', detail: "The operation's name" },
  { name: 'request.action', detail: 'The SOAP action' },
];

/** Renames a response, and updates the default and the matches that refer to it. */
function renamed(operation: MockOperation, index: number, name: string): Partial<MockOperation> {
  const { responses = [], matches } = operation;
  if (name === '' || responses.some((each, at) => each.name === name && at !== index))
    throw new LatherError('invalid-value', 'Each response of an operation needs a name of its own.', 'Choose another.');
  const newNameOf = (old: string): string => (old === responses[index]?.name ? name : old);
  return {
    responses: replaceAt(responses, index, { name }),
    default: operation.default && newNameOf(operation.default),
    matches: matches?.map((match) => ({ ...match, response: newNameOf(match.response) })),
  };
}

function responseMenu({ id, mock, operationKey: key, index, response }: ResponseProps, change: Change): MenuEntry[] {
  const before = operationIn(mock, key);
  const responses = before?.responses ?? [];
  const show = (at?: number): void => changeTab(id, { pane: paneOf(key, at) });
  const move = (to: number): void => {
    changeOperation(id, key, () => ({ responses: removeAt(responses, index).toSpliced(to, 0, response) }));
    show(to);
  };
  const remove = (): void => {
    changeOperation(id, key, () => ({ responses: removeAt(responses, index) }));
    show();
    const undo = (): void =>
      changeOperation(id, key, (now) => ({
        ...before,
        ...now,
        responses: (now.responses ?? []).toSpliced(index, 0, response),
      }));
    notify(`Deleted ${response.name}.`, { label: 'Undo', run: undo });
  };
  const off = response.enabled === false;
  return [
    { label: off ? 'Enable' : 'Disable', run: () => change({ enabled: off ? undefined : false }) },
    { label: 'Duplicate', run: () => show(addResponse(id, key, response)) },
    index > 0 && { label: 'Move up', run: () => move(index - 1) },
    index < responses.length - 1 && { label: 'Move down', run: () => move(index + 1) },
    'separator',
    { label: 'Delete', run: remove },
  ];
}

function FaultFields({ fault, declared, change }: { fault: MockFault; declared: string[]; change: Change }): ReactNode {
  const set = (changes: Partial<MockFault>): void => change({ fault: { ...fault, ...changes } });
  const names = [...new Set([...declared, ...(fault.name ? [fault.name] : [])])];
  return (
    <div className="stack mock-fields whole">
      <Field label="Code">
        <Select
          value={fault.code ?? 'receiver'}
          options={[
            ['receiver', 'Server (Receiver in SOAP 1.2)'],
            ['sender', 'Client (Sender in SOAP 1.2)'],
          ]}
          onChange={(code) => set({ code })}
        />
      </Field>
      <Field label="Reason">
        <Input
          value={fault.reason ?? ''}
          placeholder={fault.name}
          onChange={(reason) => set({ reason: reason || undefined })}
        />
      </Field>
      {names.length > 0 && (
        <Field label="Declared fault" hint={fault.name && 'Its detail is generated from the contract.'}>
          <Select
            value={fault.name}
            options={[[undefined, 'None'], ...names.map((name) => [name, name] as const)]}
            onChange={(name) => set({ name })}
          />
        </Field>
      )}
      {!fault.name && (
        <Field label="Detail" hint="The reason and the detail may use {{request.values.name}}.">
          <Input value={fault.detail ?? ''} onChange={(detail) => set({ detail: detail || undefined })} />
        </Field>
      )}
    </div>
  );
}

const valuesSchema = z.record(z.string(), z.json(), 'The values must be an object, as in { "return": 1 }.');

/** The editor shows what is being typed, but only valid JSON is written to the file. */
function ValuesEditor({ values, change }: { values: JsonObject; change: Change }): ReactNode {
  const [typed, setTyped] = useState<{ text: string; stored: string; problem?: string }>();
  const stored = JSON.stringify(values, undefined, 2);
  const current = typed?.stored === stored ? typed : undefined;
  const onType = (text: string): void => {
    try {
      const { data, error } = valuesSchema.safeParse(JSON.parse(text));
      if (!data) throw new Error(error.issues[0]?.message);
      change({ values: data });
      setTyped({ text, stored: JSON.stringify(data, undefined, 2) });
    } catch (error) {
      setTyped({ text, stored, problem: messageOf(error) });
    }
  };
  return (
    <>
      <CodeEditor
        label="Response values"
        language="javascript"
        scriptKind="codec"
        value={current?.text ?? stored}
        onChange={onType}
      />
      <p className={`dock ${current?.problem ? 'error' : 'dim'}`} role="status">
        {current?.problem
          ? `Not saved: ${current.problem}`
          : 'Quote a long or a decimal to keep its digits. "{{request.values.name}}" works here too.'}
      </p>
    </>
  );
}

function HttpFields({ response, change }: { response: MockResponse; change: Change }): ReactNode {
  const { httpHeaders: headers = [] } = response;
  const setHeaders = (list: typeof headers): void => change({ httpHeaders: list.length > 0 ? list : undefined });
  return (
    <div className="stack mock-fields whole">
      <Field label="Status">
        <NumberInput
          whole
          range={[200, 599]}
          placeholder="200, or for a fault 500"
          value={response.status}
          onChange={(status) => change({ status })}
        />
      </Field>
      <Field label="Delay, in seconds">
        <NumberInput
          range={[0, 86_400]}
          placeholder="Same as the mock"
          value={response.delay}
          onChange={(delay) => change({ delay })}
        />
      </Field>
      <Checkbox checked={response.disconnect === true} onChange={(on) => change({ disconnect: on || undefined })}>
        Close the connection in place of answering
      </Checkbox>
      <Section
        title="Headers"
        actions={<Button onClick={() => setHeaders([...headers, { name: '', value: '' }])}>Add a header</Button>}
      >
        {headers.map((header, at) => (
          <div key={at} className="line">
            <Input
              mono
              label="Header name"
              placeholder="Name"
              value={header.name}
              onChange={(name) => setHeaders(replaceAt(headers, at, { name }))}
            />
            <Input
              mono
              label="Header value"
              placeholder="Value"
              value={header.value}
              onChange={(value) => setHeaders(replaceAt(headers, at, { value }))}
            />
            <IconButton icon={Trash2} label="Remove the header" onClick={() => setHeaders(removeAt(headers, at))} />
          </div>
        ))}
      </Section>
    </div>
  );
}

export function ResponseEditor(props: ResponseProps): ReactNode {
  const { id, mock, operationKey: key, index, response, samples } = props;
  const [pane, setPane] = useState<string>();
  const place = scriptPlace(id, key, index);
  const isScriptWanted = useWantedLine(({ wanted }) => wanted?.place === place);
  if (isScriptWanted && response.language === 'groovy' && pane !== 'script') setPane('script');
  const change: Change = (changes) =>
    changeOperation(id, key, ({ responses = [] }) => ({ responses: replaceAt(responses, index, changes) }));
  const scripts = `${response.script} ${operationIn(mock, key)?.script}`;
  const variables = useMemo((): OwnVariables => {
    const scriptVariables = Array.from(scripts.matchAll(/variables\.set\(\s*['"]([^'"]+)/g), ([, name = '']) => name);
    return {
      prefix: 'request.',
      names: [
        ...(samples?.names ?? []).map((name) => ({ name, detail: 'From the request' })),
        ...generalNames,
        ...scriptVariables.map((name) => ({ name, detail: 'Set by a script' })),
        ...Object.keys(mock.variables ?? {}).map((name) => ({ name, detail: 'From the mock' })),
      ],
    };
  }, [samples, scripts, mock.variables]);

  const { envelope, fault, values, disconnect } = response;
  const contentPane = (): Pick<Pane, 'label' | 'content'> => {
    if (disconnect)
      return {
        label: 'Content',
        content: (
          <Empty key="none" title="No answer">
            The mock closes the connection, after any delay that is set under HTTP.
          </Empty>
        ),
      };
    if (envelope === undefined && fault)
      return {
        label: 'Fault',
        content: <FaultFields key="fault" fault={fault} declared={samples?.faults ?? []} change={change} />,
      };
    if (envelope === undefined && values)
      return { label: 'Values', content: <ValuesEditor key="values" values={values} change={change} /> };
    return {
      label: 'Envelope',
      content: (
        <>
          <CodeEditor
            label="Response XML"
            value={envelope ?? samples?.envelope ?? ''}
            ownVariables={variables}
            onChange={(text) => change({ envelope: text })}
          />
          <p className="dock dim">
            Type <code>{'{{'}</code> for a value of the request, as in{' '}
            <code>{`{{${samples?.names[0] ?? 'request.values.name'}}}`}</code>.
          </p>
        </>
      ),
    };
  };
  const script = (
    <ResponseScript
      key={place}
      place={place}
      response={response}
      onChange={(text) => change({ script: text || undefined })}
    />
  );
  const httpSettings = [response.status, response.delay, disconnect, ...(response.httpHeaders ?? [])].filter(Boolean);
  return (
    <>
      <div className="toolbar line">
        <CommitInput
          label="Name of the response"
          className="grow"
          value={response.name}
          onChange={(name) => changeOperation(id, key, (operation) => renamed(operation, index, name.trim()))}
        />
        <TryButton {...props} />
        <AddResponse {...props} />
        <IconButton
          icon={Ellipsis}
          label="Response actions"
          onClick={(event) => showMenu(event, responseMenu(props, change))}
        />
      </div>
      <Unconverted items={response.unconverted} onDismiss={() => change({ unconverted: undefined })} />
      <Panes
        label="Parts of the response"
        value={pane}
        onChange={setPane}
        panes={[
          { id: 'content', ...contentPane() },
          {
            id: 'http',
            label: 'HTTP',
            count: httpSettings.length,
            content: <HttpFields response={response} change={change} />,
          },
          { id: 'script', label: 'Script', count: response.script ? 1 : 0, content: script },
        ]}
      />
    </>
  );
}

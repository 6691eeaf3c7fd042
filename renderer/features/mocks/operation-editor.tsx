import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MockSamples } from '#shared/contract/mocks';
import type { ErrorData } from '#shared/errors';
import { plural } from '#shared/text';
import { dispatchStyles, type MockFile, type MockOperation, type MockResponse } from '#shared/workspace/mock';
import { changeTab } from '../../state/tabs';
import { CodeEditor } from '../../editor/code-editor';
import { ScriptEditor } from '../../editor/script-editor';
import { Button, Checkbox, Field, IconButton, Input, Select } from '../../ui/controls';
import { removeAt, replaceAt } from '../../ui/lists';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { Empty, Pending } from '../../ui/states';
import { BindingField } from './binding-field';
import { tryOperation } from './deploying';
import { addResponse, changeOperation, operationIn, paneOf, type OperationKey } from './editing';
import { Unconverted } from './parts';
import { GroovyEditor } from '../../parts/groovy-editor';
import { scriptPlace } from './script-place';

export const dispatchLabels = {
  sequence: { short: 'in turn', long: 'Each in turn' },
  random: { short: 'random', long: 'At random' },
  xpath: { short: 'XPath', long: 'An XPath selects its name' },
  match: { short: 'matches', long: 'By the first XPath that matches' },
  script: { short: 'script', long: 'By a script' },
};

export interface EditorProps {
  id: string;
  mock: MockFile;
  operationKey: OperationKey;
  /** The samples are undefined while they load, and if the contract cannot provide them. */
  samples: MockSamples | undefined;
}

function addResponseMenu({ id, operationKey: key, samples }: EditorProps): MenuEntry[] {
  const add = (label: string, detail: string, response: MockResponse): MenuEntry => ({
    label,
    detail,
    run: () => {
      const index = addResponse(id, key, response);
      changeTab(id, { pane: paneOf(key, index) });
    },
  });
  return [
    add('Envelope', 'sent as you write it', { name: 'Response', envelope: samples?.envelope ?? '' }),
    samples?.values && add('Values', 'as JSON', { name: 'Values', values: samples.values }),
    'separator',
    add('Fault', '', { name: 'Fault', fault: { reason: 'Something went wrong.' } }),
    ...(samples?.faults ?? []).map((name) => add(`Fault ${name}`, 'declared', { name, fault: { name } })),
    add('HTTP error', '503', { name: 'Unavailable', status: 503, envelope: 'The service is unavailable.' }),
    add('No answer', 'closes the connection', { name: 'No answer', disconnect: true }),
  ];
}

export function AddResponse(props: EditorProps): ReactNode {
  return <Button onClick={(event) => showMenu(event, addResponseMenu(props))}>Add a response</Button>;
}

export function TryButton({ id, mock, operationKey }: EditorProps): ReactNode {
  return mock.service ? (
    <Button title="Opens a request to this mock" onClick={() => tryOperation(id, operationKey)}>
      Try it
    </Button>
  ) : null;
}

interface DispatchProps {
  operation: MockOperation;
  change: (changes: Partial<MockOperation>) => void;
}

const namesOf = ({ responses = [] }: MockOperation): [string, string][] => responses.map(({ name }) => [name, name]);

function Matches({ operation, change }: DispatchProps): ReactNode {
  const { matches = [], responses } = operation;
  return (
    <>
      {matches.map((match, index) => {
        const set = (changes: Partial<typeof match>): void => change({ matches: replaceAt(matches, index, changes) });
        return (
          <div key={index} className={`line ${match.enabled === false ? 'dim' : ''}`} title={match.name}>
            {' '}
            <Checkbox
              label="Use this match"
              checked={match.enabled !== false}
              onChange={(on) => set({ enabled: on ? undefined : false })}
            />
            <Input
              mono
              label="XPath"
              placeholder="//*:symbol"
              style={{ flex: 3 }}
              value={match.xpath}
              onChange={(xpath) => set({ xpath })}
            />
            <span className="dim">is</span>
            <Input
              mono
              label="Value"
              placeholder="present"
              style={{ flex: 2 }}
              value={match.equals ?? ''}
              onChange={(equals) => set({ equals: equals || undefined })}
            />
            <span className="dim">gives</span>
            <Select
              label="Response"
              style={{ flex: 2 }}
              value={match.response}
              options={namesOf(operation)}
              onChange={(response) => set({ response })}
            />
            <IconButton
              icon={Trash2}
              label="Remove the match"
              onClick={() => change({ matches: removeAt(matches, index) })}
            />
          </div>
        );
      })}
      <p>
        <Button onClick={() => change({ matches: [...matches, { xpath: '', response: responses?.[0]?.name ?? '' }] })}>
          Add a match
        </Button>
      </p>
    </>
  );
}

function startingScript({ responses = [] }: MockOperation): string {
  const first = responses[0] ? JSON.stringify(responses[0].name) : 'undefined';
  return [
    '// Look at request.values, and return the name of a response,',
    "// or make one: { values: { … } } or { fault: { reason: '…' } }.",
    `return ${first};\n`,
  ].join('\n');
}

function Dispatch({ id, operation, change, children }: DispatchProps & { id: string; children: ReactNode }): ReactNode {
  const { dispatch = 'sequence', responses = [] } = operation;
  const enabled = responses.filter((each) => each.enabled !== false).length;
  const ignoresRequest = dispatch === 'sequence' || dispatch === 'random';
  return (
    <>
      <div className={`stack mock-fields ${dispatch === 'script' ? '' : 'whole'}`}>
        {children}
        <Field label="Choose the response" hint={ignoresRequest && `Among ${plural(enabled, 'response')}.`}>
          <Select
            value={dispatch}
            options={dispatchStyles.map((style) => [style, dispatchLabels[style].long] as const)}
            onChange={(style) =>
              change({
                dispatch: style === 'sequence' ? undefined : style,
                default:
                  operation.default ?? (style === 'sequence' || style === 'random' ? undefined : responses[0]?.name),
                script: operation.script ?? (style === 'script' ? startingScript(operation) : undefined),
                language: operation.script === undefined ? undefined : operation.language,
              })
            }
          />
        </Field>
        {dispatch === 'xpath' && (
          <Field label="XPath" hint="Over the request. The first value that names a response wins.">
            <Input
              mono
              placeholder="//*:symbol"
              value={operation.xpath ?? ''}
              onChange={(xpath) => change({ xpath })}
            />
          </Field>
        )}
        {dispatch === 'match' && <Matches operation={operation} change={change} />}
        {!ignoresRequest && (
          <Field label="If none is chosen">
            <Select
              value={operation.default}
              options={[[undefined, 'A fault that says so'], ...namesOf(operation)]}
              onChange={(name) => change({ default: name })}
            />
          </Field>
        )}
      </div>
      {dispatch === 'script' && operation.language === 'groovy' && (
        <GroovyEditor
          key={scriptPlace(id, operation)}
          label="Dispatch script"
          value={operation.script ?? ''}
          onChange={(script) => change({ script })}
          place={scriptPlace(id, operation)}
          hint="It looks at mockRequest, and returns the name of a response."
        />
      )}
      {dispatch === 'script' && operation.language !== 'groovy' && (
        <ScriptEditor
          label="Dispatch script"
          kind="mock"
          value={operation.script ?? ''}
          onChange={(script) => change({ script })}
        />
      )}
    </>
  );
}

export function OperationEditor({ error, ...props }: EditorProps & { error: ErrorData | undefined }): ReactNode {
  const { id, mock, operationKey: key, samples } = props;
  const operation = operationIn(mock, key);
  const change = (changes: Partial<MockOperation>): void => changeOperation(id, key, () => changes);
  const content = (): ReactNode => {
    if (operation && (operation.responses?.length || operation.dispatch === 'script'))
      return (
        <Dispatch id={id} operation={operation} change={change}>
          <BindingField id={id} mock={mock} operation={operation} />
        </Dispatch>
      );
    if (!samples) return <Pending error={error} />;
    if (samples.envelope === undefined)
      return (
        <Empty title="A one-way operation">
          The mock accepts its requests with the status 202, and sends no message.
        </Empty>
      );
    return (
      <>
        <p className="banner dim">The mock generates this response until you add one of your own.</p>
        <CodeEditor label="Generated response" value={samples.envelope} />
      </>
    );
  };
  return (
    <>
      <div className="toolbar line">
        <h2 className="grow cut">{key.operation}</h2>
        <TryButton {...props} />
        <AddResponse {...props} />
      </div>
      <Unconverted items={operation?.unconverted} onDismiss={() => change({ unconverted: undefined })} />
      {content()}
    </>
  );
}

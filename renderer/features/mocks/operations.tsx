import { useMemo, useState, type ReactNode } from 'react';
import { serviceId } from '#shared/workspace/ids';
import type { MockFile, MockResponse } from '#shared/workspace/mock';
import { changeTab } from '../../state/tabs';
import { useCall } from '../../state/use-call';
import { Button, Chip, Input } from '../../ui/controls';
import { matcher } from '../../ui/lists';
import { Split } from '../../ui/panes';
import { Empty, Pending } from '../../ui/states';
import { VirtualList } from '../../ui/virtual-list';
import { useOutlines } from '../../state/outlines';
import { useStamp } from '../../state/workspace';
import { askOperation } from './actions';
import { addResponse, operationIn, paneOf, type OperationKey } from './editing';
import { dispatchLabels, OperationEditor } from './operation-editor';
import { ResponseEditor } from './response-editor';

interface Row {
  key: OperationKey;
  place: string;
  index?: number;
  response?: MockResponse;
  chip?: string;
  /** The service does not declare the operation, most often because its name is misspelt. */
  undeclared?: boolean;
}

function chipOf({ enabled, disconnect, status, fault, envelope }: MockResponse): string | undefined {
  if (enabled === false) return 'off';
  if (disconnect) return 'no answer';
  return fault && envelope === undefined ? 'fault' : status?.toString();
}

function rowsOf(mock: MockFile, declared: readonly string[] | undefined): Row[] {
  const known = new Set(declared);
  const keys: OperationKey[] = [
    ...Array.from(known, (operation) => ({ operation })),
    ...(mock.operations ?? []).flatMap(({ operation, binding }) =>
      binding || !known.has(operation) ? { operation, binding } : [],
    ),
  ];
  return keys.flatMap((key) => {
    const { responses = [], dispatch = 'sequence', language } = operationIn(mock, key) ?? {};
    const undeclared = declared !== undefined && !known.has(key.operation);
    const label = dispatch === 'script' && language === 'groovy' ? 'Groovy' : dispatchLabels[dispatch].short;
    const style = responses.length > 1 || dispatch === 'script' ? label : undefined;
    return [
      { key, place: paneOf(key), undeclared, chip: undeclared ? 'not listed' : (key.binding ?? style) },
      ...responses.map((response, index) => ({
        key,
        index,
        response,
        place: paneOf(key, index),
        chip: chipOf(response) ?? (response.language === 'groovy' && response.script ? 'Groovy' : undefined),
      })),
    ];
  });
}

/** A mock's operations with their responses, and the editor of the one that is chosen. */
export function Operations({ id, mock, place }: { id: string; mock: MockFile; place: string | undefined }): ReactNode {
  const outline = useOutlines((state) => state.outlines[serviceId(mock.service ?? '')]);
  const [filter, setFilter] = useState('');
  const rows = useMemo(
    () =>
      rowsOf(
        mock,
        outline?.bindings?.flatMap(({ operations }) => operations.map((each) => each.id)),
      ),
    [mock, outline],
  );
  const chosen = rows.find((row) => row.place === place) ?? rows[0];
  const samples = useCall('mocks.samples', chosen && { id, ...chosen.key }, { stamp: useStamp(), delay: 50 });
  const samplesAreCurrent = samples.answers?.operation === chosen?.key.operation && samples.answers?.id === id;

  const addOperation = async (): Promise<void> => {
    const operation = await askOperation();
    if (!operation) return;
    const index = addResponse(id, { operation }, { name: 'Response', values: {} });
    changeTab(id, { pane: paneOf({ operation }, index) });
  };
  if (!chosen && outline && !outline.bindings) return <Pending error={outline.error} />;
  if (!chosen)
    return (
      <Empty title="No operations yet">
        <p className="dim">Choose a service under Settings, or save a response into this mock from the inspector.</p>
        {!mock.service && <Button onClick={addOperation}>Add an operation…</Button>}
      </Empty>
    );

  const matches = matcher(filter);
  const shown = rows.filter(({ key, response }) => matches(`${key.operation} ${response?.name ?? ''}`.toLowerCase()));
  const editorProps = { id, mock, operationKey: chosen.key, samples: samplesAreCurrent ? samples.value : undefined };
  return (
    <Split id="mock" firstSize={250}>
      <>
        <div className="toolbar line">
          <Input
            type="search"
            label="Find an operation"
            placeholder="Find an operation"
            value={filter}
            onChange={setFilter}
          />
          {!mock.service && <Button onClick={addOperation}>Add…</Button>}
        </div>
        <VirtualList
          label="Operations and responses"
          role="listbox"
          count={shown.length}
          current={shown.indexOf(chosen)}
          onCurrent={(at) => changeTab(id, { pane: shown[at]?.place })}
          row={(at) => {
            const { key, response, chip, undeclared } = shown[at] ?? chosen;
            return {
              'aria-label': response ? `${key.operation}: ${response.name}` : key.operation,
              className: response ? 'mock-response' : '',
              children: (
                <>
                  <span className={`grow cut ${response?.enabled === false ? 'dim' : ''}`}>
                    {response?.name ?? key.operation}
                  </span>
                  {chip && (
                    <Chip tone={undeclared ? 'warning' : ''} title={chip}>
                      {chip}
                    </Chip>
                  )}
                </>
              ),
            };
          }}
        />
      </>
      <div className="fill" key={chosen.place}>
        {chosen.response && chosen.index !== undefined ? (
          <ResponseEditor {...editorProps} index={chosen.index} response={chosen.response} />
        ) : (
          <OperationEditor {...editorProps} error={samples.stale ? undefined : samples.error} />
        )}
      </div>
    </Split>
  );
}

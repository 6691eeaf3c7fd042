import { ChevronDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { BridgeRow } from '#shared/contract/bridge';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import { serviceId, workspaceId } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Select } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { Panes } from '../../ui/panes';
import { Empty, Failed, Pending, SeverityIcon } from '../../ui/states';
import { saveExchange } from '../history/actions';
import { Exchange } from '../inspector/inspector';
import { saveAsMockResponse } from '../mocks/actions';
import { useStamp, useWorkspace } from '../../state/workspace';
import { FindingsPane, RepairsPane } from './report-panes';
import { useBridgeSettings } from '../../state/bridge';

function RequestPane({ id }: { id: string }): ReactNode {
  const { value, error } = useCall('bridge.request', { id });
  if (!value) return <Pending error={error} />;
  if (value.text === '')
    return <Empty title="The request has no body">Its headers are under Response, Wire, Sent.</Empty>;
  return (
    <>
      {value.cut && (
        <p className="banner dim">
          The request is large, so this is its start. All of it is under Response, Wire, Sent.
        </p>
      )}
      <CodeEditor label="Request XML" value={value.text} wrap />
    </>
  );
}

function FetchedDocument({ id, path }: { id: string; path: string }): ReactNode {
  const { value, error } = useCall('inspector.text', { id, view: 'xml', page: 0 });
  if (!value) return <Pending error={error} />;
  return (
    <>
      <div className="toolbar line">
        <h2 className="cut">{path}</h2>
        <span className="grow cut dim">{value.pages > 1 ? 'Its start, as' : 'As'} the target sent it</span>
      </div>
      <CodeEditor label="Document" value={value.text} />
    </>
  );
}

async function saveAsMock({ id, status = 200 }: ExchangeSummary): Promise<void> {
  const [{ request }, envelope] = await Promise.all([
    call('history.request', { id }),
    call('inspector.copy', { id, as: 'envelope', path: [] }),
  ]);
  await saveAsMockResponse({
    service: request.service,
    operation: request.operation ?? request.name,
    status,
    envelope,
  });
}

function saveMenu(summary: ExchangeSummary): MenuEntry[] {
  return [
    { label: 'As a request…', run: () => saveExchange(summary.id) },
    summary.hasMessage && { label: 'As a mock response…', run: () => saveAsMock(summary) },
  ];
}

/** Shows one exchange that the bridge relayed. The selected panes stay selected when the exchange changes. */
export function RelayedCallDetails({ row }: { row: BridgeRow }): ReactNode {
  const [pane, setPane] = useState<string>();
  const [inspectorPane, setInspectorPane] = useState<string>();
  const [showRepaired, setShowRepaired] = useState(true);
  const { service = '' } = useBridgeSettings();
  const owner = useWorkspace((state) => state.byId.get(serviceId(service))?.id) ?? workspaceId;
  const id = (showRepaired && row.repaired) || row.exchange;
  // The last exchange stays in view until the next has been read, so that live traffic does not flicker.
  const { value: summary, error } = useCall('exchange.open', id === undefined ? undefined : { id }, {
    stamp: useStamp(),
  });
  const { value: report, answers } = useCall(
    'bridge.report',
    row.exchange === undefined ? undefined : { id: row.exchange },
  );

  if (row.error) return <Failed error={row.error} />;
  if (row.isDocument && id !== undefined) return <FetchedDocument id={id} path={row.path} />;
  if (!summary || !report) return <Pending error={error} />;
  const response = (
    <section className="fill" aria-label="Response">
      <Exchange key={summary.id} subject={{ request: owner, summary }} pane={inspectorPane} onPane={setInspectorPane} />
    </section>
  );
  return (
    <Panes
      label="Parts of the exchange"
      value={pane}
      onChange={setPane}
      extra={
        <>
          {row.repaired && (
            <Select
              label="Messages to show"
              style={{ width: 116, flex: 'none' }}
              value={showRepaired}
              options={[
                [true, 'Repaired'],
                [false, 'As they came'],
              ]}
              onChange={setShowRepaired}
            />
          )}
          <Button look="quiet" aria-haspopup="menu" onClick={(event) => showMenu(event, saveMenu(summary))}>
            Save <ChevronDown className="dim" />
          </Button>
        </>
      }
      banner={report.notes.map((note) => (
        <div key={note} className="banner problem" role="note">
          <SeverityIcon severity="info" />
          <p className="grow prose">{note}</p>
        </div>
      ))}
      panes={[
        { id: 'response', label: 'Response', content: response },
        { id: 'request', label: 'Request', content: <RequestPane id={summary.id} /> },
        {
          id: 'findings',
          label: 'Findings',
          count: report.findings.length,
          tone: row.warnings > 0 ? 'warning' : undefined,
          content: <FindingsPane {...report} />,
        },
        {
          id: 'repairs',
          label: 'Repairs',
          count: row.repairs,
          tone: 'ok',
          content: <RepairsPane key={answers?.id} repairs={report.repairs} />,
        },
      ]}
    />
  );
}

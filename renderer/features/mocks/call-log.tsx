import { useState, type ReactNode } from 'react';
import type { LoggedMessage, MockCall } from '#shared/contract/mocks';
import { formatDuration } from '#shared/text';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Chip } from '../../ui/controls';
import { Panes, Split } from '../../ui/panes';
import { Empty, FindingList, Pending, SeverityIcon } from '../../ui/states';
import { VirtualList } from '../../ui/virtual-list';
import { clockTime } from '../../ui/times';
import { GoToScript } from './script-place';
import { refreshMocks, useMocks } from './store';

function Message({ label, message: { text, cut } }: { label: string; message: LoggedMessage }): ReactNode {
  // Clients send one long line, which is unreadable unless it is laid out.
  const isOneLine = text.startsWith('<') && !cut && text.trim().split('\n').length < 4;
  const formatted = useCall('xml.format', isOneLine ? { xml: text } : undefined);
  if (!text) return <Empty title="No body" />;
  return (
    <>
      {cut && <p className="banner dim">The log keeps only the start of a message of this size.</p>}
      <CodeEditor label={label} wrap value={(!formatted.stale && formatted.value) || text} />
    </>
  );
}

const headerLines = ({ headers }: LoggedMessage): string => headers.map((header) => header.join(': ')).join('\n');

function CallDetails({ entry }: { entry: MockCall }): ReactNode {
  const { value, error } = useCall('mocks.call', { call: entry.id });
  const [pane, setPane] = useState<string>();
  if (!value) return <Pending error={error} />;
  const { request, response, log, findings, failedScript } = value;
  const headers = (
    <div className="page stack" tabIndex={0}>
      <pre>{`${entry.method} ${entry.path}\n${headerLines(request)}`}</pre>
      <pre>{`${entry.status ?? 'No answer'}\n${headerLines(response)}`}</pre>
    </div>
  );
  return (
    <Panes
      label="Parts of the call"
      value={pane}
      onChange={setPane}
      banner={
        entry.problem && (
          <div className="banner problem">
            <SeverityIcon severity="error" />
            <p className="grow prose">{entry.problem}</p>
            {failedScript && entry.mock && <GoToScript id={entry.mock} failed={failedScript} message={entry.problem} />}
          </div>
        )
      }
      panes={[
        { id: 'request', label: 'Request', content: <Message label="Logged request" message={request} /> },
        { id: 'response', label: 'Response', content: <Message label="Logged response" message={response} /> },
        { id: 'headers', label: 'Headers', content: headers },
        findings.length > 0 && {
          id: 'problems',
          label: 'Problems',
          count: findings.length,
          content: (
            <div className="page stack" tabIndex={0}>
              <FindingList findings={findings} />
            </div>
          ),
        },
        log.length > 0 && {
          id: 'log',
          label: 'Script log',
          count: log.length,
          content: (
            <pre className="page" tabIndex={0}>
              {log.join('\n')}
            </pre>
          ),
        },
      ]}
    />
  );
}

/** Lists the calls to one mock, or to all mocks. The newest call is shown until the user chooses one. */
export function CallLog({ mock }: { mock?: string }): ReactNode {
  const calls = useMocks((state) => state.calls).filter((each) => mock === undefined || each.mock === mock);
  const [chosenId, setChosenId] = useState<number>();
  const chosen = calls.find(({ id }) => id === chosenId) ?? calls[0];
  if (!chosen)
    return <Empty title="No calls yet">Point a client at a deployed mock. The last 500 calls are kept here.</Empty>;
  return (
    <Split id="mock-calls" firstSize="45%">
      <>
        <div className="pane-bar line">
          <h2 className="grow">Calls</h2>
          <Button look="link" onClick={() => call('mocks.clearLog', {}).then(refreshMocks)}>
            Clear the calls of all mocks
          </Button>
        </div>
        <VirtualList
          label="Calls"
          role="listbox"
          count={calls.length}
          current={calls.indexOf(chosen)}
          onCurrent={(at) => setChosenId(calls[at]?.id)}
          row={(at) => {
            const { id, status, operation, method, path, mockName, response, duration, time } = calls[at] ?? chosen;
            return {
              key: String(id),
              style: { gap: 'var(--space-8)' },
              title: `${method} ${path}, ${formatDuration(duration)}`,
              children: (
                <>
                  <span className={`mono fixed ${status && status < 400 ? 'ok' : 'error'}`}>{status ?? '---'}</span>
                  <span className="grow cut">
                    {operation ?? `${method} ${path}`}{' '}
                    {mock === undefined && operation && <span className="dim">{mockName}</span>}
                  </span>
                  {response && <Chip>{response}</Chip>}
                  <span className="dim fixed">{clockTime(time)}</span>
                </>
              ),
            };
          }}
        />
      </>
      <section className="fill" aria-label="Call">
        <CallDetails entry={chosen} />
      </section>
    </Split>
  );
}

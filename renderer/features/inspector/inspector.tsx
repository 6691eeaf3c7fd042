import './inspector.css';
import { Columns2, Ellipsis, Rows2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ExchangeSummary } from '#shared/contract/exchanges';
import { formatBytes, formatDuration } from '#shared/text';
import type { Tab } from '#shared/workspace/session';
import { useApp } from '../../state/preferences';
import { shortcutLabel } from '../../state/shortcuts';
import { changeTab } from '../../state/tabs';
import { IconButton } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { Panes, Split } from '../../ui/panes';
import { Busy, Empty, ErrorText, Failed, Spinner } from '../../ui/states';
import { checkFault } from '../checks/actions';
import { resultsPane } from '../checks/check-results';
import type { Verdicts } from '../checks/verdicts';
import { useResponse } from '../../actions/send';
import { responseMenu } from './actions';
import { toggleStacked } from './commands';
import { TlsRemedy, TrustBanner } from './connection-details';
import { Details } from './details';
import { Findings } from './findings';
import { Refusal } from './refusal';
import { SentLine } from './sent-line';
import { showInRequest, type Reveal } from './show-in-request';
import type { InspectedExchange } from '../../state/inspected';
import { WireView, XmlView, type Selection } from './text-views';
import { Values } from './values';

function Fault({
  subject,
  fault,
}: {
  subject: InspectedExchange;
  fault: NonNullable<ExchangeSummary['fault']>;
}): ReactNode {
  const { code, subcodes, reason, actor, detailText } = fault;
  return (
    <div
      className="banner stack"
      role="group"
      aria-label="Fault"
      tabIndex={0}
      style={{ gap: 'var(--space-4)', maxHeight: '35%', overflow: 'auto' }}
      onContextMenu={(event) =>
        showMenu(event, [{ label: 'Check for this fault', run: () => checkFault(subject, fault) }])
      }
    >
      <p className="prose">
        <strong className="error">Fault {[code, ...subcodes].join(' / ')}</strong> &nbsp;{reason}
      </p>
      {detailText !== reason && <pre>{detailText}</pre>}
      {actor && <p className="dim">From {actor}</p>}
    </div>
  );
}

/** A longer reason phrase would push the duration out of the bar, so it is shown only in the tooltip. */
const maxReasonLength = 12;

function statusLabel({ kind, status, statusText = '', error }: ExchangeSummary): string {
  if (kind === 'callback') return `Replied ${status}`;
  if (status) return `${status} ${statusText.length > maxReasonLength ? '' : statusText}`;
  return error?.code === 'cancelled' ? 'Cancelled' : 'No answer';
}

function LayoutButton(): ReactNode {
  const stacked = useApp(({ preferences }) => preferences.stacked);
  return (
    <IconButton
      icon={stacked ? Columns2 : Rows2}
      label={`Show the response ${stacked ? 'beside' : 'below'} the request`}
      onClick={toggleStacked}
    />
  );
}

interface ExchangeProps {
  subject: InspectedExchange;
  /** Undefined if the exchange has no request file, and so no checks. */
  verdicts?: Verdicts;
  pane: string | undefined;
  onPane: (pane: string) => void;
  /** Undefined if the request's editor is not shown beside the response. */
  onReveal?: Reveal;
}

export function Exchange({ subject, verdicts, pane = 'values', onPane: show, onReveal }: ExchangeProps): ReactNode {
  const { summary } = subject;
  const { statusText = '', error, fault, hasMessage, timing, size } = summary;
  const [selection, setSelection] = useState<Selection>();
  const [xmlBelow, setXmlBelow] = useState(false);
  const showInXml = ({ line, column = 1 }: { line: number; column?: number }): void => {
    setSelection({ at: { line, column } });
    show('xml');
  };
  const xml = <XmlView subject={subject} selection={selection} onSelect={setSelection} />;
  const tree = (
    <Values
      subject={subject}
      selection={selection}
      onSelect={setSelection}
      xmlBelow={xmlBelow}
      onXmlBelow={setXmlBelow}
      onShowXml={() => {
        if (!xmlBelow) show('xml');
      }}
    />
  );
  const valuesPane = (): ReactNode => {
    if (hasMessage && xmlBelow)
      return (
        <Split id="inspector" vertical>
          {tree}
          {xml}
        </Split>
      );
    if (hasMessage) return tree;
    if (error)
      return (
        <Failed error={error}>
          <TlsRemedy subject={subject} />
        </Failed>
      );
    if (summary.content) return xml;
    if (verdicts?.verdict?.error) return <Failed error={verdicts.verdict.error} />;
    return (
      <Empty title="Accepted">
        The service took the request and, as a one-way operation may, sent no message back.
      </Empty>
    );
  };
  // A body that is not SOAP has no values, and stands first in their place.
  const isPlain = summary.content !== undefined;
  const showsValues = pane === 'values' || (isPlain && pane === 'xml');
  const isRefused = summary.kind === 'http' && (summary.status ?? 0) >= 400;
  const outcome = (
    <>
      <span className="outcome" title={`${formatDuration(timing.total)}, ${formatBytes(size)}`}>
        <strong className={error || fault || isRefused ? 'error' : 'ok'} title={statusText} role="status">
          {statusLabel(summary)}
        </strong>
        <span className="dim fixed">{formatDuration(timing.total)}</span>
        <span className="dim fixed">{formatBytes(size)}</span>
      </span>
      <span className="response-buttons line">
        {onReveal && <LayoutButton />}
        <IconButton
          icon={Ellipsis}
          label="Response actions"
          onClick={(event) => showMenu(event, responseMenu(subject))}
        />
      </span>
    </>
  );
  return (
    <>
      <Panes
        label="Views of the response"
        value={showsValues ? 'values' : pane}
        onChange={show}
        extra={outcome}
        banner={
          <>
            {error && (hasMessage || !showsValues) && (
              <div className="banner" role="alert">
                <ErrorText error={error} />
              </div>
            )}
            <TrustBanner summary={summary} onDetails={() => show('details')} />
            {fault && showsValues && <Fault subject={subject} fault={fault} />}
          </>
        }
        panes={[
          { id: 'values', label: isPlain ? 'Body' : 'Values', content: valuesPane() },
          !isPlain && { id: 'xml', label: 'XML', content: xml },
          { id: 'wire', label: 'Wire', content: <WireView summary={summary} /> },
          verdicts && resultsPane(verdicts),
          {
            id: 'details',
            label: 'Details',
            count: summary.attachments.length,
            content: <Details subject={subject} onShow={showInXml} />,
          },
        ]}
      />
      <Findings
        subject={subject}
        onShow={(finding) => (finding.part ? showInRequest(subject, finding, onReveal) : showInXml(finding))}
      />
      <SentLine summary={summary} />
    </>
  );
}

export function Inspector({
  tab,
  documentKey,
  verdicts,
  onReveal,
}: {
  tab: Tab;
  documentKey: string;
  verdicts: Verdicts;
  onReveal: Reveal;
}): ReactNode {
  const { summary, refusal, job, progress = 'Waiting for the service…' } = useResponse(documentKey);
  const content = (): ReactNode => {
    if (job && (!summary || refusal)) return <Busy text={progress} />;
    if (refusal) return <Refusal id={tab.id} error={refusal} onReveal={onReveal} />;
    if (!summary)
      return <Empty title="No response yet">{`Press ${shortcutLabel('Mod+Enter')} to send the request.`}</Empty>;
    return (
      <Exchange
        key={summary.id}
        subject={{ request: tab.id, summary }}
        verdicts={verdicts}
        pane={tab.inspectorPane}
        onReveal={onReveal}
        onPane={(inspectorPane) => changeTab(tab.id, { inspectorPane })}
      />
    );
  };
  return (
    <section className="fill" aria-label="Response" aria-busy={job !== undefined}>
      {job && summary && !refusal && (
        <p className="banner line dim delayed" style={{ position: 'absolute', right: 0, zIndex: 2, height: 35 }}>
          <Spinner /> {progress}
        </p>
      )}
      {content()}
    </section>
  );
}

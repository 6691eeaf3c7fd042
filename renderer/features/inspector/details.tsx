import { ListChecks, Variable } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { TextPosition } from '#shared/contract/inspector';
import type { Timing } from '#shared/http';
import { formatBytes } from '#shared/text';
import { Button, IconButton, Section } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { copyText } from '../../ui/toasts';
import { checkHeader } from '../checks/actions';
import { capture, saveToFile } from './actions';
import { RouteDetails, SecurityDetails } from './connection-details';
import { showPreview } from './dialogs';
import type { InspectedExchange } from '../../state/inspected';

const phases = [
  ['dns', 'DNS'],
  ['connect', 'Connect'],
  ['tls', 'TLS'],
  ['wait', 'Wait'],
  ['download', 'Download'],
] as const;

function TimingChart({ timing }: { timing: Timing }): ReactNode {
  const share = (milliseconds: number): string => `${(99 * milliseconds) / (timing.total || 1)}%`;
  return (
    <div className="timing">
      {phases.map(([phase, label], index) => (
        <Fragment key={phase}>
          <span>{label}</span>
          <div>
            <div
              className="timing-bar"
              style={{
                marginLeft: share(phases.slice(0, index).reduce((sum, [each]) => sum + timing[each], 0)),
                width: share(timing[phase]),
                opacity: timing[phase] > 0 ? 1 : 0,
              }}
            />
          </div>
          <span className="mono dim">{timing[phase].toFixed(timing[phase] < 100 ? 1 : 0)} ms</span>
        </Fragment>
      ))}
    </div>
  );
}

export function Details({
  subject,
  onShow,
}: {
  subject: InspectedExchange;
  onShow: (place: TextPosition) => void;
}): ReactNode {
  const { id, security, headers, timing, attachments } = subject.summary;
  return (
    <div className="page stack" tabIndex={0}>
      {security && <SecurityDetails report={security} onShow={onShow} />}
      {attachments.length > 0 && (
        <Section title="Attachments">
          {attachments.map(({ contentId, contentType, size }, index) => (
            <div key={index} className="line">
              <code className="grow cut" title={contentId}>
                {contentId}
              </code>
              <span className="dim cut">
                {contentType}, {formatBytes(size)}
              </span>
              <Button look="link" onClick={() => showPreview(id, ['attachments', index], contentId)}>
                Preview
              </Button>
              <Button look="link" onClick={() => saveToFile(subject, 'attachment', ['attachments', index], contentId)}>
                Save…
              </Button>
            </div>
          ))}
        </Section>
      )}
      <RouteDetails summary={subject.summary} />
      <Section title="Timing">
        <TimingChart timing={timing} />
      </Section>
      <Section title="Response headers" hint={headers.length === 0 && 'None arrived.'}>
        <table className="grid mono">
          <tbody>
            {headers.map(([name, value], index) => {
              const checkIt = (): Promise<void> => checkHeader(subject, name, value);
              const captureIt = (): Promise<void> => capture(subject, 'http', name, name);
              return (
                <tr
                  key={index}
                  onContextMenu={(event) =>
                    showMenu(event, [
                      { label: 'Check this header', run: checkIt },
                      { label: 'Capture as a variable…', run: captureIt },
                      { label: 'Copy the value', run: () => copyText(value) },
                    ])
                  }
                >
                  <td className="dim" style={{ width: '32%', paddingLeft: 0 }}>
                    {name}
                  </td>
                  <td>{value}</td>
                  <td style={{ width: 50, padding: 'var(--space-2) 0 0' }}>
                    <IconButton icon={ListChecks} label={`Check ${name}`} onClick={checkIt} />
                    <IconButton icon={Variable} label={`Capture ${name} as a variable`} onClick={captureIt} />
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </Section>
    </div>
  );
}

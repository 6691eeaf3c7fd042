import type { ReactNode } from 'react';
import type { Diagnosis } from '#shared/contract/doctor';
import type { Finding } from '#shared/findings';
import { listOf } from '#shared/text';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Chip } from '../../ui/controls';
import { Modal, showDialog } from '../../ui/dialogs';
import { SeverityIcon } from '../../ui/states';
import { copyText } from '../../ui/toasts';

interface FindingCardProps {
  finding: Finding;
  onShow?: () => unknown;
  /** The buttons that fix the finding. */
  children?: ReactNode;
}

export function FindingCard({ finding, onShow, children }: FindingCardProps): ReactNode {
  const { message, severity, line, file, part, rule, breaks, reproducedOn } = finding;
  // The first sentence of the message is the title, and the rest is the explanation.
  const [, title, explanation] = /^(.*?)\.(?: (.*))?$/s.exec(message) ?? ['', message];
  const place = `${file ? `${file.split(/[/\\]/).at(-1)}, ` : ''}line ${line}`;
  return (
    <div className="card stack" role="group" aria-label={rule}>
      <div className="problem">
        <SeverityIcon severity={severity} />
        <h3 className="grow">{title}</h3>
        <span className="line fixed" style={{ alignSelf: 'start' }}>
          {part && <Chip>{part}</Chip>}
          {onShow ? (
            <Button look="link" className="mono" aria-label={`Show ${place}`} onClick={onShow}>
              {place}
            </Button>
          ) : (
            <span className="mono dim">{place}</span>
          )}
        </span>
      </div>
      {explanation && <p className="dim prose">{explanation}</p>}
      {breaks && (
        <p className="dim prose" style={{ fontSize: 12 }}>
          Breaks {listOf(breaks, 'and')} · {reproducedOn ? `reproduced on ${reproducedOn}` : 'documented'} ·{' '}
          <span className="fixed">{rule}</span>
        </p>
      )}
      <div className="line wrap remedies">{children}</div>
    </div>
  );
}

/** Names the SOAP stack that the server probably runs. A click shows the evidence. */
export function StackGuess({ stack, evidence }: Pick<Diagnosis, 'stack' | 'evidence'>): ReactNode {
  if (!stack) return null;
  const explain = (): Promise<undefined> =>
    showDialog((close) => (
      <Modal title={`Why it looks like ${stack}`} close={close}>
        {evidence.map((each) => (
          <p key={each}>{each}</p>
        ))}
      </Modal>
    ));
  return (
    <Button look="link" style={{ color: 'var(--dim)' }} title={evidence.join('\n')} onClick={explain}>
      Looks like {stack}
    </Button>
  );
}

export function MapTypesButton({ code }: { code: string }): ReactNode {
  const show = (): Promise<undefined> =>
    showDialog((close) => (
      <Modal
        title="What an Apache SOAP client needs"
        size="huge"
        close={close}
        footer={<Button onClick={() => copyText(code)}>Copy</Button>}
      >
        <div className="fill framed">
          <CodeEditor label="Java" language="javascript" value={code} wrap />
        </div>
      </Modal>
    ));
  return <Button onClick={show}>Write the mapTypes calls</Button>;
}

import { useState, type ReactNode } from 'react';
import type { Finding } from '#shared/findings';
import { Button, Chip, Twisty } from '../../ui/controls';
import { SeverityIcon } from '../../ui/states';
import { addMappings } from '../mappings/mapping-editor';
import { mapAs, ownerOf } from './actions';
import type { Subject } from './subject';

const mostShown = 50;

function Remedy({ subject, finding: { rule, element } }: { subject: Subject; finding: Finding }): ReactNode {
  if (!element) return null;
  const { operation } = subject.summary;
  if (rule === 'nil-array')
    return (
      <Button onClick={() => addMappings(ownerOf(subject), [{ element, nilAsEmpty: true, operation }], 'Added')}>
        Read as empty array
      </Button>
    );
  return rule === 'invalid-value' ? <Button onClick={() => mapAs(subject, element)}>Map this as…</Button> : null;
}

export function Findings({ subject, onShow }: { subject: Subject; onShow: (finding: Finding) => void }): ReactNode {
  const { findings } = subject.summary;
  const [open, setOpen] = useState(true);
  if (findings.length === 0) return null;
  return (
    <section className="dock stack" aria-label="Interop findings">
      <h2 className="line">
        <Button look="link" style={{ color: 'inherit' }} aria-expanded={open} onClick={() => setOpen(!open)}>
          <Twisty expanded={open} />
          Interop findings
        </Button>
        <Chip tone="warning">{findings.length}</Chip>
      </h2>
      {findings.slice(0, open ? mostShown : 0).map((finding, index) => {
        const [, title, explanation] = /^(.*?)\.(?: (.*))?$/s.exec(finding.message) ?? ['', finding.message];
        return (
          <div key={index} className="card stack">
            <div className="problem">
              <SeverityIcon severity={finding.severity} />
              <h3 className="grow">{title}</h3>
              <span>
                <Button
                  look="link"
                  title={`Line ${finding.line} of the message as it came`}
                  onClick={() => onShow(finding)}
                >
                  Show
                </Button>
              </span>
            </div>
            {explanation && <p className="dim prose">{explanation}</p>}
            {finding.element && (
              <p>
                <Remedy subject={subject} finding={finding} />
              </p>
            )}
          </div>
        );
      })}
    </section>
  );
}

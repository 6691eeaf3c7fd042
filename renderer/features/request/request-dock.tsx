import { Check } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Effective } from '#shared/contract/editing';
import type { Finding } from '#shared/findings';
import { placeholdersIn } from '#shared/templates';
import { plural } from '#shared/text';
import type { Loaded } from '../../state/use-call';
import { Button, Chip } from '../../ui/controls';
import { ErrorText, SeverityIcon } from '../../ui/states';
import { describeAddressing, describeAuth, describeSecurity } from '../connection/describe';
import { useVariables } from '../../state/variables';
import { Age } from '../history/parts';
import { previewWire } from '../../actions/requests';

function VariableLine({ name }: { name: string }): ReactNode {
  const variable = useVariables((state) => state.variables.get(name));
  const known = name.startsWith('$') || variable?.missing === false;
  return (
    <p className="line wrap" style={{ gap: 'var(--space-4)' }}>
      <code
        className={`chip ${known ? 'accent' : 'warning'}`}
        style={{ font: '12px/20px var(--mono)' }}
      >{`{{${name}}}`}</code>
      {variable?.origin ? (
        <>
          <span className="dim">captured from {variable.origin.name},</span>
          <Age time={variable.origin.time} ago />
        </>
      ) : (
        <span className="dim">{known ? `from the ${variable?.source ?? 'built-in values'}` : 'has no value yet'}</span>
      )}
    </p>
  );
}

interface DockProps {
  id: string;
  effective: Effective | undefined;
  validation: Loaded<'request.validate'>;
  onReveal: (finding: Finding) => void;
}

const maxProblems = 20;

/** The panel under the envelope. It shows what is added when the request is sent, and whether the envelope is valid. */
export function RequestDock({ id, effective, validation: { value, error }, onReveal }: DockProps): ReactNode {
  const added = effective?.soapHeaders.filter((header) => header.value.enabled !== false) ?? [];
  const preview = (
    <Button look="link" onClick={() => previewWire(id)}>
      Preview the wire
    </Button>
  );
  const problems = value?.problems ?? [];
  const { settings, origins } = effective ?? {};
  const groups = [
    ['auth', 'HTTP authentication', describeAuth(settings?.auth)],
    ['security', 'WS-Security', describeSecurity(settings?.security)],
    ['addressing', 'WS-Addressing', describeAddressing(settings?.addressing)],
  ].filter(([, , text]) => text);
  // In a low window the form needs the room more.
  const [isOpen, setOpen] = useState(window.innerHeight >= 760);
  const additions = added.length + groups.length;
  const hasAdditions = isOpen && additions > 0;
  return (
    <div className="dock stack">
      {hasAdditions && (
        <div className="line">
          <h2 className="grow">Added when sent</h2>
          {preview}
        </div>
      )}
      {isOpen &&
        added.map(({ name, value: { xml }, from }, index) => (
          <div key={index} className="card stack">
            <div className="line">
              <code className="grow cut">{name}</code>
              <Chip>from {from?.name}</Chip>
            </div>
            {[...new Set(placeholdersIn(xml).map((each) => each.name))].map((variable) => (
              <VariableLine key={variable} name={variable} />
            ))}
          </div>
        ))}
      {isOpen &&
        groups.map(([key = '', title, text]) => (
          <p key={key} className="line">
            <span className="fixed">{title}</span>
            <span className="grow cut dim">{text}</span>
            <Chip>from {origins?.[key]?.name}</Chip>
          </p>
        ))}
      {error && <ErrorText error={error} />}
      {problems.slice(0, maxProblems).map((problem, index) => (
        <div key={index} className="problem">
          <SeverityIcon severity={problem.severity} />
          <span className="grow">{problem.message}</span>
          <span>
            <Button look="link" onClick={() => onReveal(problem)}>
              line {problem.line}
            </Button>
          </span>
        </div>
      ))}
      <div className="line">
        <span className="grow line dim">
          {problems.length > maxProblems && `And ${problems.length - maxProblems} more.`}
          {value && problems.length === 0 && (
            <>
              <Check className="ok" /> {value.againstContract ? 'Valid against the contract' : 'A well-formed envelope'}
            </>
          )}
        </span>
        {additions === 0 && preview}
        {additions > 0 && (
          <Button look="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            {isOpen ? 'Hide what is added' : `${plural(additions, 'addition')} when sent`}
          </Button>
        )}
      </div>
    </div>
  );
}

import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { LatherError } from '#shared/errors';
import type { MockFile } from '#shared/workspace/mock';
import { Button, Chip, CommitInput, IconButton } from '../../ui/controls';
import { SeverityIcon } from '../../ui/states';
import { copyText } from '../../ui/toasts';
import { deploy, undeploy } from './deploying';
import { useDeployment } from './store';

/** Shows in the mock's row of the sidebar whether it is deployed. */
export function MockState({ id }: { id: string }): ReactNode {
  const deployment = useDeployment(id);
  if (!deployment) return <Chip>stopped</Chip>;
  return (
    <>
      <span className={`dot ${deployment.problem ? 'warning' : 'ok'}`} />
      <span className="mono dim">:{deployment.port}</span>
    </>
  );
}

export function DeployButton({ id, name, primary }: { id: string; name: string; primary?: boolean }): ReactNode {
  const deployment = useDeployment(id);
  const label = deployment ? 'Undeploy' : 'Deploy';
  return (
    <Button
      look={primary && !deployment ? 'primary' : undefined}
      className="mock-deploy"
      aria-label={`${label} ${name}`}
      onClick={() => (deployment ? undeploy(id) : deploy(id))}
    >
      {label}
    </Button>
  );
}

export function Address({ url }: { url: string }): ReactNode {
  return (
    <span className="line" style={{ gap: 'var(--space-2)' }}>
      <code className="cut" title={url}>
        {url}
      </code>
      <IconButton icon={Copy} label="Copy the address" onClick={() => copyText(url)} />
    </span>
  );
}

interface NumberInputProps {
  value: number | undefined;
  range: [min: number, max: number];
  whole?: boolean;
  placeholder: string;
  onChange: (value: number | undefined) => void;
}

export function NumberInput({ value, range: [min, max], whole, placeholder, onChange }: NumberInputProps): ReactNode {
  const commit = (text: string): void => {
    if (text.trim() === '') {
      onChange(undefined);
      return;
    }
    const number = Number(text.replace(',', '.'));
    const isValid = number >= min && number <= max && (!whole || Number.isInteger(number));
    if (!isValid) {
      const message = `"${text}" is not a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`;
      throw new LatherError('invalid-value', message, 'Leave it empty for the default.');
    }
    onChange(number);
  };
  return <CommitInput inputMode="decimal" placeholder={placeholder} value={String(value ?? '')} onChange={commit} />;
}

export function Unconverted({
  items,
  onDismiss,
}: {
  items: MockFile['unconverted'];
  onDismiss: () => void;
}): ReactNode {
  if (!items?.length) return null;
  return (
    <div className="banner problem mock-unconverted" role="note" tabIndex={0}>
      <SeverityIcon severity="warning" />
      <div className="grow">
        {items.map(({ reason, source }, index) => (
          <details key={index}>
            <summary>Not converted, and not run: {reason}</summary>
            <pre>{source}</pre>
          </details>
        ))}
      </div>
      <Button look="link" onClick={onDismiss}>
        Remove
      </Button>
    </div>
  );
}

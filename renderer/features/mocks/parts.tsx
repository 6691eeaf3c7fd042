import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { LatherError } from '#shared/errors';
import type { MockFile } from '#shared/workspace/mock';
import { Button, Chip, CommitInput, IconButton } from '../../ui/controls';
import { SeverityIcon } from '../../ui/states';
import { copyText } from '../../ui/toasts';
import { deploy, undeploy } from './deploying';
import { useDeployment } from './store';

/** For the sidebar. */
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
  range: [least: number, most: number];
  whole?: boolean;
  placeholder: string;
  onChange: (value: number | undefined) => void;
}

export function NumberInput({
  value,
  range: [least, most],
  whole,
  placeholder,
  onChange,
}: NumberInputProps): ReactNode {
  const take = (text: string): void => {
    const number = Number(text.replace(',', '.'));
    if (text.trim() === '') return onChange(undefined);
    if (number >= least && number <= most && (!whole || Number.isInteger(number))) return onChange(number);
    const message = `"${text}" is not a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`;
    throw new LatherError('invalid-value', message, 'Leave it empty for the default.');
  };
  return <CommitInput inputMode="decimal" placeholder={placeholder} value={String(value ?? '')} onChange={take} />;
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

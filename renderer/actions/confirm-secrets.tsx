import type { AskedSecret } from '#shared/contract/variables';
import { LatherError } from '#shared/errors';
import { call } from '../state/connection';
import { Button } from '../ui/controls';
import { Modal, showDialog } from '../ui/dialogs';

function origin({ from, variable }: AskedSecret): string {
  if (from === 'process') return `from ${variable}`;
  return from === 'entered' ? 'entered by you' : 'no value yet';
}

async function ask(): Promise<void> {
  const asked = await call('secrets.asked', {});
  const variables = asked.filter(({ needsConsent }) => needsConsent).map(({ variable }) => variable);
  if (variables.length === 0) return;
  const isAllowed = await showDialog<boolean>((close) => (
    <Modal
      title="This workspace asks for secrets"
      close={close}
      submit={{ label: 'Allow', run: () => call('secrets.allow', { variables }).then(() => close(true)) }}
      footer={
        <Button className="safe-answer" onClick={() => close()}>
          Cancel
        </Button>
      }
    >
      <p className="prose">
        Some of them are set on this computer. Its requests can send them to any address, so allow this only if you
        trust the workspace.
      </p>
      <ul className="stack" aria-label="Secrets">
        {asked.map((secret) => (
          <li key={secret.name} className="line">
            <code className="grow cut">{secret.name}</code>
            <span className={secret.needsConsent ? '' : 'dim'}>{origin(secret)}</span>
          </li>
        ))}
      </ul>
    </Modal>
  ));
  if (!isAllowed)
    throw new LatherError(
      'cancelled',
      'The secrets of this workspace were not allowed.',
      'Try again to be asked again.',
    );
}

let asking: Promise<void> | undefined;

/** Call this before sending anything. It throws unless the user has allowed every secret that they did not enter. */
export function confirmSecrets(): Promise<void> {
  asking ??= ask().finally(() => {
    asking = undefined;
  });
  return asking;
}

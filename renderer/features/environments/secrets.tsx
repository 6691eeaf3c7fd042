import type { ReactNode } from 'react';
import { call } from '../../app/connection';
import { prefer, useApp } from '../../app/preferences';
import { useCall } from '../../app/use-call';
import { Checkbox, CommitInput } from '../../ui/controls';
import { touch } from '../workspace/store';

export async function setSecret(owner: string, name: string, value: string | undefined): Promise<void> {
  await call('secrets.set', { owner, name, value });
  touch();
}

/** The value goes one way: once stored, it never comes back to the page. */
export function SecretInput({
  label,
  isSet,
  onChange,
}: {
  label?: string;
  isSet: boolean;
  onChange: (value: string) => unknown;
}): ReactNode {
  return (
    <CommitInput
      type="password"
      label={label}
      placeholder={isSet ? '••••••  (type to replace)' : 'No value yet'}
      value=""
      onChange={onChange}
    />
  );
}

export function SecretStorageNote({ owner }: { owner: string }): ReactNode {
  const allowed = useApp((state) => state.preferences.secretsFile) === true;
  const storage = useCall('secrets.status', { owner }).value?.storage;
  if (!storage) return null;
  if (storage === 'keychain')
    return <p className="dim">Secrets are encrypted with the system keychain, and never written to the workspace.</p>;
  return (
    <div className="card stack">
      <p>
        There is no system keychain here, so{' '}
        {allowed
          ? 'secrets are kept in a file in your data folder.'
          : 'secrets stay in memory, and are gone when Lather closes.'}
      </p>
      <Checkbox checked={allowed} onChange={(secretsFile) => prefer({ secretsFile })}>
        Keep them in a file that only I can read (not encrypted)
      </Checkbox>
    </div>
  );
}

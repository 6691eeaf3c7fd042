import type { ReactNode } from 'react';
import { listOf } from '#shared/text';
import { call } from '../state/connection';
import { prefer, useApp } from '../state/preferences';
import { useCall } from '../state/use-call';
import { Button, Checkbox, CommitInput } from '../ui/controls';
import { touch, useStamp } from '../state/workspace';
import { useUsersOf } from '../state/secret-users';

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
  const { storage, problem } = useCall('secrets.status', { owner }, { stamp: useStamp() }).value ?? {};
  if (!storage) return null;
  if (problem)
    return (
      <p className="card line" role="alert">
        <span className="grow">{problem}</span>
        <Button onClick={touch}>Try again</Button>
      </p>
    );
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

export function UsedBy({ name }: { name: string }): ReactNode {
  const names = useUsersOf(name)?.names;
  const text = names && (names.length > 0 ? `Used by ${listOf(names, 'and')}` : 'Not used');
  return (
    <span className="dim cut" style={{ flex: '0 0 25%' }} title={names?.join('\n')}>
      {text}
    </span>
  );
}

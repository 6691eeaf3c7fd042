import type { ReactNode } from 'react';
import type { ErrorData } from '#shared/errors';
import { call } from '../state/connection';
import { Button } from '../ui/controls';

interface Props {
  error: Pick<ErrorData, 'code' | 'file'> | undefined;
  label?: string;
  onAllowed: () => unknown;
}

/** The way to consent, shown under an error that asks for it. */
export function AllowFile({ error, label = 'Allow this file', onAllowed }: Props): ReactNode {
  const path = error?.code === 'unapproved-file' ? error.file : undefined;
  if (path === undefined) return null;
  return (
    <p>
      <Button onClick={() => call('files.adopt', { path }).then(onAllowed)}>{label}</Button>
    </p>
  );
}

import type { ReactNode } from 'react';
import { Button } from '../../ui/controls';
import { cancelRun } from './runs';
import type { Run } from './store';

export function CancelButton({ run: { cancels } }: { run: Run }): ReactNode {
  return (
    <Button
      disabled={cancels > 1}
      title={cancels === 0 ? 'Set-up and tear-down still finish' : undefined}
      onClick={cancelRun}
    >
      {cancels === 0 ? 'Cancel' : 'Stop tear-down too'}
    </Button>
  );
}

import type { ReactNode } from 'react';
import { Button } from '../../ui/controls';
import { cancelRun } from './runs';
import type { Run } from './store';

export function CancelButton({ run: { cancels } }: { run: Run }): ReactNode {
  return (
    <Button
      disabled={cancels > 1}
      title={cancels === 0 ? 'Set-up and tear-down still finish' : undefined}
      // A double click must not cost the tear-down, nor cancel the run that it has just started.
      onClick={({ detail }) => detail < 2 && cancelRun()}
    >
      {cancels === 0 ? 'Cancel' : 'Stop tear-down too'}
    </Button>
  );
}

import type { ReactNode } from 'react';
import { Button } from '../../ui/controls';
import { cancelRun } from './runs';
import type { Run } from './store';

export function CancelButton({ run: { cancels } }: { run: Run }): ReactNode {
  return (
    <Button
      disabled={cancels > 1}
      title={cancels === 0 ? 'Set-up and tear-down still finish' : undefined}
      // The second click of a double click is ignored. It would stop the tear-down, or cancel the run that the first
      // click started.
      onClick={({ detail }) => (detail < 2 ? cancelRun() : undefined)}
    >
      {cancels === 0 ? 'Cancel' : 'Stop tear-down too'}
    </Button>
  );
}

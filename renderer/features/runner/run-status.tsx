import type { ReactNode } from 'react';
import { plural } from '#shared/text';
import { Button } from '../../ui/controls';
import { openLatestRun } from './runs';
import { useRunner } from './store';

/** The status bar shows this link, because a run continues when its tab is closed. */
export function RunStatus(): ReactNode {
  const run = useRunner((state) => state.run);
  return (
    run?.running && (
      <Button look="link" className="delayed" onClick={openLatestRun}>
        {run.paused ? 'Paused' : 'Running'}
        {run.total !== undefined && `: ${run.results.length.toLocaleString('en')} of ${plural(run.total, 'step')}`}
      </Button>
    )
  );
}

import type { ReactNode } from 'react';
import { listOf } from '#shared/text';
import { saveAll } from '../../actions/close-tabs';
import { useDocuments } from '../../state/documents';
import { useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { SeverityIcon } from '../../ui/states';
import { unsavedRequests } from './runs';
import type { Run } from './store';

/** Says why this run may differ from one of the saved files in the chosen environment. */
export function RunNotices({ run: { unsaved, options, environment, total, totals } }: { run: Run }): ReactNode {
  const isStillUnsaved = useDocuments(() => {
    const now = unsavedRequests();
    return unsaved.some(({ id }) => id in now);
  });
  const chosenId = useVariables((state) => state.environment);
  const chosen = useWorkspace(({ byId }) => byId.get(chosenId ?? '')?.name);
  const hasBegun = total !== undefined || totals !== undefined;
  const names = unsaved.map(({ name }) => name);
  const notices = [
    hasBegun &&
      chosen !== environment &&
      `This run used ${environment ?? 'no environment'}, but ${chosen ?? 'no environment'} is chosen now.`,
    names.length > 0 && `This run used unsaved edits of ${listOf(names, 'and', 5)}.`,
    options.length > 0 && `This run used ${listOf(options, 'and')}.`,
  ].filter(Boolean);
  return (
    notices.length > 0 && (
      <div className="banner line" role="note" aria-label="About this run">
        <SeverityIcon severity="warning" />
        <p className="grow">{notices.join(' ')}</p>
        {isStillUnsaved && <Button onClick={saveAll}>Save all</Button>}
      </div>
    )
  );
}

import { ChevronRight } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { RequestFile } from '#shared/workspace/files';
import { foldersAbove, serviceId } from '#shared/workspace/ids';
import type { Tab } from '#shared/workspace/session';
import { isDraft } from '../../state/documents';
import { openTab } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { RowPicker } from '../runner/row-picker';

/** Where a request is, and the first line of its notes. One that is in no collection is shown under its service. */
export function Breadcrumb({ tab, request }: { tab: Tab; request: RequestFile }): ReactNode {
  const byId = useWorkspace((state) => state.byId);
  const above = isDraft(tab.id) ? [serviceId(request.service ?? '')] : foldersAbove(tab.id);
  return (
    <div className="breadcrumb line" role="group" aria-label="Place of the request">
      {above
        .flatMap((id) => byId.get(id) ?? [])
        .map(({ id, name }) => (
          <Fragment key={id}>
            <Button look="link" onClick={() => openTab(id)}>
              {name}
            </Button>
            <ChevronRight className="dim" />
          </Fragment>
        ))}
      <strong className="cut">{request.name}</strong>
      <span className="grow cut dim" title={request.notes}>
        {request.notes?.trim().split('\n')[0]}
      </span>
      <RowPicker tab={tab} />
    </div>
  );
}

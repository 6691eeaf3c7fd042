import { ChevronDown } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { Entry } from '#shared/contract/workspace';
import { workspaceId } from '#shared/workspace/ids';
import { useDocuments } from '../../state/documents';
import { openTab } from '../../state/tabs';
import { useCall } from '../../state/use-call';
import { useVariables } from '../../state/variables';
import { useStamp } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { ErrorText, SeverityIcon } from '../../ui/states';
import { environmentMenu } from './environment-menu';
import { useLoaded } from './holders';
import { EnvironmentLabel } from './marks';

export const columnName = ({ id, name }: Entry): string => (id === workspaceId ? 'the workspace' : name);

interface ColumnHeadProps {
  entry: Entry;
  /** Gets the names of the file's secrets that have a value. */
  onSecrets: (id: string, names: string[]) => void;
}

export function ColumnHead({ entry: { id, name }, onSecrets }: ColumnHeadProps): ReactNode {
  useLoaded(id);
  const isChosen = useVariables((state) => state.environment === id);
  const stored = useCall('secrets.status', { owner: id }, { stamp: useStamp() }).value?.set;
  useEffect(() => {
    if (stored) onSecrets(id, stored);
  }, [id, stored, onSecrets]);
  if (id === workspaceId)
    return (
      <th scope="col">
        <span className="column-name">Workspace</span>
      </th>
    );
  return (
    <th scope="col" aria-current={isChosen || undefined}>
      <Button look="quiet" aria-haspopup="menu" onClick={(event) => showMenu(event, environmentMenu(id))}>
        <EnvironmentLabel id={id} name={name} />
        {isChosen && <span className="dim fixed">in use</span>}
        <ChevronDown className="dim" />
      </Button>
    </th>
  );
}

/** Says why a column cannot be read or saved. The file's own tab has the means to settle it. */
export function ColumnTrouble({ entry }: { entry: Entry }): ReactNode {
  const { id } = entry;
  const document = useDocuments((state) => state.documents[id]);
  const failure = useDocuments((state) => state.failures[id]);
  const error = document ? document.saveError : (entry.error ?? failure);
  if (!error && !document?.clash) return null;
  return (
    <div className="banner line" role="alert">
      {!error && <SeverityIcon severity="warning" />}
      <div className="grow">
        <p>
          {document
            ? `Your edits to ${columnName(entry)} are not saved yet.`
            : `The file of ${columnName(entry)} cannot be read.`}
          {document?.clash && ` The file was ${document.clash} outside Lather.`}
        </p>
        {error && <ErrorText error={error} />}
      </div>
      <Button onClick={() => openTab(id)}>Open {columnName(entry)}</Button>
    </div>
  );
}

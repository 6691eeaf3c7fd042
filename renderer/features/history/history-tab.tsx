import { RotateCw, Save } from 'lucide-react';
import type { ReactNode } from 'react';
import type { HistoryEntry } from '#shared/contract/history';
import { formatDuration } from '#shared/text';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { Button, Checkbox, IconButton, Input } from '../../ui/controls';
import { askChoice } from '../../ui/dialogs';
import { Busy, Empty } from '../../ui/states';
import { useKept } from '../../ui/use-kept';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { dayAndTime } from '../../ui/times';
import { useWorkspace } from '../../state/workspace';
import { openExchange, saveExchange, sendAgain } from './actions';
import { StatusCode } from './parts';
import { historyChanged, useHistory } from '../../actions/history';
import { compareTab } from '../../state/tab-kinds';

/** Asks first. Returns whether the history was cleared. */
async function clearHistory(): Promise<boolean> {
  const confirmed = await askChoice(
    'Clear the history?',
    'Every kept request and response of this workspace is deleted, and so are the results of earlier runs. Saved requests stay.',
    ['Clear'],
  );
  if (!confirmed) return false;
  await call('history.clear', {});
  historyChanged();
  return true;
}

/** The search text and the ticked entries of each workspace, by its root folder. */
const views = new Map<string, { search: string; ticked: HistoryEntry[] }>();

export function HistoryTab(): ReactNode {
  const root = useWorkspace((state) => state.root);
  const [{ search, ticked }, changeView] = useKept(views, root, { search: '', ticked: [] });
  const entries = useHistory(search);
  const clear = async (): Promise<void> => {
    const cleared = await clearHistory();
    if (cleared) changeView({ ticked: [] });
  };
  const compare = (): void => {
    const [earlier, later] = ticked.toSorted((a, b) => a.time - b.time);
    if (earlier && later) openTab(compareTab(earlier.id, later.id));
  };

  const row = (entry: HistoryEntry): RowProps => ({
    key: entry.id,
    style: { gap: 'var(--space-12)' },
    children: (
      <>
        <Checkbox
          label={`Compare ${entry.name}`}
          checked={ticked.some(({ id }) => id === entry.id)}
          onChange={(on) =>
            changeView({ ticked: on ? [...ticked.slice(-1), entry] : ticked.filter(({ id }) => id !== entry.id) })
          }
        />
        <StatusCode entry={entry} />
        <span className="grow line" style={{ flexGrow: 2 }}>
          <Button
            look="link"
            className="cut"
            style={{ display: 'block', flex: 'initial' }}
            onClick={() => openExchange(entry.id)}
          >
            {entry.name}
          </Button>
        </span>
        <span className="grow cut dim">{entry.operation}</span>
        <span className="grow cut mono dim" style={{ flexGrow: 2 }} title={entry.url}>
          {entry.url.replace(/^https?:\/\//, '')}
        </span>
        <span className="dim fixed" style={{ width: 56, textAlign: 'right' }}>
          {formatDuration(entry.duration)}
        </span>
        <span className="dim fixed">{dayAndTime(entry.time)}</span>
        <IconButton icon={RotateCw} label="Send again" onClick={() => sendAgain(entry)} />
        <IconButton icon={Save} label="Save as a request" onClick={() => saveExchange(entry.id)} />
      </>
    ),
  });
  const list = (): ReactNode => {
    if (!entries) return <Busy />;
    if (entries.length === 0)
      return (
        <Empty title={search ? 'Nothing matches' : 'Nothing sent yet'}>
          The last 500 exchanges are kept on this computer, up to 200 MB.
        </Empty>
      );
    return (
      <VirtualList
        label="Exchanges"
        keepAs={`history ${root}`}
        count={entries.length}
        rowHeight={32}
        row={(index) => entries[index] && row(entries[index])}
      />
    );
  };
  return (
    <>
      <div className="toolbar line">
        <Input
          type="search"
          autoFocus
          label="Search the history"
          placeholder="Search names, addresses and message text"
          value={search}
          onChange={(typed) => changeView({ search: typed })}
        />
        <Button disabled={ticked.length !== 2} onClick={compare}>
          {ticked.length === 2 ? 'Compare' : 'Tick two to compare'}
        </Button>
        <Button onClick={clear}>Clear…</Button>
      </div>
      {list()}
    </>
  );
}

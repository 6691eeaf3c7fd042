import { Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { HistoryEntry } from '#shared/contract/history';
import { useHistory } from '../../actions/history';
import { runCommand } from '../../state/commands';
import { IconButton } from '../../ui/controls';
import { SidePanel } from '../../ui/side-panel';
import { Busy, Empty } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { openExchange } from './actions';
import { Age, StatusCode } from './parts';

function rowOf(entry: HistoryEntry): RowProps {
  return {
    key: entry.id,
    title: entry.url,
    'aria-label': `${entry.name}, sent earlier`,
    onClick: () => attempt(() => openExchange(entry.id)),
    children: (
      <>
        <StatusCode entry={entry} />
        <span className="grow cut">{entry.name}</span>
        <Age time={entry.time} />
      </>
    ),
  };
}

export function HistoryPanel(): ReactNode {
  const entries = useHistory();
  const [current, setCurrent] = useState<number>();
  const chosen = entries?.[current ?? -1];
  const searchButton = <IconButton icon={Search} label="Search and compare" onClick={() => runCommand('history')} />;
  return (
    <SidePanel title="History" actions={searchButton}>
      {!entries && <Busy />}
      {entries?.length === 0 && <Empty title="Nothing sent yet" />}
      {entries && entries.length > 0 && (
        <VirtualList
          label="Sent earlier"
          role="listbox"
          count={entries.length}
          current={current}
          onCurrent={setCurrent}
          onKey={({ key }) => {
            if (key === 'Enter' && chosen) attempt(() => openExchange(chosen.id));
          }}
          row={(index) => entries[index] && rowOf(entries[index])}
        />
      )}
    </SidePanel>
  );
}

import type { ReactNode } from 'react';
import type { BridgeRow } from '#shared/contract/bridge';
import { formatDuration, plural } from '#shared/text';
import { Button, Chip } from '../../ui/controls';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { clockTime } from '../../ui/times';
import { clearTraffic } from '../../actions/bridge';
import { useBridge } from '../../state/bridge';

function chipOf({ repairs, warnings, hasNotes }: BridgeRow): ReactNode {
  if (repairs > 0) return <Chip tone="ok">repaired</Chip>;
  if (warnings > 0) return <Chip tone="warning">{plural(warnings, 'warning')}</Chip>;
  return hasNotes && <Chip>note</Chip>;
}

function rowOf(row: BridgeRow): RowProps {
  const { number, time, name, path, status, failed, duration, warnings, repairs } = row;
  return {
    key: String(number),
    'aria-label': [
      name,
      status ?? 'no answer',
      warnings && plural(warnings, 'warning'),
      repairs && plural(repairs, 'repair'),
    ]
      .filter(Boolean)
      .join(', '),
    style: { gap: 'var(--space-10)' },
    children: (
      <>
        <span className={`mono fixed ${failed ? 'error' : 'ok'}`}>{status ?? '---'}</span>
        <span className="grow">
          <span className="line" style={{ gap: 'var(--space-4)' }}>
            <span className="grow cut">{name}</span>
            {chipOf(row)}
          </span>
          <span className="cut dim traffic-note" title={path}>
            {clockTime(time)} · {formatDuration(duration)} · {path}
          </span>
        </span>
      </>
    ),
  };
}

export function TrafficList({ rows, shown }: { rows: readonly BridgeRow[]; shown: BridgeRow }): ReactNode {
  const isFollowing = useBridge((state) => state.chosen === undefined);
  return (
    <>
      <div className="toolbar line" style={{ gap: 'var(--space-14)' }}>
        <h2 className="grow cut">{plural(rows.length, 'exchange')}</h2>
        {!isFollowing && rows[0] !== shown && (
          <Button look="link" onClick={() => useBridge.setState({ chosen: undefined })}>
            Follow
          </Button>
        )}
        <Button look="link" onClick={clearTraffic}>
          Clear
        </Button>
      </div>
      <VirtualList
        label="Traffic"
        role="listbox"
        rowHeight={44}
        count={rows.length}
        current={rows.indexOf(shown)}
        onCurrent={(index) => useBridge.setState({ chosen: rows[index]?.number })}
        row={(index) => rows[index] && rowOf(rows[index])}
      />
    </>
  );
}

import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { HistoryEntry } from '#shared/contract/history';

const useClock = create<{ now: number }>(() => ({ now: Date.now() }));
setInterval(() => useClock.setState({ now: Date.now() }), 30_000);

function formatAge(minutes: number, ago: boolean | undefined): string {
  if (minutes < 1) return ago ? 'just now' : 'now';
  const suffix = ago ? ' ago' : '';
  if (minutes < 60) return `${minutes} min${suffix}`;
  if (minutes < 1440) return `${Math.floor(minutes / 60)} h${suffix}`;
  return `${Math.floor(minutes / 1440)} d${suffix}`;
}

export function Age({ time, ago }: { time: number; ago?: boolean }): ReactNode {
  const minutes = Math.floor((useClock().now - time) / 60_000);
  return (
    <span className="dim fixed" title={new Date(time).toLocaleString()}>
      {formatAge(minutes, ago)}
    </span>
  );
}

export function StatusCode({ entry: { status, failed } }: { entry: HistoryEntry }): ReactNode {
  return (
    <span className={`mono fixed ${failed ? 'error' : 'ok'}`} style={{ marginRight: 'var(--space-4)' }}>
      {status ?? '---'}
    </span>
  );
}

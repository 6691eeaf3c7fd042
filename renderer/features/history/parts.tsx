import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { HistoryEntry } from '#shared/contract/history';

const useClock = create<{ now: number }>(() => ({ now: Date.now() }));
setInterval(() => useClock.setState({ now: Date.now() }), 30_000);

export function Age({ time, ago }: { time: number; ago?: boolean }): ReactNode {
  const minutes = Math.floor((useClock().now - time) / 60_000);
  const span =
    minutes < 60
      ? `${minutes} min`
      : minutes < 1440
        ? `${Math.floor(minutes / 60)} h`
        : `${Math.floor(minutes / 1440)} d`;
  return (
    <span className="dim fixed" title={new Date(time).toLocaleString()}>
      {minutes < 1 ? (ago ? 'just now' : 'now') : ago ? `${span} ago` : span}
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

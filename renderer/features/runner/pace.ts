import { useEffect, useRef, useState } from 'react';

/**
 * How long a summary of this many steps may lag behind them. Making one takes a pass over them all, so a long run does
 * that seldom, and in a task of its own.
 */
export const lagMilliseconds = (steps: number): number => Math.min(1000, steps / 10);

/** Follows a growing list, with the lag that suits its length. */
export function useLagging<Item>(items: Item[]): Item[] {
  const [shown, setShown] = useState(items);
  const latest = useRef(items);
  useEffect(() => {
    latest.current = items;
  });
  const isBehind = shown !== items;
  useEffect(() => {
    if (!isBehind) return undefined;
    const timer = setTimeout(() => setShown(latest.current), lagMilliseconds(shown.length));
    return () => clearTimeout(timer);
  }, [isBehind, shown]);
  return shown;
}

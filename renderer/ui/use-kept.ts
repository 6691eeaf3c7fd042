import { useCallback, useState } from 'react';

/**
 * Like `useState`, for what should still be there when a view comes back from behind another tab.
 * `store` is the caller's own, and with no key nothing is kept.
 */
export function useKept<Value>(
  store: Map<string, Value>,
  key: string | undefined,
  initial: Value,
): [Value, (changes: Partial<Value>) => void] {
  const [value, setValue] = useState((key === undefined ? undefined : store.get(key)) ?? initial);
  const change = useCallback(
    (changes: Partial<Value>) =>
      setValue((present) => {
        const changed = { ...present, ...changes };
        if (key !== undefined) store.set(key, changed);
        return changed;
      }),
    [store, key],
  );
  return [value, change];
}

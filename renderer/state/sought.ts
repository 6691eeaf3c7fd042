import { create } from 'zustand';
import type { Match } from '#shared/contract/find';
import { useTabs } from './tabs';

/** The result of Find that was just opened, until the editor or the field that has its text has selected it. */
export const useSought = create<{ match?: Match }>(() => ({}));

export const stopSeeking = (): void => useSought.setState({ match: undefined });

/** Whether a text has the match at the match's own line and column. */
export function hasMatch(text: string, { line = 1, column, text: found }: Match): boolean {
  return text.split('\n', line)[line - 1]?.startsWith(found, column - 1) ?? false;
}

// Another tab or pane may have the same text in the same place.
useTabs.subscribe(stopSeeking);

import { create } from 'zustand';

/** Where a script failed, and why. */
export interface ScriptFailure {
  line: number;
  message: string;
}

/** The failure that the user has asked to see, until the editor of the script named by `place` has gone to its line. */
export const useWantedLine = create<{ wanted?: ScriptFailure & { place: string } }>(() => ({}));

export function showScriptLine(place: string, failure: ScriptFailure): void {
  useWantedLine.setState({ wanted: { ...failure, place } });
}

import type { ReactNode } from 'react';
import { whyNotPassed, type StepResult } from '#shared/runs';
import { showScriptLine, type ScriptFailure } from '../../state/script-line';
import { openTab } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';

/** Where a Groovy step's own script failed. */
export function scriptFailureOf(result: StepResult): ScriptFailure | undefined {
  const { error, checks } = result;
  // An error that names a file has a line of that file.
  const line = error ? error.code === 'script' && !error.file && error.line : checks.find((each) => each.line)?.line;
  return line ? { line, message: whyNotPassed(result) ?? '' } : undefined;
}

export function GoToLine({ result }: { result: StepResult }): ReactNode {
  const isGroovy = useWorkspace(({ byId }) => byId.get(result.id)?.stepKind === 'groovy');
  const failure = isGroovy && scriptFailureOf(result);
  if (!failure) return null;
  const show = (): void => {
    openTab(result.id, { pane: 'script' });
    showScriptLine(result.id, failure);
  };
  return (
    <p>
      <Button onClick={show}>Go to line {failure.line}</Button>
    </p>
  );
}

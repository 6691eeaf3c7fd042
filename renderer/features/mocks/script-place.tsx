import type { ReactNode } from 'react';
import type { FailedScript } from '#shared/contract/mocks';
import { LatherError } from '#shared/errors';
import { fileAt, loadDocument } from '../../state/documents';
import { showScriptLine } from '../../state/script-line';
import { openTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { operationIn, paneOf, type OperationKey } from './editing';

/** Names a dispatch script, or with an index a response's script, for `showScriptLine`. */
export const scriptPlace = (id: string, key: OperationKey, response?: number): string => id + paneOf(key, response);

export function GoToScript({ id, failed, message }: { id: string; failed: FailedScript; message: string }): ReactNode {
  const show = async (): Promise<void> => {
    await loadDocument(id);
    const mock = fileAt('mock', id);
    const operation = mock && operationIn(mock, failed);
    const responses = operation?.responses ?? [];
    const index =
      failed.response === undefined ? undefined : responses.findIndex(({ name }) => name === failed.response);
    if (!operation || index === -1)
      throw new LatherError('not-found', 'The mock no longer has this script.', 'Call the mock again.');
    openTab(id, { inspectorPane: 'responses', pane: paneOf(failed, index) });
    showScriptLine(scriptPlace(id, failed, index), { line: failed.line, message });
  };
  return (
    <Button look="link" className="fixed" onClick={show}>
      Go to line {failed.line}
    </Button>
  );
}

import type { Finding } from '#shared/findings';
import { call } from '../../state/connection';
import { CodeEditor } from '../../editor/code-editor';
import { Modal, showDialog } from '../../ui/dialogs';
import { fileAt } from '../../state/documents';
import type { InspectedExchange } from '../../state/inspected';

export type Reveal = (place: Pick<Finding, 'line' | 'column' | 'length'>) => void;

/**
 * Finds the editor's line number for a line of the sent envelope. Added headers push the Body down, so the line is
 * counted first from the end and then from the start.
 */
function lineInEditor(sent: string, written: string, line: number): number | undefined {
  const sentLines = sent.trimEnd().split(/\r?\n/);
  const editorLines = written.trimEnd().split(/\r?\n/);
  return [line + editorLines.length - sentLines.length, line].find(
    (each) => editorLines[each - 1] !== undefined && editorLines[each - 1] === sentLines[line - 1],
  );
}

/** Shows a finding in the request's editor if that still has the line, and otherwise in the envelope as it was sent. */
export async function showInRequest(
  { request, summary }: InspectedExchange,
  finding: Finding,
  reveal: Reveal | undefined,
): Promise<void> {
  const { line, column = 1, length = 0 } = finding;
  const sent = await call('inspector.sentEnvelope', { id: summary.id });
  const editorLine = lineInEditor(sent, fileAt('request', request)?.envelope ?? '', line);
  if (reveal && editorLine !== undefined) {
    reveal({ line: editorLine, column, length });
    return;
  }
  const selection = { start: { line, column }, end: { line, column: column + length } };
  await showDialog((close) => (
    <Modal title="The request, as it was sent" size="huge" close={close}>
      <div className="fill framed">
        <CodeEditor label="Sent XML" value={sent} selection={selection} problems={[finding]} wrap />
      </div>
    </Modal>
  ));
}

import type { Finding } from '#shared/findings';
import { call } from '../../state/connection';
import { CodeEditor } from '../../editor/code-editor';
import { Modal, showDialog } from '../../ui/dialogs';
import { fileAt } from '../../state/documents';
import type { InspectedExchange } from '../../state/inspected';

export type Reveal = (place: Pick<Finding, 'line' | 'column' | 'length'>) => void;

/** Where a line of what was sent stands in the editor. Added headers push the Body down, so it is counted from either end. */
function lineInEditor(sent: string, written: string, line: number): number | undefined {
  const [theirs = [], ours = []] = [sent, written].map((text) => text.trimEnd().split(/\r?\n/));
  return [line + ours.length - theirs.length, line].find(
    (each) => ours[each - 1] !== undefined && ours[each - 1] === theirs[line - 1],
  );
}

/** In the request's editor if that still has the line, and otherwise in the envelope as it was sent. */
export async function showInRequest(
  { request, summary }: InspectedExchange,
  finding: Finding,
  reveal: Reveal | undefined,
): Promise<void> {
  const { line, column = 1, length = 0 } = finding;
  const sent = await call('inspector.sentEnvelope', { id: summary.id });
  const own = lineInEditor(sent, fileAt('request', request)?.envelope ?? '', line);
  if (reveal && own !== undefined) return reveal({ line: own, column, length });
  const selection = { start: { line, column }, end: { line, column: column + length } };
  return showDialog((close) => (
    <Modal title="The request, as it was sent" size="huge" close={close}>
      <div className="fill framed">
        <CodeEditor label="Sent XML" value={sent} selection={selection} problems={[finding]} wrap />
      </div>
    </Modal>
  ));
}

import { fromErrorData } from '#shared/errors';
import { foldersAbove } from '#shared/workspace/ids';
import { skipReason } from '#shared/workspace/step';
import { enclosing, referenceTo } from './project';
import { Stage, type Setting } from './stage';

/** For a single send or a mock, which have no set-up: runs the project's load script, whose additions other scripts need. */
export async function runLoadScripts(setting: Setting): Promise<void> {
  const { project, session } = setting;
  const owner = enclosing(setting.step, 'project');
  const entries = project.scan.entries.filter(
    ({ id, stepKind, step }) =>
      stepKind === 'groovy' && step?.phase === 'setup' && foldersAbove(id).at(-1) === owner?.id,
  );
  for (const { id, name } of entries) {
    const { content: file } = await session.workspace.read('request', id);
    if (!owner || file.soapui?.role !== 'load' || file.step?.enabled === false || skipReason(file.step)) continue;
    const place = { run: { number: -1, item: referenceTo(owner) } };
    const stage = new Stage({
      ...setting,
      step: project.step(id, name, 'groovy', true),
      file,
      place,
      beforeScripts: undefined,
    });
    const { error } = await stage.run(file.script ?? '', 'phase');
    if (error)
      throw fromErrorData({ ...error, file: id, message: `The project's load script failed. ${error.message}` });
  }
}

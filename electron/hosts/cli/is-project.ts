import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { workspaceId } from '#shared/workspace/ids';

/** Whether the path is a SoapUI project: any file other than lather.yaml, or the folder of a composite project. */
export function isProject(path: string): boolean {
  if (!existsSync(path)) return /\.xml$/i.test(path);
  if (!statSync(path).isDirectory()) return basename(path) !== workspaceId;
  return !existsSync(join(path, workspaceId)) && existsSync(join(path, 'settings.xml'));
}

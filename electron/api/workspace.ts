import { join } from 'node:path';
import type { Handlers } from '#shared/contract/method';
import type { workspaceMethods } from '#shared/contract/workspace';
import { LatherError, toErrorData } from '#shared/errors';
import { kindOf, workspaceId } from '#shared/workspace/ids';
import { sessionSchema } from '#shared/workspace/session';
import { dataFolderOf, defaultWorkspaceIn, readData, sampleWorkspaceIn, writeData } from '../workspace/data-folder';
import { duplicateEntry, moveEntry, removeEntry, restoreEntry } from '../workspace/rearrange';
import { absent, Workspace } from '../workspace/workspace';
import type { Session } from './session';

const mostRecent = 10;

async function noteRecent({ preferences }: Session, opened: { root: string; name: string }): Promise<void> {
  await preferences.load();
  const [latest] = preferences.current.recent ?? [];
  if (latest?.root === opened.root && latest.name === opened.name) return;
  await preferences.change(({ recent = [] }) => ({
    recent: [opened, ...recent.filter((each) => each.root !== opened.root)].slice(0, mostRecent),
  }));
}

export const workspaceHandlers: Handlers<typeof workspaceMethods, Session> = {
  'workspace.open': async ({ root, create }, session) => {
    const workspace = await (root === undefined
      ? Workspace.open(defaultWorkspaceIn(session.home), 'My workspace')
      : Workspace.open(root, create ? '' : undefined));
    // The saved session is read first. If the workspace opened without it, the page would save empty tabs over the drafts.
    const saved = await readData(join(dataFolderOf(session.home, workspace.root), 'session.json'), sessionSchema);
    const entries = await session.use(workspace).list();
    const opened = { root: workspace.root, name: entries.find(({ id }) => id === workspaceId)?.name ?? '' };
    const problem = await noteRecent(session, opened).catch(toErrorData);
    return {
      root: workspace.root,
      isSamples: workspace.root === sampleWorkspaceIn(session.home),
      entries,
      session: saved ?? {},
      problem: problem ?? undefined,
    };
  },

  'workspace.list': (_input, { current }) => current.list(),
  'workspace.read': ({ id }, { current }) => current.workspace.read(kindOf(id) ?? 'request', id),
  'workspace.write': ({ id, file, expected }, { current }) =>
    current.workspace.write(file.kind, id, file.content, expected),

  'workspace.create': async ({ file: { kind, content }, parent }, { current: { workspace } }) => {
    if (kind === 'workspace')
      throw new LatherError('usage', 'A workspace cannot hold another.', 'Open a folder as a new workspace.');
    const id = await workspace.freeId(kind, content.name, parent);
    await workspace.write(kind, id, content, absent);
    return id;
  },

  'workspace.move': ({ id, ...move }, { current }) => moveEntry(current.workspace, id, move),
  'workspace.duplicate': ({ id, name, position }, { current }) => duplicateEntry(current.workspace, id, name, position),
  'workspace.remove': ({ id }, { current }) => removeEntry(current.workspace, id, join(current.dataFolder, 'trash')),
  'workspace.restore': ({ ticket }, { current }) =>
    restoreEntry(current.workspace, ticket, join(current.dataFolder, 'trash')),
  'workspace.keepSession': ({ root, session: saved }, { home }) =>
    writeData(join(dataFolderOf(home, root), 'session.json'), saved),
};

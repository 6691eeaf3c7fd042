import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import type { appMethods } from '#shared/contract/app';
import type { Handlers } from '#shared/contract/method';
import { toErrorData } from '#shared/errors';
import manifest from '../../package.json';
import { explainFileError } from '../base/read-file';
import { dataFolderOf } from '../workspace/data-folder';
import { adoptFile } from '../workspace/outside-files';
import type { Session } from './session';

export const appHandlers: Handlers<typeof appMethods, Session> = {
  'app.info': async (_input, { host, preferences }) => {
    // Lather can be used without its preferences.
    const problem = await preferences.load().catch(toErrorData);
    host.native?.applyPreferences(preferences.current);
    return {
      version: manifest.version,
      native: host.native !== undefined,
      preferences: preferences.current,
      workspace: host.workspace,
      problem: problem ?? undefined,
    };
  },

  'app.prefer': async ({ changes }, session) => {
    const { host, preferences } = session;
    await preferences.change(() => changes).finally(() => host.native?.applyPreferences(preferences.current));
    if (changes.secretsFile !== undefined) await session.secrets.persist();
    return preferences.current;
  },

  'app.setMenu': ({ items }, { host }) => host.native?.setMenu(items),
  'app.cancel': ({ job }, session) => session.cancel(job),
  'app.paste': (_input, { host }) => host.native?.paste?.(),
  'app.holdClose': (_input, { host }) => host.native?.holdClose?.(),
  'app.readyToClose': (_input, { host }) => host.native?.readyToClose(),
  'files.pick': (options, { host }) => host.native?.pick(options),

  'files.adopt': ({ path, root }, session) => {
    const owner = root === undefined ? session.current.workspace.root : resolve(root);
    return adoptFile(owner, dataFolderOf(session.home, owner), path);
  },

  'files.list': async ({ path: wanted }) => {
    const path = resolve(wanted ?? homedir());
    const found = await readdir(path, { withFileTypes: true }).catch((error: unknown) =>
      Promise.reject(explainFileError(error, 'read', path)),
    );
    const entries = await Promise.all(
      found
        .filter(({ name }) => !name.startsWith('.'))
        .map(async (each) => {
          // A link that leads nowhere is listed as a file.
          const target = each.isSymbolicLink() ? await stat(join(path, each.name)).catch(() => each) : each;
          return { name: each.name, path: join(path, each.name), folder: target.isDirectory() };
        }),
    );
    entries.sort((a, b) => Number(b.folder) - Number(a.folder) || a.name.localeCompare(b.name));
    return { path, parent: dirname(path) === path ? undefined : dirname(path), separator: sep, entries };
  },
};

import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import type { appMethods } from '#shared/contract/app';
import type { Handlers } from '#shared/contract/method';
import manifest from '../../package.json';
import { explainFileError } from '../exchange/read-file';
import { adoptFile } from '../workspace/outside-files';
import type { Session } from './session';

export const appHandlers: Handlers<typeof appMethods, Session> = {
  'app.info': async (_input, session) => ({
    version: manifest.version,
    native: session.host.native !== undefined,
    preferences: await session.prefer(),
    workspace: session.host.workspace,
  }),

  'app.prefer': async ({ changes }, session) => {
    const preferences = await session.prefer(changes);
    if (changes.secretsFile !== undefined) await session.secrets.persist();
    return preferences;
  },

  'app.setMenu': ({ items }, { host }) => host.native?.setMenu(items),
  'app.cancel': ({ job }, { workers }) => Object.values(workers).forEach((worker) => worker.cancel(job)),
  'app.readyToClose': (_input, { host }) => host.native?.readyToClose(),
  'files.pick': (options, { host }) => host.native?.pick(options),

  'files.adopt': ({ path }, { current }) => adoptFile(current.workspace.root, current.dataFolder, path),

  'files.list': async ({ path: wanted }) => {
    const path = resolve(wanted ?? homedir());
    const found = await readdir(path, { withFileTypes: true }).catch((error: unknown) =>
      Promise.reject(explainFileError(error, 'read', path)),
    );
    const entries = await Promise.all(
      found
        .filter(({ name }) => !name.startsWith('.'))
        .map(async (each) => {
          const target = each.isSymbolicLink() ? await stat(join(path, each.name)).catch(() => each) : each;
          return { name: each.name, path: join(path, each.name), folder: target.isDirectory() };
        }),
    );
    entries.sort((a, b) => Number(b.folder) - Number(a.folder) || a.name.localeCompare(b.name));
    return { path, parent: dirname(path) === path ? undefined : dirname(path), separator: sep, entries };
  },
};

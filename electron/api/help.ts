import { homedir, release } from 'node:os';
import type { About, helpMethods } from '#shared/contract/help';
import type { Handlers } from '#shared/contract/method';
import { log } from '#shared/log';
import manifest from '../../package.json';
import { endOfLog, logFileIn } from '../base/log-file';
import type { Session } from './session';

/** In characters: what the window shows, and what fits in a bug report. */
const logLength = { shown: 200_000, copied: 20_000 };

function versions(): About['versions'] {
  const { electron, chrome, node } = process.versions;
  const system = `${process.platform} ${release()} ${process.arch}`;
  const all = { Lather: manifest.version, Electron: electron, Chromium: chrome, Node: node, System: system };
  return Object.entries(all).filter((entry): entry is [string, string] => entry[1] !== undefined);
}

export const helpHandlers: Handlers<typeof helpMethods, Session> = {
  'help.about': (_input, { home }) => ({ versions: versions(), dataFolder: home, logFile: logFileIn(home) }),
  'help.log': (_input, { home }) => endOfLog(logFileIn(home), logLength.shown),
  'help.addToLog': (entry) => log({ ...entry, message: `In the page: ${entry.message}` }),

  'help.diagnostics': (_input, { home }) => {
    const lines = versions().map(([name, version]) => `${name}: ${version}`);
    // The home folder's path has the user's name in it.
    const end = endOfLog(logFileIn(home), logLength.copied).replaceAll(homedir(), '~');
    return [...lines, '', end || 'The log is empty.'].join('\n');
  },

  'help.toggleDeveloperTools': (_input, { host }) => host.native?.toggleDeveloperTools?.(),
};

// Every command needs this at its start, so it is apart from the data folder's slower modules.
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where all that belongs to the user, and not to a workspace, is kept. Every host uses the same one. */
export function homeFolder(): string {
  const { LATHER_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (LATHER_HOME) return resolve(LATHER_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Lather');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Lather');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'lather');
}

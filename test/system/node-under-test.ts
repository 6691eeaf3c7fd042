import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { lather, root } from '../support/paths';
import { temporaryFolder } from '../support/soap';

/** With the path of a node.exe, the command runs under Wine. Otherwise it runs on the Node that runs the tests. */
const windowsNode = process.env.LATHER_TEST_WINE_NODE;
const wine = { WINEPREFIX: join(root, '.cache/wine'), WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };

export const isWindows = windowsNode !== undefined || process.platform === 'win32';

/** A path as the command under test would be given it. */
export const native = (path: string) => (windowsNode ? `Z:${path.replaceAll('/', '\\')}` : path);

/** Node refuses to start on the version of Windows that Wine reports by default. */
export function prepareSystem() {
  if (windowsNode)
    execFileSync('wine', ['winecfg', '-v', 'win10'], { env: { ...process.env, ...wine }, stdio: 'ignore' });
}

/** Output goes through files, because under Wine Node cannot write to a pipe. */
function start(args: string[], home: string) {
  const file = join(temporaryFolder(), 'output');
  const streams = [openSync(file, 'w'), openSync(`${file}.errors`, 'w')];
  const [command, ...first] = windowsNode ? ['wine', windowsNode] : [process.execPath];
  const env = { ...process.env, ...wine, LATHER_HOME: native(home) };
  const child = spawn(command, [...first, native(lather), ...args], { env, stdio: ['ignore', ...streams] });
  streams.forEach(closeSync);
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, stdout: () => readFileSync(file, 'utf8'), stderr: () => readFileSync(`${file}.errors`, 'utf8') };
}

export async function run(home: string, ...args: string[]) {
  const { child, stdout, stderr } = start(args, home);
  const [code] = await once(child, 'exit');
  return { code, stdout: stdout(), stderr: stderr() };
}

/** For a command that goes on running. Gives the JSON that it prints when it is ready. */
export async function startServing(home: string, ...args: string[]) {
  const { stdout, stderr } = start([...args, '--port', '0', '--json'], home);
  await vi.waitFor(() => JSON.parse(stdout() || stderr() || '{'), { timeout: 60_000, interval: 100 });
  return JSON.parse(stdout());
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { createApi } from '../../electron/api/api';
import { dataFolderOf } from '../../electron/workspace/data-folder';
import { lather } from './paths';
import { temporaryFolder } from './soap';

/** What the window talks to, with the built workers. `call` throws a failure, and `said` has every answer and event. */
export function startApi(home: string, native?: object) {
  vi.stubEnv('LATHER_HOME', home);
  const said: any[] = [];
  const api = createApi({
    workerPath: join(dirname(lather), 'worker.js'),
    emit: (event) => said.push(event),
    native,
  } as any);
  onTestFinished(async () => {
    await api.close();
    vi.unstubAllEnvs();
  });
  const call = async (name: string, input: object = {}): Promise<any> => {
    const result = await api.call(name, input);
    said.push(result);
    if (result.error) throw Object.assign(new Error(), result.error);
    return result.value;
  };
  const target = async (id: string) => ({ id, request: (await call('workspace.read', { id })).content });
  const send = async (id: string, job = id) => call('exchange.send', { target: await target(id), job });
  return { call, target, send, said, close: () => api.close() };
}

/** Starts `lather serve` in a process of its own. Gives the way to call it, one call at a time. */
export async function serveWorkbench(root: string) {
  const child = spawn(process.execPath, [lather, 'serve', root], {
    env: { ...process.env, LATHER_HOME: temporaryFolder() },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [printed] = await once(child.stdout, 'data');
  const { call } = await connectToWorkbench(/http:\S+/.exec(printed)[0]);
  await call('workspace.open', { root });
  return call;
}

/** Talks to `lather serve` as its page does, one call at a time. */
export async function connectToWorkbench(url: string) {
  const socket = new WebSocket(url.replace('http', 'ws'));
  socket.on('error', () => undefined);
  await once(socket, 'open');
  const events: any[] = [];
  let settle: (result: any) => void;
  socket.on('message', (data: Buffer) => {
    const { result, event } = JSON.parse(data.toString());
    if (result) settle(result);
    else events.push(event);
  });
  const call = (name: string, input: object) =>
    new Promise<any>((resolve) => {
      settle = resolve;
      socket.send(JSON.stringify({ id: 1, name, input }));
    });
  /** Waits until no more events come, and forgets those that have. */
  const quiet = async () => {
    do {
      events.length = 0;
      await setTimeout(500);
    } while (events.length > 0);
  };
  return { call, events, quiet };
}

/** A copy of a workspace and its data folder, as the first release wrote them. */
export function releasedShop() {
  const fixtures = join(import.meta.dirname, '../fixtures/released');
  const [home, root] = [temporaryFolder(), temporaryFolder()];
  const data = dataFolderOf(home, root);
  cpSync(join(fixtures, 'shop'), root, { recursive: true });
  cpSync(join(fixtures, 'home/preferences.json'), join(home, 'preferences.json'));
  cpSync(join(fixtures, 'home/shop-data'), data, { recursive: true });
  return { home, root, data };
}

/** The text of every file under a folder, by its path. */
export function filesUnder(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, 'utf8')]));
}

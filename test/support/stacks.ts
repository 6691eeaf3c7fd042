import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { root } from './paths';

const requirements: Record<string, string[]> = JSON.parse(
  readFileSync(join(root, 'test/stacks/requirements.json'), 'utf8'),
);

export const hasStacks = (...names: string[]) =>
  names.every((name) => requirements[name].every((path) => existsSync(path)));

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function accepts(port: number) {
  return new Promise<boolean>((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(!!socket.destroy())).on('error', () => resolve(false));
  });
}

export interface Stack {
  port: number;
  origin: string;
  stop(): Promise<unknown>;
}

/** JAX-WS opens its port before all its endpoints exist. */
const lastEndpoint: Record<string, string> = { jaxws: '/addressing?wsdl' };

/** Starts one of the real servers in test/stacks, on loopback. */
export async function startStack(name: string, env: Record<string, string> = {}): Promise<Stack> {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const child = spawn('bash', [join(root, 'test/stacks', name, 'start'), String(port)], {
    env: { ...process.env, ...env },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (output = (output + chunk).slice(-4000)));
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGTERM'), exited);
  const isUp = async () =>
    (await accepts(port)) && (!lastEndpoint[name] || (await fetch(origin + lastEndpoint[name])).ok);
  for (const deadline = Date.now() + 90_000; !(await isUp()); await setTimeout(100)) {
    if (child.exitCode === null && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${name} did not start:\n${output}`);
  }
  return { port, origin, stop };
}

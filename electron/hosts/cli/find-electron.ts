import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { systemCodeOf } from '#shared/errors';
import { showProgress, warn } from './output';

type Found = { executable: string; problem?: undefined } | { executable?: undefined; problem: string };

const downloadMilliseconds = 600_000;

/**
 * Runs the package's own installer, with two additions that it has no option for: it reports the bytes that have come, and
 * it keeps the cause of a failed connection, which the installer reduces to "fetch failed".
 */
const installer = `
const report = (what) => process.send(what);
const realFetch = globalThis.fetch;
globalThis.fetch = async (...given) => {
  const response = await realFetch(...given).catch((error) => {
    throw new Error(error.cause?.message || error.cause?.code || error.message);
  });
  if (!response.ok || !response.body) return response;
  const total = Number(response.headers.get('content-length'));
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, controller) {
      received += chunk.length;
      report({ received, total });
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter), response);
};
require(process.argv[1]);
`;

/** On a terminal the line is redrawn. Elsewhere there is one line for each quarter. */
function progressPrinter(): (progress: { received: number; total: number }) => void {
  let lastQuarter = -1;
  return ({ received, total }) => {
    const share = total > 0 ? received / total : 0;
    const text = `Downloading Electron: ${Math.floor(share * 100)}%, ${Math.round(received / 1e6)} MB`;
    const quarter = Math.floor(share * 4);
    if (process.stderr.isTTY) showProgress(text);
    else if (quarter > lastQuarter) warn(text);
    lastQuarter = quarter;
  };
}

/** Why it failed, if it did. */
async function download(folder: string): Promise<string | undefined> {
  const { HTTPS_PROXY, https_proxy: lowerCaseProxy } = process.env;
  // The installer passes these variables over unless it is told to use them.
  const useProxy = (HTTPS_PROXY ?? lowerCaseProxy) ? { ELECTRON_GET_USE_PROXY: '1' } : {};
  const child = spawn(process.execPath, ['--eval', installer, join(folder, 'install.js')], {
    env: { ...useProxy, ...process.env },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    timeout: downloadMilliseconds,
  });
  let printed = '';
  child.stderr?.on('data', (chunk: Buffer) => {
    printed += chunk.toString();
  });
  child.on('message', progressPrinter());
  const [code] = await once(child, 'close');
  showProgress('');
  if (code === 0) return undefined;
  return /^\w*Error\b[^:\n]*: (.*)/m.exec(printed)?.[1] ?? 'it did not finish';
}

function packageFolder(packageRoot: string): string | undefined {
  try {
    return dirname(createRequire(join(packageRoot, 'package.json')).resolve('electron'));
  } catch (error) {
    if (systemCodeOf(error) === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

/** Electron's executable, which is downloaded the first time. */
export async function findElectron(packageRoot: string): Promise<Found> {
  const folder = packageFolder(packageRoot);
  if (folder === undefined) return { problem: 'the electron package is not installed' };
  const isPresent =
    process.env.ELECTRON_OVERRIDE_DIST_PATH || ['path.txt', 'dist'].every((name) => existsSync(join(folder, name)));
  if (!isPresent) warn('Electron has to be downloaded the first time.');
  const failure = isPresent ? undefined : await download(folder);
  if (failure !== undefined) {
    warn('Behind a proxy, set HTTPS_PROXY. If the proxy inspects TLS, set NODE_EXTRA_CA_CERTS to its certificate.');
    warn("Or set ELECTRON_MIRROR to your company's mirror, or ELECTRON_OVERRIDE_DIST_PATH to an unpacked copy.");
    if (Number.parseInt(process.versions.node) < 22) warn("Electron's installer asks for Node 22.12 or later.");
    return { problem: `Electron could not be downloaded (${failure})` };
  }
  const executable = String(createRequire(join(folder, 'index.js'))(folder));
  return existsSync(executable) ? { executable } : { problem: `Electron is not at ${executable}` };
}

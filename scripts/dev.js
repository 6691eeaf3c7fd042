// Runs the desktop app and follows the source: the page reloads itself, and the app restarts when its own code changes.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundles } from './bundles.js';
import { electronPath, exitOnFailure, node, root } from './shell.js';

exitOnFailure(node(['scripts/build.js']));
const { context } = createRequire(import.meta.url)('esbuild');
const vite = await import('vite');
const configFile = join(root, 'vite.config.js');
const electron = electronPath();
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

let launch;
if (electron && hasDisplay) {
  const server = await (await vite.createServer({ configFile, server: { host: '127.0.0.1' } })).listen();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, LATHER_DEV_SERVER: server.resolvedUrls.local[0] };
  launch = () =>
    spawn(electron, [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), root], { stdio: 'inherit', env });
} else {
  console.error(
    'There is no Electron or no display, so Lather is serving the workbench. Reload the page after a change.',
  );
  await vite.build({ configFile, build: { watch: {} } });
  launch = () => spawn(process.execPath, [join(root, 'dist/node/lather.js'), 'serve'], { stdio: 'inherit' });
}

let app;
let restarting = false;
let timer;
function start() {
  restarting = false;
  app = launch().on('exit', (code) => (restarting ? start() : process.exit(code ?? 0)));
}
function restartSoon() {
  clearTimeout(timer);
  timer = setTimeout(() => (app ? (restarting = app.kill()) : start()), 300);
}

const restart = {
  name: 'restart',
  setup: (build) => build.onEnd(({ errors }) => void (errors.length === 0 && restartSoon())),
};
for (const bundle of bundles) await (await context({ ...bundle, plugins: [...bundle.plugins, restart] })).watch();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (app ? app.kill() : process.exit()));

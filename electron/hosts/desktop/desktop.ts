import { join, resolve } from 'node:path';
import { app, ipcMain } from 'electron';
import type { AppEvent } from '#shared/contract/index';
import { isOurPage, serveScheme } from './app-scheme';
import { nativeHost } from './native-host';
import { openWindow, rememberWindow } from './window';

/** How long the page has to put away unsaved text before the window closes all the same. */
const closingMilliseconds = 3000;

function workspaceIn(argv: readonly string[], directory: string): string | undefined {
  const path = argv.find((argument) => argument.startsWith('--workspace='))?.slice('--workspace='.length);
  return path && resolve(directory, path);
}

export function startDesktop(dist: string): void {
  serveScheme(dist);
  const window = openWindow(dist);
  const emit = (event: AppEvent): void => {
    if (!window.isDestroyed()) window.webContents.send('event', event);
  };

  let closing: NodeJS.Timeout | undefined;
  const close = async (): Promise<void> => {
    clearTimeout(closing);
    if (window.isDestroyed()) return;
    await rememberWindow(window);
    await (await api).close();
    if (!window.isDestroyed()) window.destroy();
  };
  // The API is loaded after the window has opened, so that the page's process starts in the meantime.
  const api = import('../../api/api').then(({ createApi }) =>
    createApi({
      // An ES module worker cannot start from inside an archive.
      workerPath: join(dist, 'node', 'worker.js').replace(/app\.asar(?=[\\/])/, 'app.asar.unpacked'),
      workspace: workspaceIn(process.argv, process.cwd()),
      emit,
      native: nativeHost(window, (id) => emit({ type: 'command', id }), {
        holdClose: () => clearTimeout(closing),
        readyToClose: () => void close(),
      }),
    }),
  );
  ipcMain.handle('call', async ({ senderFrame }, name: unknown, input: unknown) =>
    isOurPage(senderFrame?.url) ? (await api).call(name, input) : undefined,
  );

  window.on('close', (event) => {
    event.preventDefault();
    emit({ type: 'closing' });
    clearTimeout(closing);
    closing = setTimeout(() => void close(), closingMilliseconds);
  });
  app.on('window-all-closed', () => app.quit());
  app.on('second-instance', (_event, argv, directory) => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    const root = workspaceIn(argv, directory);
    if (root) emit({ type: 'open-workspace', root });
  });
}

import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import { toErrorData } from '#shared/errors';
import { logError, logWarning } from '#shared/log';
import { registerScheme } from './hosts/desktop/app-scheme';
import { startDesktop } from './hosts/desktop/desktop';
import { homeFolder } from './workspace/home-folder';
import { startLog } from './workspace/start-log';

startLog({ source: 'desktop', dist: __dirname });
process.on('unhandledRejection', (error) => logError('Unhandled rejection', error));
// Electron would show the stack in a box. The app carries on, so that unsaved work can still be saved.
process.on('uncaughtException', (error) => {
  const { message, hint } = toErrorData(error);
  void app.whenReady().then(() => dialog.showMessageBox({ type: 'error', message, detail: hint }));
});
app.on('child-process-gone', (_event, { type, reason }) => logWarning(`The ${type} process ended`, reason));

// The lock for a single instance is in this folder too, so each LATHER_HOME has its own.
app.setPath('userData', join(homeFolder(), 'chromium'));

if (app.requestSingleInstanceLock()) {
  registerScheme();
  Menu.setApplicationMenu(null);
  void app.whenReady().then(() => startDesktop(__dirname));
} else {
  app.quit();
}

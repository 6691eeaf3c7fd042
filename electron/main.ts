import { join } from 'node:path';
import { app, Menu } from 'electron';
import { registerScheme } from './hosts/desktop/app-scheme';
import { startDesktop } from './hosts/desktop/desktop';
import { homeFolder } from './workspace/data-folder';

// The lock for a single instance is in this folder too, so each LATHER_HOME has its own.
app.setPath('userData', join(homeFolder(), 'chromium'));

if (app.requestSingleInstanceLock()) {
  registerScheme();
  Menu.setApplicationMenu(null);
  void app.whenReady().then(() => startDesktop(__dirname));
} else {
  app.quit();
}

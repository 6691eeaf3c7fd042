import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BrowserWindow, dialog, Menu, nativeTheme, screen, type Rectangle } from 'electron';
import * as z from 'zod';
import { logAndContinue, logError } from '#shared/log';
import { writeData } from '../../workspace/data-folder';
import { homeFolder } from '../../workspace/home-folder';
import { pageAddress } from './app-scheme';
import { confine } from './confine';

const stateSchema = z.object({
  x: z.number(),
  y: z.number(),
  width: z.number(),
  height: z.number(),
  maximized: z.boolean(),
});
const stateFile = (): string => join(homeFolder(), 'window.json');

function rememberedState(): (Partial<Rectangle> & { maximized: boolean }) | undefined {
  try {
    const state = stateSchema.parse(JSON.parse(readFileSync(stateFile(), 'utf8')));
    // The screen that it was on may have been unplugged.
    const { workArea } = screen.getDisplayMatching(state);
    const visible =
      state.x < workArea.x + workArea.width - 100 &&
      state.x + state.width > workArea.x + 100 &&
      state.y >= workArea.y - 20 &&
      state.y < workArea.y + workArea.height - 100;
    return visible ? state : { width: state.width, height: state.height, maximized: state.maximized };
  } catch {
    // At the first start there is no such file. The default size will do in any other case too.
    return undefined;
  }
}

export function rememberWindow(window: BrowserWindow): Promise<void> {
  return writeData(stateFile(), { ...window.getNormalBounds(), maximized: window.isMaximized() }).catch(
    logAndContinue("Keeping the window's size"),
  );
}

/** More crashes than this in a minute are caused by what is open, and reloading would go on for ever. */
const mostCrashes = 2;

/** Tabs and unsaved text are on disk, so a page that has crashed comes back as it was. */
function reloadAfterCrash(window: BrowserWindow): void {
  let crashes: number[] = [];
  const ask = async (): Promise<void> => {
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message: 'The window keeps crashing.',
      detail: 'Your tabs and unsaved changes are kept. A very large file that is open may be the cause.',
      buttons: ['Try again', 'Close Lather'],
    });
    if (response === 0) window.webContents.reload();
    else window.close();
  };
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    logError('The page ended', reason);
    if (reason !== 'crashed' && reason !== 'oom') return;
    crashes = [...crashes.filter((time) => Date.now() - time < 60_000), Date.now()];
    if (crashes.length > mostCrashes) void ask();
    else window.webContents.reload();
  });
}

export function openWindow(dist: string): BrowserWindow {
  const { maximized, ...bounds } = rememberedState() ?? { maximized: false };
  const window = new BrowserWindow({
    width: 1440,
    height: 860,
    ...bounds,
    minWidth: 900,
    minHeight: 560,
    title: 'Lather',
    // Windows and macOS take it from the executable.
    icon: process.platform === 'linux' ? join(dist, 'icon.png') : undefined,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: join(dist, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();

  const { webContents } = window;
  confine(webContents);
  webContents.on('preload-error', (_event, _path, error) => logError('The preload script failed', error));
  reloadAfterCrash(window);
  webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (!isEditable && !selectionText) return;
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  void window.loadURL(pageAddress);
  return window;
}

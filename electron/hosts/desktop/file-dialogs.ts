import { dirname, join } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { PickOptions } from '#shared/contract/app';

/** From Electron 43, every dialog opens in Downloads unless it is told where the user was. */
let lastFolder: string | undefined;

async function show(window: BrowserWindow, { mode, title, suggestedName }: PickOptions): Promise<string | undefined> {
  if (mode === 'save') {
    const defaultPath = lastFolder ? join(lastFolder, suggestedName ?? '') : suggestedName;
    return (await dialog.showSaveDialog(window, { title, defaultPath })).filePath || undefined;
  }
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: lastFolder,
    properties: mode === 'file' ? ['openFile'] : ['openDirectory', 'createDirectory'],
  });
  return filePaths[0];
}

export async function pick(window: BrowserWindow, options: PickOptions): Promise<string | undefined> {
  const path = await show(window, options);
  if (path) lastFolder = dirname(path);
  return path;
}

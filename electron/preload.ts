import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { AppEvent, Channel } from '#shared/contract/index';

type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0] & { path?: string };

const bridge: Channel & { pathOf(file: DroppedFile): string | undefined } = {
  call: (name, input) => ipcRenderer.invoke('call', name, input),
  listen: (listener) => void ipcRenderer.on('event', (_event, event: AppEvent) => listener(event)),
  // Before Electron 29 there is no webUtils, and a file has its path itself.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file) : file.path) || undefined,
};

contextBridge.exposeInMainWorld('lather', bridge);

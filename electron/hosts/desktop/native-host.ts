import { dialog, nativeTheme, safeStorage, type BrowserWindow } from 'electron';
import type { PickOptions } from '#shared/contract/app';
import type { NativeHost } from '../../api/host';
import type { Keychain } from '../../workspace/secret-store';
import { setMenu } from './menu';

function keychain(): Keychain | undefined {
  // With no keyring, Linux falls back on a key that is the same everywhere, which protects nothing.
  const backend =
    process.platform === 'linux' && 'getSelectedStorageBackend' in safeStorage
      ? safeStorage.getSelectedStorageBackend()
      : undefined;
  if (!safeStorage.isEncryptionAvailable() || backend === 'basic_text') return undefined;
  return { encrypt: (text) => safeStorage.encryptString(text), decrypt: (bytes) => safeStorage.decryptString(bytes) };
}

async function pick(window: BrowserWindow, { mode, title, suggestedName }: PickOptions): Promise<string | undefined> {
  if (mode === 'save')
    return (await dialog.showSaveDialog(window, { title, defaultPath: suggestedName })).filePath || undefined;
  return (
    await dialog.showOpenDialog(window, {
      title,
      properties: mode === 'file' ? ['openFile'] : ['openDirectory', 'createDirectory'],
    })
  ).filePaths[0];
}

export function nativeHost(
  window: BrowserWindow,
  runCommand: (id: string) => void,
  readyToClose: () => void,
): NativeHost {
  return {
    pick: (options) => pick(window, options),
    setMenu: (items) => setMenu(items, runCommand),
    applyPreferences: ({ theme = 'system', zoom = 0 }) => {
      nativeTheme.themeSource = theme;
      window.webContents.setZoomLevel(zoom);
    },
    keychain,
    resolveProxy: (url) => window.webContents.session.resolveProxy(url),
    readyToClose,
  };
}

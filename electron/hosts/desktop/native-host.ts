import { nativeTheme, type BrowserWindow } from 'electron';
import type { NativeHost } from '../../api/host';
import type { Keychain } from '../../workspace/secret-store';
import { pick } from './file-dialogs';
import { openKeychain } from './keychain';
import { setMenu } from './menu';

export function nativeHost(
  window: BrowserWindow,
  runCommand: (id: string) => void,
  closing: Pick<NativeHost, 'holdClose' | 'readyToClose'>,
): NativeHost {
  let keychain: Keychain | undefined;
  return {
    pick: (options) => pick(window, options),
    setMenu: (items) => setMenu(items, runCommand),
    applyPreferences: ({ theme = 'system', zoom = 0 }) => {
      nativeTheme.themeSource = theme;
      window.webContents.setZoomLevel(zoom);
    },
    unlockKeychain: async () => {
      keychain ??= await openKeychain();
    },
    keychain: () => keychain,
    resolveProxy: (url) => window.webContents.session.resolveProxy(url),
    paste: () => window.webContents.paste(),
    toggleDeveloperTools: () => window.webContents.toggleDevTools(),
    ...closing,
  };
}

import type { WebContents } from 'electron';
import { isOurPage } from './app-scheme';

/** The page may write to the clipboard, and nothing more. Pasting is the user's act, and needs no permission. */
const isPermitted = (permission: string, address: string): boolean =>
  permission === 'clipboard-sanitized-write' && isOurPage(address);

/** What Electron's security checklist asks of a page, beyond its web preferences and its content security policy. */
export function confine(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event, url) => {
    if (!isOurPage(url)) event.preventDefault();
  });
  contents.on('will-redirect', (event, url) => {
    if (!isOurPage(url)) event.preventDefault();
  });
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.session.setPermissionRequestHandler((_contents, permission, allow, { requestingUrl }) =>
    allow(isPermitted(permission, requestingUrl)),
  );
  // Most web APIs check before they ask, and with no handler Electron passes every check.
  contents.session.setPermissionCheckHandler((_contents, permission, origin) => isPermitted(permission, origin));
}

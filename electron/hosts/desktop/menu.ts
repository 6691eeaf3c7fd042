import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuItem } from '#shared/contract/app';

/** The native menus, from the renderer's commands. The page handles their shortcuts itself, as it must in a browser. */
export function setMenu(items: readonly MenuItem[], run: (id: string) => void): void {
  const mac = process.platform === 'darwin';
  const own = (menu: string): MenuItemConstructorOptions[] =>
    items
      .filter((item) => item.menu === menu)
      .map(({ id, title, shortcut }) => ({
        id,
        label: title,
        accelerator: shortcut?.replace('Mod', 'CmdOrCtrl'),
        registerAccelerator: false,
        click: () => run(id),
      }));
  const separator = { type: 'separator' } as const;
  const template: MenuItemConstructorOptions[] = [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: [...own('File'), ...(mac ? [] : [separator, { role: 'quit' } as const])] },
    // Without these roles, copy and paste do not work at all on macOS.
    {
      label: '&Edit',
      submenu: [...own('Edit'), separator, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
    },
    { label: '&Request', submenu: own('Request') },
    { label: '&View', submenu: [...own('View'), separator, { role: 'togglefullscreen' }] },
    ...(mac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', submenu: own('Help') },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

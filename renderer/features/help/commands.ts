import type { Command } from '../../state/commands';
import { call } from '../../state/connection';
import { useApp } from '../../state/preferences';
import { copyDiagnostics, showAbout, showLog, showManual } from './dialogs';

export const helpCommands: Command[] = [
  { id: 'manual', menu: 'Help', title: 'Manual', run: showManual },
  { id: 'log', menu: 'Help', title: 'Show the log', run: showLog },
  { id: 'diagnostics', menu: 'Help', title: 'Copy diagnostics', run: copyDiagnostics },
  {
    id: 'developer-tools',
    menu: 'Help',
    title: 'Developer tools',
    when: () => useApp.getState().native,
    run: () => call('help.toggleDeveloperTools', {}),
  },
  { id: 'about', menu: 'Help', title: 'About Lather', run: showAbout },
];

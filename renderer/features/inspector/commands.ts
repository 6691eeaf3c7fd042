import { editorFontSizes } from '#shared/contract/app';
import type { Command } from '../../state/commands';
import { prefer, useApp } from '../../state/preferences';

export function togglePreference(name: 'stacked' | 'wordWrap'): Promise<void> {
  return prefer({ [name]: !useApp.getState().preferences[name] });
}

function changeFontSize(step: number): Promise<void> {
  const { least, usual, most } = editorFontSizes;
  const { editorFontSize = usual } = useApp.getState().preferences;
  return prefer({ editorFontSize: Math.min(most, Math.max(least, editorFontSize + step)) });
}

export const inspectorCommands: Command[] = [
  {
    id: 'stacked',
    menu: 'View',
    title: 'Show the response below or beside the request',
    run: () => togglePreference('stacked'),
  },
  {
    id: 'word-wrap',
    menu: 'View',
    title: 'Turn word wrap on or off',
    shortcut: 'Alt+Z',
    run: () => togglePreference('wordWrap'),
  },
  { id: 'editor-font-larger', menu: 'View', title: 'Editor font: larger', run: () => changeFontSize(1) },
  { id: 'editor-font-smaller', menu: 'View', title: 'Editor font: smaller', run: () => changeFontSize(-1) },
  {
    id: 'editor-font-reset',
    menu: 'View',
    title: 'Editor font: usual size',
    run: () => prefer({ editorFontSize: editorFontSizes.usual }),
  },
];

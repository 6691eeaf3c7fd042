import { editorFontSizes } from '#shared/contract/app';
import type { Command } from '../../state/commands';
import { prefer, useApp } from '../../state/preferences';

export function toggleStacked(): Promise<void> {
  return prefer({ stacked: !useApp.getState().preferences.stacked });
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
    run: toggleStacked,
  },
  { id: 'word-wrap-on', menu: 'View', title: 'Word wrap: on', run: () => prefer({ wordWrap: true }) },
  { id: 'word-wrap-off', menu: 'View', title: 'Word wrap: off', run: () => prefer({ wordWrap: false }) },
  { id: 'editor-font-larger', menu: 'View', title: 'Editor font: larger', run: () => changeFontSize(1) },
  { id: 'editor-font-smaller', menu: 'View', title: 'Editor font: smaller', run: () => changeFontSize(-1) },
  {
    id: 'editor-font-reset',
    menu: 'View',
    title: 'Editor font: usual size',
    run: () => prefer({ editorFontSize: editorFontSizes.usual }),
  },
];

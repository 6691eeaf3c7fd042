const isMac = /Mac/.test(navigator.userAgent);

/** A shortcut is written as `Mod+Shift+K`, where Mod is Cmd on macOS and Ctrl elsewhere. */
export function isShortcut(event: KeyboardEvent, shortcut: string): boolean {
  const parts = shortcut.split('+');
  const key = parts.at(-1) ?? '';
  const has = (modifier: string): boolean => parts.includes(modifier);
  // Alt changes the character on macOS, and another alphabet changes every letter.
  const pressed = /^[ -~]+$/.test(event.key) ? event.key.replace('+', '=') : event.code.replace('Key', '');
  // Which punctuation needs Shift depends on the layout.
  const shiftFits = /^[=.,\d-]$/.test(key) || event.shiftKey === has('Shift');
  const commandFits =
    event.metaKey === (isMac && has('Mod')) && event.ctrlKey === (has('Ctrl') || (!isMac && has('Mod')));
  return pressed.toLowerCase() === key.toLowerCase() && shiftFits && commandFits && event.altKey === has('Alt');
}

export function shortcutLabel(shortcut: string): string {
  return shortcut
    .replace('Mod', isMac ? '⌘' : 'Ctrl')
    .replace('Enter', '↵')
    .replaceAll('+', ' ');
}

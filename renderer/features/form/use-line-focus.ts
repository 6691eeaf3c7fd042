import { useEffect, useId, useRef, type KeyboardEvent } from 'react';
import { isTabStop, type Line } from './lines';

export const rowHeight = 32;

const tabStops = ':is(input, select, textarea, button):not([tabindex="-1"])';

interface LineFocus {
  /** The id of the element around the list. */
  listId: string;
  idOf: (index: number) => string;
  /** Moves the focus to the line with this key, as soon as the form has it. */
  focusLater: (key: string) => void;
  /** If the next edit removes the control that has the focus, the focus goes to the line that is then at this index. */
  keepFocusAt: (index: number) => void;
  scrollToTop: () => void;
  /** Handles Tab and the arrow keys in the line at this index. */
  move: (event: KeyboardEvent<HTMLElement>, index: number) => void;
}

/** Moves the focus among the form's lines, of which only those in view are drawn. `rows` changes with each edit. */
export function useLineFocus(lines: readonly Line[], rows: unknown, stale: boolean): LineFocus {
  const listId = useId();
  const idOf = (index: number): string => `${listId}-${index}`;
  const scroller = (): Element | null | undefined => document.getElementById(listId)?.querySelector('.list');

  const focusDrawn = (index: number): boolean => {
    const line = document.getElementById(idOf(index));
    const control = line?.querySelector<HTMLElement>(tabStops) ?? line?.querySelector('button');
    control?.focus();
    return Boolean(control);
  };
  const focus = (index: number): void => {
    if (focusDrawn(index)) return;
    const list = scroller();
    list?.scrollTo(0, index * rowHeight - list.clientHeight / 2);
    // The list hears of the scroll in the next frame, and has drawn the line by the frame after that.
    requestAnimationFrame(() => requestAnimationFrame(() => focusDrawn(index)));
  };

  const wantedKey = useRef<string>(undefined);
  useEffect(() => {
    if (stale || wantedKey.current === undefined) return;
    const index = lines.findIndex(({ key }) => key === wantedKey.current);
    wantedKey.current = undefined;
    if (index >= 0) focus(index);
  });
  const editedAt = useRef<number>(undefined);
  useEffect(() => {
    const index = editedAt.current;
    editedAt.current = undefined;
    if (index !== undefined && document.activeElement === document.body && !focusDrawn(index)) focusDrawn(index - 1);
    // oxlint-disable-next-line react-hooks/exhaustive-deps -- only new rows can remove the control that has the focus
  }, [rows]);

  const nextLine = (index: number, step: number, accepts: (line: Line) => boolean): number =>
    step > 0
      ? lines.findIndex((line, at) => at > index && accepts(line))
      : lines.findLastIndex((line, at) => at < index && accepts(line));
  const move = (event: KeyboardEvent<HTMLElement>, index: number): void => {
    const { key, target, currentTarget } = event;
    if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    let next = -1;
    if (key === 'Tab') {
      const stops = [...currentTarget.querySelectorAll(tabStops)];
      const leavesLine = target === stops.at(event.shiftKey ? 0 : -1);
      if (leavesLine) next = nextLine(index, event.shiftKey ? -1 : 1, isTabStop);
      // The browser can reach a line that is drawn, and it also selects the text there.
      if (document.getElementById(idOf(next))) return;
    } else if (key === 'ArrowDown' || key === 'ArrowUp') {
      if (target instanceof Element && target.matches('textarea, .form-picker')) return;
      event.preventDefault();
      next = nextLine(index, key === 'ArrowUp' ? -1 : 1, hasControl);
    }
    if (next < 0) return;
    event.preventDefault();
    focus(next);
  };

  return {
    listId,
    idOf,
    move,
    scrollToTop: () => scroller()?.scrollTo(0, 0),
    focusLater: (key) => {
      wantedKey.current = key;
    },
    keepFocusAt: (index) => {
      editedAt.current = index;
    },
  };
}

function hasControl(line: Line): boolean {
  if (isTabStop(line)) return true;
  return (
    line.kind === 'row' && (line.row.expanded !== undefined || (line.row.state === 'present' && !line.row.required))
  );
}

import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode, SyntheticEvent } from 'react';
import { create } from 'zustand';
import { attempt, type Action } from './toasts';

export type MenuEntry =
  { label: string; run: Action; detail?: string; checked?: boolean } | 'separator' | false | undefined;

const useMenu = create<{ menu?: { x: number; y: number; entries: MenuEntry[]; opener: Element | null } }>(() => ({}));

function rightClickOf(from: SyntheticEvent | Element): MouseEvent | undefined {
  if (from instanceof Element || from.type !== 'contextmenu') return undefined;
  return from.nativeEvent instanceof MouseEvent ? from.nativeEvent : undefined;
}

/** A separator is stray at either end of a menu, or straight after another. */
function isStraySeparator(entries: MenuEntry[], index: number): boolean {
  if (entries[index] !== 'separator') return false;
  return index === 0 || index === entries.length - 1 || entries[index - 1] === 'separator';
}

/** Opens a menu at the pointer for a right click, and otherwise under the element that was used. */
export function showMenu(from: SyntheticEvent | Element, entries: MenuEntry[]): void {
  const pointer = rightClickOf(from);
  const { left, bottom } = (from instanceof Element ? from : from.currentTarget).getBoundingClientRect();
  if (!(from instanceof Element)) from.preventDefault();
  const present = entries.filter(Boolean);
  const shown = present.filter((_entry, index) => !isStraySeparator(present, index));
  if (shown.length > 0)
    useMenu.setState({
      menu: {
        x: pointer?.clientX ?? left,
        y: pointer?.clientY ?? bottom + 4,
        entries: shown,
        opener: document.activeElement,
      },
    });
}

const mostBelow = 12;

/** The one menu that is open. Rows of a long list would be slow if each had its own. */
export function Menu(): ReactNode {
  const { menu } = useMenu();
  if (!menu) return null;
  const close = (): void => {
    useMenu.setState({ menu: undefined });
    if (menu.opener instanceof HTMLElement) menu.opener.focus();
  };
  const checkable = menu.entries.some((entry) => typeof entry === 'object' && entry.checked !== undefined);
  return (
    <DropdownMenu.Root key={`${menu.x} ${menu.y}`} open modal={false} onOpenChange={close}>
      <DropdownMenu.Trigger
        aria-label="Menu"
        tabIndex={-1}
        style={{ position: 'fixed', left: menu.x, top: menu.y, width: 0, height: 0, padding: 0, border: 0 }}
      />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="start"
          // Beside its place, a long menu can move up until all of it is in the window.
          side={menu.entries.length > mostBelow ? 'right' : 'bottom'}
          sideOffset={menu.entries.length > mostBelow ? 6 : 0}
          collisionPadding={8}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          {menu.entries.map((entry, index) =>
            typeof entry === 'object' ? (
              <DropdownMenu.Item
                key={index}
                className="menu-item line"
                onSelect={() => setTimeout(() => attempt(entry.run))}
              >
                {checkable && <span className="twisty">{entry.checked && <Check />}</span>}
                <span className="cut" style={{ flex: '1 0 auto', maxWidth: '100%' }}>
                  {entry.label}
                </span>
                {entry.detail && <span className="dim cut">{entry.detail}</span>}
              </DropdownMenu.Item>
            ) : (
              <DropdownMenu.Separator key={index} className="menu-separator" />
            ),
          )}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

import { useEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';

interface SuggestionListProps {
  id: string;
  label: string;
  /** Where the field is on the screen. */
  anchor: DOMRect;
  items: readonly { name: string; detail?: string }[];
  chosen: number;
  onAccept: (name: string) => void;
  onClose: () => void;
}

const gap = 4;
const fullHeight = 240;

/** The list under a field. The focus stays in the field, which handles the keys. */
export function SuggestionList({
  id,
  label,
  anchor,
  items,
  chosen,
  onAccept,
  onClose,
}: SuggestionListProps): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    list.current?.children[chosen]?.scrollIntoView({ block: 'nearest' });
  }, [chosen]);
  // The list does not move with its field, so it closes when the user scrolls anything else.
  useEffect(() => {
    const close = ({ target }: Event): void => {
      if (!(target instanceof Node && list.current?.contains(target))) onClose();
    };
    window.addEventListener('wheel', close, { passive: true });
    return () => window.removeEventListener('wheel', close);
  }, [onClose]);
  const fitsBelow = anchor.bottom + gap + fullHeight <= window.innerHeight;
  const side = fitsBelow ? { top: anchor.bottom + gap } : { bottom: window.innerHeight - anchor.top + gap };
  return createPortal(
    <div
      ref={list}
      id={id}
      className="menu"
      role="listbox"
      aria-label={label}
      style={{ position: 'fixed', left: anchor.left, ...side, pointerEvents: 'auto' }}
      onMouseDown={(event) => event.preventDefault()}
    >
      {items.map(({ name, detail }, index) => (
        <div
          key={index}
          id={`${id}-${index}`}
          className="menu-item line"
          role="option"
          aria-selected={index === chosen}
          onMouseDown={() => onAccept(name)}
        >
          <span className="mono fixed">{name || '(empty)'}</span>
          <span className="dim cut">{detail}</span>
        </div>
      ))}
    </div>,
    document.body,
  );
}

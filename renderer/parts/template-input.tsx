import './template-input.css';
import { Fragment, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { placeholdersIn } from '#shared/templates';
import { Input, type InputProps } from '../ui/controls';
import { describeVariable, isKnownVariable, useVariables, variableSuggestions } from '../state/variables';

/** A line of text in which `{{name}}` is marked, completed and explained on hover. */
export function TemplateInput({ value, onChange, onKeyDown, onBlur, ...rest }: InputProps): ReactNode {
  const variables = useVariables((state) => state.variables);
  const input = useRef<HTMLInputElement>(null);
  const marks = useRef<HTMLDivElement>(null);
  const listId = useId();
  const [typing, setTyping] = useState<{ cursor: number; chosen: number; left: number; top: number }>();
  const placeholders = placeholdersIn(value);
  const typed = typing && /\{\{([^{}]*)$/.exec(value.slice(0, typing.cursor))?.[1];
  const offered =
    typed === undefined
      ? []
      : variableSuggestions()
          .filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()))
          .slice(0, 8);

  const accept = (name: string | undefined): void => {
    if (!typing || typed === undefined || name === undefined) return;
    const before = `${value.slice(0, typing.cursor - typed.length)}${name}}}`;
    const accepted = before + value.slice(typing.cursor).replace(/^[^{}]*\}\}/, '');
    // Set here first, so that the next key lands after the name and not at the end.
    input.current?.setRangeText(accepted, 0, value.length);
    input.current?.setSelectionRange(before.length, before.length);
    onChange(accepted);
    setTyping(undefined);
  };
  const handleKey = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (!typing || offered.length === 0) {
      onKeyDown?.(event);
      return;
    }
    const by = { ArrowDown: 1, ArrowUp: offered.length - 1 }[event.key];
    if (by !== undefined) setTyping({ ...typing, chosen: (typing.chosen + by) % offered.length });
    else if (event.key === 'Enter' || event.key === 'Tab') accept(offered[typing.chosen]?.name);
    else if (event.key === 'Escape') setTyping(undefined);
    else return;
    event.preventDefault();
  };
  const change = (text: string): void => {
    const { left = 0, bottom = 0 } = input.current?.getBoundingClientRect() ?? {};
    setTyping({ cursor: input.current?.selectionStart ?? text.length, chosen: 0, left, top: bottom + 4 });
    onChange(text);
  };

  return (
    <div className="template">
      <div ref={marks} className="template-marks mono" aria-hidden>
        {placeholders.map(({ name, start, end }, index) => (
          <Fragment key={start}>
            {value.slice(placeholders[index - 1]?.end ?? 0, start)}
            <mark className={isKnownVariable(variables, name) ? '' : 'unknown'}>{value.slice(start, end)}</mark>
          </Fragment>
        ))}
        {placeholders.length > 0 && value.slice(placeholders.at(-1)?.end)}
      </div>
      <Input
        mono
        title={placeholders.map(({ name }) => describeVariable(name)).join('\n\n') || undefined}
        {...rest}
        ref={input}
        value={value}
        aria-activedescendant={offered.length > 0 ? `${listId}-${typing?.chosen}` : undefined}
        onChange={change}
        onKeyDown={handleKey}
        onBlur={(event) => {
          setTyping(undefined);
          onBlur?.(event);
        }}
        onScroll={({ currentTarget }) => marks.current?.scrollTo(currentTarget.scrollLeft, 0)}
      />
      {typing &&
        offered.length > 0 &&
        createPortal(
          <div
            className="menu"
            role="listbox"
            aria-label="Variables"
            style={{ position: 'fixed', left: typing.left, top: typing.top, pointerEvents: 'auto' }}
          >
            {offered.map(({ name, detail }, index) => (
              <div
                key={name}
                id={`${listId}-${index}`}
                className="menu-item line"
                role="option"
                aria-selected={index === typing.chosen}
                onMouseDown={(event) => {
                  event.preventDefault();
                  accept(name);
                }}
              >
                <span className="mono fixed">{name}</span>
                <span className="dim cut">{detail}</span>
              </div>
            ))}
          </div>,
          document.body,
        )}
    </div>
  );
}

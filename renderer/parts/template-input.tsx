import './template-input.css';
import { ChevronDown } from 'lucide-react';
import { Fragment, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { placeholdersIn } from '#shared/templates';
import { IconButton, Input, type InputProps } from '../ui/controls';
import { matcher } from '../ui/lists';
import { describeVariable, isKnownVariable, useVariables, variableSuggestions } from '../state/variables';
import { SuggestionList } from './suggestion-list';

interface TemplateInputProps extends InputProps {
  /** Values to choose from. Any other text can still be typed. */
  choices?: readonly string[];
  /** Shows the current values of the variables after the text. */
  showsCurrent?: boolean;
}

interface Popup {
  anchor: DOMRect;
  /** Where the user is typing. It is absent when they asked for the whole list of choices. */
  cursor?: number;
  /** The item that the arrow keys have reached. */
  chosen?: number;
}

/** The values are those of the completion list, where secrets are hidden and long values are cut. */
function currentValues(names: readonly string[]): string {
  const { variables } = useVariables.getState();
  const defined = names.filter((name) => variables.has(name));
  if (defined.length === 0) return '';
  const suggestions = variableSuggestions();
  return defined.map((name) => suggestions.find((each) => each.name === name)?.detail).join(', ');
}

/** A line of text in which `{{name}}` is marked, completed and explained on hover. */
export function TemplateInput({
  value,
  onChange,
  onKeyDown,
  onBlur,
  choices,
  showsCurrent,
  ...rest
}: TemplateInputProps): ReactNode {
  const variables = useVariables((state) => state.variables);
  const input = useRef<HTMLInputElement>(null);
  const marks = useRef<HTMLDivElement>(null);
  const listId = useId();
  const [popup, setPopup] = useState<Popup>();
  const placeholders = placeholdersIn(value);
  const cursor = popup?.cursor;
  const typedName = cursor === undefined ? undefined : /\{\{([^{}]*)$/.exec(value.slice(0, cursor))?.[1];

  const suggestions = (): { name: string; detail?: string }[] => {
    if (typedName !== undefined)
      return variableSuggestions()
        .filter(({ name }) => name.toLowerCase().includes(typedName.toLowerCase()))
        .slice(0, 8);
    if (!popup || !choices || (cursor !== undefined && choices.includes(value))) return [];
    const matches = matcher(cursor === undefined ? '' : value);
    return choices.filter((each) => matches(each.toLowerCase())).map((name) => ({ name }));
  };
  const offered = suggestions();
  const isOpen = offered.length > 0;
  // No choice is selected at first, so that Enter and Tab keep a value that is wrong on purpose.
  const chosen = popup?.chosen ?? (typedName === undefined ? -1 : 0);

  const close = (): void => setPopup(undefined);
  const open = (state: Omit<Popup, 'anchor'>): void => {
    if (input.current) setPopup({ ...state, anchor: input.current.getBoundingClientRect() });
  };
  const showChoices = (): void => {
    input.current?.focus();
    open({ chosen: choices?.indexOf(value) });
  };
  const accept = (name: string): void => {
    close();
    if (cursor === undefined || typedName === undefined) {
      onChange(name);
      return;
    }
    const before = `${value.slice(0, cursor - typedName.length)}${name}}}`;
    const accepted = before + value.slice(cursor).replace(/^[^{}]*\}\}/, '');
    // Set here first, so that the next key lands after the name and not at the end.
    input.current?.setRangeText(accepted, 0, value.length);
    input.current?.setSelectionRange(before.length, before.length);
    onChange(accepted);
  };
  const handleKey = (event: KeyboardEvent<HTMLInputElement>): void => {
    const { key, altKey } = event;
    const item = offered[chosen];
    if (choices && altKey && key === 'ArrowDown') showChoices();
    else if (!popup || !isOpen) {
      onKeyDown?.(event);
      return;
    } else if (key === 'ArrowDown') setPopup({ ...popup, chosen: (chosen + 1) % offered.length });
    else if (key === 'ArrowUp') setPopup({ ...popup, chosen: (chosen > 0 ? chosen : offered.length) - 1 });
    else if (item && (key === 'Enter' || (key === 'Tab' && typedName !== undefined))) accept(item.name);
    else if (key === 'Escape') close();
    else return;
    event.preventDefault();
  };
  const change = (text: string): void => {
    open({ cursor: input.current?.selectionStart ?? text.length });
    onChange(text);
  };

  const current = showsCurrent && currentValues(placeholders.map(({ name }) => name));
  return (
    <div className={`template ${choices ? 'with-choices' : ''}`}>
      <div ref={marks} className="template-marks mono" aria-hidden>
        {placeholders.map(({ name, start, end }, index) => (
          <Fragment key={start}>
            {value.slice(placeholders[index - 1]?.end ?? 0, start)}
            <mark className={isKnownVariable(variables, name) ? '' : 'unknown'}>{value.slice(start, end)}</mark>
          </Fragment>
        ))}
        {placeholders.length > 0 && value.slice(placeholders.at(-1)?.end)}
        {current && <span className="template-current">{current}</span>}
      </div>
      <Input
        mono
        title={placeholders.map(({ name }) => describeVariable(name)).join('\n\n') || undefined}
        {...(choices && { role: 'combobox', 'aria-autocomplete': 'list', 'aria-expanded': isOpen })}
        {...rest}
        ref={input}
        value={value}
        aria-controls={isOpen ? listId : undefined}
        aria-activedescendant={offered[chosen] && `${listId}-${chosen}`}
        onChange={change}
        onKeyDown={handleKey}
        onBlur={(event) => {
          close();
          onBlur?.(event);
        }}
        onScroll={({ currentTarget }) => marks.current?.scrollTo(currentTarget.scrollLeft, 0)}
      />
      {choices && (
        <IconButton
          icon={ChevronDown}
          label={`Show the values of ${rest.label ?? 'the field'}`}
          tabIndex={-1}
          onMouseDown={(event) => event.preventDefault()}
          onClick={isOpen ? close : showChoices}
        />
      )}
      {popup && isOpen && (
        <SuggestionList
          id={listId}
          label={typedName === undefined ? 'Values' : 'Variables'}
          anchor={popup.anchor}
          items={offered}
          chosen={chosen}
          onAccept={accept}
          onClose={close}
        />
      )}
    </div>
  );
}

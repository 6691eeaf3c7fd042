import { ChevronDown, ChevronRight, type LucideIcon } from 'lucide-react';
import {
  useCallback,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type ComponentProps,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { attempt, type Action } from './toasts';

type ButtonProps = Omit<ComponentProps<'button'>, 'onClick'> & {
  onClick?: (event: MouseEvent<HTMLButtonElement>) => unknown;
};

export function Button({
  look,
  onClick,
  className = '',
  ...rest
}: ButtonProps & { look?: 'primary' | 'quiet' | 'link' | 'icon' }): ReactNode {
  return (
    <button
      type="button"
      className={`button ${look ?? ''} ${className}`}
      onClick={(event) => attempt(() => onClick?.(event))}
      {...rest}
    />
  );
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <Button look="icon" aria-label={label} title={label} {...rest}>
      <Icon />
    </Button>
  );
}

export type InputProps = Omit<ComponentProps<'input'>, 'onChange' | 'value'> & {
  value: string;
  onChange: (value: string) => void;
  mono?: boolean;
  label?: string;
};

export function Input({ onChange, mono, label, className = '', ...rest }: InputProps): ReactNode {
  return (
    <input
      className={`input ${mono ? 'mono' : ''} ${className}`}
      aria-label={label}
      spellCheck={false}
      autoComplete="off"
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

/** How to hand over the text of each `CommitInput` that is being typed in. */
const uncommitted = new Set<() => Promise<void>>();

/** Runs an action once what is being typed has been taken. A value that is refused stops it. */
export function afterTyping(action: Action): unknown {
  return uncommitted.size === 0 ? action() : Promise.all(Array.from(uncommitted, (commit) => commit())).then(action);
}

/**
 * For a value that must be whole before it counts, such as a name.
 * It is handed over on Enter, on leaving, before a command, and when the input goes away.
 */
export function CommitInput({
  value,
  onChange,
  ...rest
}: Omit<InputProps, 'onChange'> & { onChange: (value: string) => unknown }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const latest = useRef({ typed, value, onChange });
  useLayoutEffect(() => void (latest.current = { typed, value, onChange }));
  const commit = useCallback(async function handOver(): Promise<void> {
    if (!uncommitted.delete(handOver)) return;
    const now = latest.current;
    setTyped(undefined);
    if (now.typed !== undefined && now.typed !== now.value) await now.onChange(now.typed);
  }, []);
  // An input that is removed gets no blur.
  useEffect(() => () => attempt(commit), [commit]);
  return (
    <Input
      {...rest}
      value={typed ?? value}
      onChange={(text) => {
        uncommitted.add(commit);
        setTyped(text);
      }}
      onBlur={() => attempt(commit)}
      onKeyDown={({ key }) => key === 'Enter' && attempt(commit)}
    />
  );
}

/** An input with suggestions, which takes any other text too. */
export function Suggest({ suggestions, ...rest }: InputProps & { suggestions: readonly string[] }): ReactNode {
  const id = useId();
  const typed = rest.value.toLowerCase();
  return (
    <>
      <Input list={id} mono {...rest} />
      <datalist id={id}>
        {suggestions
          .filter((each) => each.toLowerCase().includes(typed))
          .slice(0, 100)
          .map((each) => (
            <option key={each} value={each} />
          ))}
      </datalist>
    </>
  );
}

interface SelectProps<Value> extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  value: Value;
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => unknown;
  label?: string;
}

export function Select<const Value>({
  value,
  options,
  onChange,
  label,
  className = '',
  ...rest
}: SelectProps<Value>): ReactNode {
  const choose = (index: number): void => {
    const option = options[index];
    if (option) attempt(() => onChange(option[0]));
  };
  return (
    <select
      className={`input ${className}`}
      aria-label={label}
      value={options.findIndex(([each]) => each === value)}
      onChange={(event) => choose(event.target.selectedIndex)}
      {...rest}
    >
      {options.map(([, text], index) => (
        <option key={index} value={index}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Checkbox({
  checked,
  onChange,
  label,
  children,
}: {
  checked: boolean;
  onChange: (checked: boolean) => unknown;
  label?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <label className="line" title={label} style={children ? undefined : { flex: 'none' }}>
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={(event) => attempt(() => onChange(event.target.checked))}
      />
      {children}
    </label>
  );
}

export function Field({ label, hint, children }: { label: string; hint?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label style={{ display: 'contents' }}>
        <span>{label}</span>
        {children}
      </label>
      {hint && <span className="hint">{hint}</span>}
    </div>
  );
}

export function Section({
  title,
  actions,
  hint,
  children,
}: {
  title: string;
  actions?: ReactNode;
  hint?: string | false;
  children?: ReactNode;
}): ReactNode {
  return (
    <section className="stack" aria-label={title}>
      <div className="line wrap">
        <h2 className="grow">{title}</h2>
        {actions}
      </div>
      {hint && <p className="dim">{hint}</p>}
      {children}
    </section>
  );
}

export function Chip({
  tone = '',
  title,
  children,
}: {
  tone?: string;
  title?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className={`chip ${tone}`} title={title}>
      {children}
    </span>
  );
}

/** The arrow of a row that opens. It keeps its width on one that does not. */
export function Twisty({
  expanded,
  onClick,
}: {
  expanded: boolean | undefined;
  onClick?: (event: MouseEvent) => void;
}): ReactNode {
  return (
    <span className="twisty" onClick={onClick}>
      {expanded === undefined ? null : expanded ? <ChevronDown /> : <ChevronRight />}
    </span>
  );
}

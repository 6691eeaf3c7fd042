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

/** The commit function of each `CommitInput` that has uncommitted text. */
const uncommitted = new Set<() => Promise<void>>();

/** Commits the text that is being typed, and then runs the action. If a value is rejected, the action does not run. */
export function afterTyping(action: Action): unknown {
  if (uncommitted.size === 0) return action();
  const commits = Array.from(uncommitted, (commit) => commit());
  return Promise.all(commits).then(action);
}

/**
 * For a value that must be whole before it counts, such as a name.
 * The value is committed on Enter, on blur, before a command, and when the input is removed. Escape takes it back.
 */
export function CommitInput({
  value,
  onChange,
  ...rest
}: Omit<InputProps, 'onChange'> & { onChange: (value: string) => unknown }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const latest = useRef({ typed, value, onChange });
  useLayoutEffect(() => {
    latest.current = { typed, value, onChange };
  });
  const commit = useCallback(async function commitTyped(): Promise<void> {
    if (!uncommitted.has(commitTyped)) return;
    uncommitted.delete(commitTyped);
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
      onKeyDown={({ key }) => {
        if (key === 'Enter') attempt(commit);
        if (key === 'Escape' && uncommitted.delete(commit)) setTyped(undefined);
      }}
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
  const Arrow = expanded ? ChevronDown : ChevronRight;
  return (
    <span className="twisty" onClick={onClick}>
      {expanded !== undefined && <Arrow />}
    </span>
  );
}

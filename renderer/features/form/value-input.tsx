import { useState, type ReactNode } from 'react';
import type { FormRow } from '#shared/contract/editing';
import { TemplateInput } from '../../parts/template-input';

const pickers = { date: 'date', dateTime: 'datetime-local', time: 'time' } as const;
const booleans = ['true', 'false'];
const placeholders: Record<FormRow['state'], string> = { present: 'empty', nil: 'nil', absent: 'omitted' };

/** Edits a simple value. The field always holds the exact text, and a list or a date picker only helps to write it. */
export function ValueInput({ row, onChange }: { row: FormRow; onChange: (value: string) => void }): ReactNode {
  // The row lags behind the keyboard, so while the field has the focus it shows what was typed.
  const [typed, setTyped] = useState<string>();
  const { input, label, state, value, problem } = row;
  const text = typed ?? value ?? '';
  const change = (changed: string): void => {
    setTyped(changed);
    onChange(changed);
  };
  // An `<input>` would drop the line breaks.
  if (/[\r\n]/.test(value ?? ''))
    return (
      <textarea
        className="input mono"
        style={{ padding: 'var(--space-2) var(--space-8)', resize: 'none' }}
        aria-label={label}
        value={text}
        onChange={({ target }) => change(target.value)}
        onBlur={() => setTyped(undefined)}
      />
    );
  const picker = input === 'date' || input === 'dateTime' || input === 'time' ? pickers[input] : undefined;
  const zone = /(?:Z|[+-]\d\d:\d\d)$/.exec(text)?.[0] ?? '';
  const pick = (picked: string): void => {
    if (!picked) return;
    const withSeconds = picked.replace(/(^|T)\d\d:\d\d$/, '$&:00');
    onChange(`${withSeconds}${zone}`);
  };
  return (
    <>
      <TemplateInput
        label={label}
        placeholder={placeholders[state]}
        choices={input === 'boolean' ? booleans : row.enumeration}
        showsCurrent
        aria-invalid={problem !== undefined}
        value={text}
        onChange={change}
        onFocus={({ target }) => {
          // Typing then replaces the sample value.
          if (row.sample) target.select();
        }}
        onBlur={() => setTyped(undefined)}
      />
      {picker && (
        <input
          className="form-picker"
          type={picker}
          step={1}
          tabIndex={-1}
          aria-label={`Pick ${label}`}
          value={problem || text.includes('{{') ? '' : text.slice(0, text.length - zone.length).replace(/\.\d+$/, '')}
          onChange={({ target }) => pick(target.value)}
        />
      )}
    </>
  );
}

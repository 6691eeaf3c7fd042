import { useState, type ReactNode } from 'react';
import type { FormRow } from '#shared/contract/editing';
import { Select } from '../../ui/controls';
import { TemplateInput } from '../../parts/template-input';

const pickers = { date: 'date', dateTime: 'datetime-local', time: 'time' } as const;
const placeholders: Record<FormRow['state'], string> = { present: 'empty', nil: 'nil', absent: 'omitted' };

/** Edits a simple value. The field always holds the exact text, and a date or time picker only helps to write it. */
export function ValueInput({ row, onChange }: { row: FormRow; onChange: (value: string) => void }): ReactNode {
  // The row lags behind the keyboard, so while the field has the focus it shows what was typed.
  const [typed, setTyped] = useState<string>();
  const { input, label, state, value, problem } = row;
  const placeholder = placeholders[state];
  const offered = input === 'boolean' ? ['true', 'false'] : row.enumeration;
  if (offered) {
    const options = offered.map((each) => [each, each || '(empty)'] as const);
    const unlisted = value !== undefined && offered.includes(value) ? [] : [[value, value || placeholder] as const];
    return (
      <Select
        label={label}
        className={`mono ${state === 'present' ? '' : 'dim'}`}
        aria-invalid={problem !== undefined}
        value={value}
        options={[...unlisted, ...options]}
        onChange={(chosen) => {
          if (chosen !== undefined) onChange(chosen);
        }}
      />
    );
  }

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
        placeholder={placeholder}
        aria-invalid={problem !== undefined}
        value={text}
        onChange={change}
        onBlur={() => setTyped(undefined)}
      />
      {picker && (
        <input
          className="form-picker"
          type={picker}
          step={1}
          aria-label={`Pick ${label}`}
          value={problem || text.includes('{{') ? '' : text.slice(0, text.length - zone.length).replace(/\.\d+$/, '')}
          onChange={({ target }) => pick(target.value)}
        />
      )}
    </>
  );
}

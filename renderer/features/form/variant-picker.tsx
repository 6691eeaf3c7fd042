import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FormRow } from '#shared/contract/editing';
import { Button, Select } from '../../ui/controls';
import { search } from '../../ui/search-dialog';

/** A longer list of types is quicker to search than to read. */
const mostListed = 8;

/** Picks the branch of a choice, or the type of an element. */
export function VariantPicker({ row, onChoose }: { row: FormRow; onChoose: (variant: number) => void }): ReactNode {
  const { kind, variants = [], variant } = row;
  const label = kind === 'choice' ? `One of ${variants.join(', ')}` : `Type of ${row.label}`;
  const options = variants.map((text, index) => [index, text] as const);
  // The branches of a choice keep the schema's order.
  if (kind !== 'choice') options.sort(([, a], [, b]) => a.localeCompare(b, 'en', { numeric: true }));
  const choose = (chosen: number | undefined): void => {
    if (chosen !== undefined && chosen !== variant) onChoose(chosen);
  };
  if (kind === 'choice' || options.length <= mostListed)
    return (
      <Select
        label={label}
        value={variant}
        onChange={choose}
        style={row.input && { width: '40%' }}
        options={[...(variant === undefined ? [[undefined, 'Choose…'] as const] : []), ...options]}
      />
    );

  const current = variants[variant ?? -1] ?? 'Choose…';
  const pick = async (): Promise<void> => {
    const choices = options.map(([value, text]) => ({
      group: 'Types',
      label: text,
      key: value === variant ? 'current' : undefined,
      value,
    }));
    choose(await search(`Find a type for ${row.label}`, choices));
  };
  return (
    <Button className="form-type" aria-label={`${label}: ${current}`} aria-haspopup="dialog" onClick={pick}>
      <span className="mono cut">{current}</span>
      <Search className="dim" />
    </Button>
  );
}

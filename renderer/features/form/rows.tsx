import { Minus, Paperclip, Plus, X } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import type { FormAction, FormRow, HiddenField } from '#shared/contract/editing';
import { plural } from '#shared/text';
import { Button, Chip, IconButton, Twisty } from '../../ui/controls';
import type { MenuEntry } from '../../ui/menu';
import { SeverityIcon } from '../../ui/states';
import type { Fold } from './lines';
import { ValueInput } from './value-input';
import { VariantPicker } from './variant-picker';

export interface RowProps {
  row: FormRow;
  act: (action: FormAction) => void;
  toggle: () => void;
  /** Present for a binary field that can refer to a file. */
  attach?: () => Promise<void>;
}

const indentWidth = (depth: number): number => Math.min(depth, 12) * 12;
const indentOf = (depth: number): CSSProperties => ({ paddingLeft: indentWidth(depth) });

/** The names and the buttons take only the room that they need, so that the values get the rest. */
export function columnWidths(rows: readonly FormRow[]): CSSProperties & Record<`--${string}`, string> {
  const letterWidth = 7.5;
  const twistyAndGap = 24;
  const names = rows.reduce(
    (most, { depth, label }) => Math.max(most, indentWidth(depth) + label.length * letterWidth),
    0,
  );
  return {
    '--name-width': `${names + twistyAndGap}px`,
    '--actions-width': rows.some(({ nillable }) => nillable) ? '48px' : '24px',
  };
}

/** Tab passes over a row's buttons, so the keyboard reaches their actions through this menu. */
export function rowMenu({ row: { kind, label, state, required, nillable }, act, attach }: RowProps): MenuEntry[] {
  if (kind === 'addition') return [];
  return [
    state === 'absent' && kind !== 'choice' && { label: `Include ${label}`, run: () => act({ type: 'add' }) },
    state === 'nil' && { label: `Give ${label} a value`, run: () => act({ type: 'add' }) },
    state !== 'nil' && nillable && { label: `Make ${label} nil`, run: () => act({ type: 'nil' }) },
    attach && { label: 'Attach a file…', run: attach },
    state !== 'absent' && {
      label: kind === 'choice' ? 'Leave out the choice' : `Leave out ${label}`,
      detail: required ? 'It is required.' : undefined,
      run: () => act({ type: 'remove' }),
    },
  ];
}

export function Row({ row, act, toggle, attach }: RowProps): ReactNode {
  const { kind, label, state, variants, expanded } = row;
  const indent = indentOf(row.depth);
  if (kind === 'addition')
    return (
      <span style={indent} className="form-line line">
        <Twisty expanded={undefined} />
        <Button look="link" onClick={() => act({ type: 'add' })}>
          <Plus /> Add {label}
        </Button>
      </span>
    );
  const name = <span className={`cut ${state === 'absent' ? 'dim' : ''}`}>{label}</span>;
  const valueCell = (): ReactNode => {
    if (row.input) return <ValueInput row={row} onChange={(value) => act({ type: 'set', value })} />;
    if (state === 'nil') return <Chip>nil</Chip>;
    return !variants && <code className="dim cut">{row.typeLabel}</code>;
  };
  const hasField = row.input !== undefined || variants !== undefined;
  return (
    <>
      <span
        className="form-label line"
        style={indent}
        title={[label, row.typeLabel, row.documentation].filter(Boolean).join('\n')}
      >
        {expanded === undefined ? (
          <>
            <Twisty expanded={undefined} />
            {name}
          </>
        ) : (
          <Button look="link" tabIndex={-1} aria-expanded={expanded} onClick={toggle}>
            <Twisty expanded={expanded} />
            {name}
          </Button>
        )}
      </span>
      <span className="form-value line">
        {variants && <VariantPicker row={row} onChoose={(variant) => act({ type: 'choose', variant })} />}
        {valueCell()}
        {row.reference && (
          <Chip title="A reference. An edit changes the value wherever it is used.">#{row.reference}</Chip>
        )}
        {attach && <IconButton icon={Paperclip} tabIndex={-1} label={`Attach a file to ${label}`} onClick={attach} />}
        {row.problem && (
          <span title={row.problem} className="line" style={{ flex: 'none' }}>
            <SeverityIcon severity="error" />
          </span>
        )}
      </span>
      <span className="form-actions line">
        {row.nillable && (
          <Button
            look="quiet"
            tabIndex={state === 'nil' && !hasField ? 0 : -1}
            aria-label={`${label} is nil`}
            aria-pressed={state === 'nil'}
            onClick={() => act({ type: state === 'nil' ? 'add' : 'nil' })}
          >
            nil
          </Button>
        )}
        {state === 'absent' && kind !== 'choice' && (
          <IconButton
            icon={Plus}
            tabIndex={hasField ? -1 : 0}
            label={`Include ${label}`}
            onClick={() => act({ type: 'add' })}
          />
        )}
        {state !== 'absent' && !row.required ? (
          <IconButton icon={X} tabIndex={-1} label={`Leave out ${label}`} onClick={() => act({ type: 'remove' })} />
        ) : (
          state !== 'absent' && <span style={{ width: 24 }} />
        )}
      </span>
    </>
  );
}

export function FoldRow({ fold: { depth, fields, open }, toggle }: { fold: Fold; toggle: () => void }): ReactNode {
  const count = plural(fields.length, 'optional field');
  return (
    <span style={indentOf(depth)} className="form-line line">
      <Twisty expanded={undefined} />
      <Button look="link" className="form-fold" aria-expanded={open} onClick={toggle}>
        {open ? <Minus /> : <Plus />} {open ? `Hide ${count}` : count}
      </Button>
    </span>
  );
}

export function FoundRow({
  field: { within, path, typeLabel },
  include,
}: {
  field: HiddenField;
  include: () => void;
}): ReactNode {
  const parents = [...within.slice(-1), ...path.slice(0, -1)].join(' › ');
  const label = `Add ${path.at(-1)}`;
  return (
    <span className="form-line line grow" title={`${[...within, ...path].join(' › ')}\n${typeLabel}`}>
      <Button
        look="link"
        className="form-found"
        aria-label={parents ? `${label} in ${parents}` : label}
        onClick={include}
      >
        <Plus /> <span className="cut">{label}</span>
      </Button>
      {parents && <span className="dim cut">in {parents}</span>}
    </span>
  );
}

import './form.css';
import { Paperclip, Plus, X } from 'lucide-react';
import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { FormAction, FormRow } from '#shared/contract/editing';
import type { Target } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { Queue } from '#shared/queue';
import { call } from '../../state/connection';
import { useCall } from '../../state/use-call';
import { Button, Checkbox, Chip, IconButton, Input, Select, Twisty } from '../../ui/controls';
import { Busy, Empty, Failed, SeverityIcon } from '../../ui/states';
import { attempt, notify } from '../../ui/toasts';
import { useKept } from '../../ui/use-kept';
import { VirtualList } from '../../ui/virtual-list';
import { pendingEdits } from '../../state/documents';
import { useStamp } from '../../state/workspace';
import { filterRows } from './filter';
import { revert, type Change } from './revert';
import { ValueInput } from './value-input';

interface FormProps {
  target: Target;
  xml: string;
  /** Returns the current XML. A queued edit must start from it, because `xml` may be out of date by then. */
  latest: () => string | undefined;
  onChange: (xml: string) => void;
  onReveal?: (place: { line: number; column?: number }) => void;
  /** Lets the user pick a file for a binary field, and returns the reference to it. */
  onAttach?: () => Promise<string | undefined>;
  /** Makes the form only as high as its rows, with no toolbar or help. SOAP headers use this. */
  compact?: boolean;
  /** A document's key. With it, the open rows, the search and the scroll position are kept after the form closes. */
  keepAs?: string;
}

interface View {
  toggled: Record<string, boolean>;
  filter: string;
  showOmitted: boolean;
}

const views = new Map<string, View>();

const rowHeight = 32;

interface RowProps extends Pick<FormProps, 'onAttach'> {
  row: FormRow;
  act: (action: FormAction) => void;
  toggle: () => void;
}

function Row({ row, act, toggle, onAttach }: RowProps): ReactNode {
  const { kind, label, state, variants, expanded } = row;
  const indent = { paddingLeft: Math.min(row.depth, 12) * 12 };
  if (kind === 'addition')
    return (
      <span style={indent} className="line">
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
          <Button look="link" aria-expanded={expanded} onClick={toggle}>
            <Twisty expanded={expanded} />
            {name}
          </Button>
        )}
      </span>
      <span className="form-value line">
        {variants && (
          <Select
            label={kind === 'choice' ? `One of ${variants.join(', ')}` : `Type of ${label}`}
            value={row.variant}
            onChange={(variant) => {
              if (variant !== undefined) act({ type: 'choose', variant });
            }}
            style={row.input && { width: '40%' }}
            options={[
              ...(row.variant === undefined ? [[undefined, 'Choose…'] as const] : []),
              ...variants.map((text, index) => [index, text] as const),
            ]}
          />
        )}
        {valueCell()}
        {row.input === 'base64Binary' && onAttach && (
          <IconButton
            icon={Paperclip}
            label={`Attach a file to ${label}`}
            onClick={() =>
              attempt(async () => {
                const value = await onAttach();
                if (value !== undefined) act({ type: 'set', value });
              })
            }
          />
        )}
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
            aria-label={`${label} is nil`}
            aria-pressed={state === 'nil'}
            onClick={() => act({ type: state === 'nil' ? 'add' : 'nil' })}
          >
            nil
          </Button>
        )}
        {state === 'absent' && kind !== 'choice' && (
          <IconButton icon={Plus} label={`Include ${label}`} onClick={() => act({ type: 'add' })} />
        )}
        {state !== 'absent' && !row.required ? (
          <IconButton icon={X} label={`Leave out ${label}`} onClick={() => act({ type: 'remove' })} />
        ) : (
          state !== 'absent' && <span style={{ width: 24 }} />
        )}
      </span>
    </>
  );
}

/** Describes an action that discards content. Returns undefined for any other action. */
function describeLoss({ kind, label, variants }: FormRow, action: FormAction): string | undefined {
  const name = kind === 'choice' ? 'the choice' : label;
  if (action.type === 'choose') return `Changed ${name} to ${variants?.[action.variant]}.`;
  if (action.type === 'nil') return `Made ${name} nil.`;
  return action.type === 'remove' ? `Left out ${name}.` : undefined;
}

/** A form for the XML, generated from the schema. It makes small edits, so the rest of the text is left as it is. */
export function Form({ target, xml, latest, onChange, onReveal, onAttach, compact, keepAs }: FormProps): ReactNode {
  const [{ toggled, filter, showOmitted }, changeView] = useKept(views, keepAs, {
    toggled: {},
    filter: '',
    showOmitted: true,
  });
  const setOpen = ({ key }: FormRow, open: boolean): void => changeView({ toggled: { ...toggled, [key]: open } });
  const [focused, setFocused] = useState<string>();
  const [queue] = useState(() => new Queue());
  const { value: all, error } = useCall('form.rows', { target, xml, toggled }, { stamp: useStamp(), delay: 20 });

  /** The change that made each row nil, by the row's key, so that the row's content can be restored. */
  const nilChanges = useRef(new Map<string, Change>());

  // The "Leave out" button disappears with its row, so the focus moves to the control that is now in that place.
  const listId = useId();
  const leftOutAt = useRef<number>(undefined);
  useEffect(() => {
    const index = leftOutAt.current;
    leftOutAt.current = undefined;
    if (index === undefined || document.activeElement !== document.body) return;
    const controls = [index - 1, index].flatMap((each) => [
      ...(document.getElementById(`${listId}-${each}`)?.querySelectorAll<HTMLElement>('button, input, select') ?? []),
    ]);
    controls.at(-1)?.focus();
  }, [all, listId]);

  const undo = (change: Change): void => {
    const reverted = revert(change, latest() ?? '');
    if (reverted === undefined)
      throw new LatherError('conflict', 'It cannot be undone.', 'That part of the message has changed since.');
    nilChanges.current.clear();
    onChange(reverted);
  };
  const apply = async (row: FormRow, action: FormAction): Promise<void> => {
    const { key } = row;
    const before = latest() ?? xml;
    const nilChange = action.type === 'add' ? nilChanges.current.get(key) : undefined;
    const restored = nilChange && revert(nilChange, before);
    const after = restored ?? (await call('form.edit', { target, xml: before, key, action }));
    onChange(after);
    // A removal changes the keys of later items, so the saved changes no longer belong to their rows.
    if (action.type === 'remove' || action.type === 'choose') nilChanges.current.clear();
    else nilChanges.current.delete(key);
    const loss = row.state === 'absent' || after === before ? undefined : describeLoss(row, action);
    if (!loss) return;
    if (action.type === 'nil') nilChanges.current.set(key, { before, after });
    notify(loss, { label: 'Undo', run: () => undo({ before, after }) });
  };
  const act = (row: FormRow, action: FormAction): void => {
    if (action.type === 'add') setOpen(row, true);
    const work = queue.run(() => apply(row, action));
    pendingEdits.add(work);
    attempt(() => work.finally(() => pendingEdits.delete(work)));
  };

  if (error)
    return (
      <Failed error={error}>
        {onReveal && (
          <p>
            <Button onClick={() => onReveal({ line: error.line ?? 1, column: error.column })}>
              Show it in the XML
            </Button>
          </p>
        )}
      </Failed>
    );
  if (!all) return <Busy />;
  const rows = filterRows(
    all.filter((row) => showOmitted || row.state !== 'absent' || row.required || row.kind === 'addition'),
    filter,
  );
  const describedRow = all.find(({ key }) => key === focused) ?? all.find(({ problem }) => problem);
  const list = (
    <VirtualList
      label="Fields"
      keepAs={keepAs}
      count={rows.length}
      rowHeight={rowHeight}
      row={(index) => {
        const row = rows[index];
        return (
          row && {
            key: row.key,
            id: `${listId}-${index}`,
            onFocus: () => setFocused(row.key),
            children: (
              <Row
                row={row}
                onAttach={onAttach}
                act={(action) => {
                  if (action.type === 'remove') leftOutAt.current = index;
                  act(row, action);
                }}
                toggle={() => setOpen(row, !row.expanded)}
              />
            ),
          }
        );
      }}
    />
  );
  if (compact)
    return (
      <div
        className="fill"
        style={{ flex: 'none', height: Math.min(rows.length, 10) * rowHeight, margin: '0 calc(-1 * var(--space-12))' }}
      >
        {list}
      </div>
    );
  return (
    <>
      <div className="toolbar line">
        <Input
          type="search"
          label="Find a field"
          placeholder="Find a field"
          value={filter}
          onChange={(typed) => changeView({ filter: typed })}
        />
        <span className="fixed">
          <Checkbox checked={showOmitted} onChange={(on) => changeView({ showOmitted: on })}>
            Show omitted
          </Checkbox>
        </span>
      </div>
      {rows.length > 0 ? list : <Empty title="No fields" />}
      <div className="dock stack form-help" role="status" tabIndex={0}>
        {describedRow ? (
          <>
            <p>
              <strong>{describedRow.label}</strong> <code className="dim">{describedRow.typeLabel}</code>{' '}
              <span className="dim">{describedRow.required ? 'required' : 'optional'}</span>{' '}
              <span className="error">{describedRow.problem}</span>
            </p>
            <p className="dim prose">{describedRow.documentation}</p>
          </>
        ) : (
          <p className="dim">
            Select a field to read about it. An empty value, nil and a field left out are three different things.
          </p>
        )}
      </div>
    </>
  );
}

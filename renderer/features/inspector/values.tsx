import { CodeXml } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode, type RefObject } from 'react';
import type { ValueRow } from '#shared/contract/inspector';
import { plural } from '#shared/text';
import { formatPath, type TypedBy } from '#shared/values';
import { call } from '../../state/connection';
import { isShortcut } from '../../state/shortcuts';
import { useCall, useRange } from '../../state/use-call';
import { Button, Chip, IconButton, Input, Twisty } from '../../ui/controls';
import { isDialogOpen } from '../../ui/dialogs';
import { showMenu } from '../../ui/menu';
import { Empty, Pending, SeverityIcon } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { isMenuKey, VirtualList, type RowProps } from '../../ui/virtual-list';
import { hasPreview, isHeaderBlock, mapAs, sendWithEveryCall, valueMenu } from './actions';
import { showPreview, showTable } from './dialogs';
import type { InspectedExchange } from '../../state/inspected';
import type { Selection } from './text-views';

const typedByLabels: Record<TypedBy, string | undefined> = {
  mapping: 'mapping',
  'xsi:type': 'xsi:type',
  array: 'array',
  wsdl: 'WSDL',
  dataset: 'DataSet',
  none: undefined,
};

/** The word that marks a value with no ordinary text to show. */
function markerOf({ kind, text }: ValueRow): string | undefined {
  if (kind === 'nil' || kind === 'attachment') return kind;
  if (kind === 'gap') return 'not sent';
  if (kind === 'simple' && text === '') return 'empty';
  return undefined;
}

function textClassOf(kind: ValueRow['kind']): string {
  if (kind === 'array' || kind === 'map') return 'dim fixed';
  return kind === 'struct' ? 'mono dim' : 'mono';
}

const indentOf = ({ depth }: ValueRow): number => Math.min(depth, 10) * 12;

/** About as many pixels as the longest name needs, so that the values get all the rest. */
function nameWidthOf(rows: readonly ValueRow[]): number {
  const widths = rows.map((row) => indentOf(row) + row.name.length * 7.5 + (row.warning ? 44 : 26));
  return Math.max(80, ...widths);
}

/** Ctrl+F goes to the search field, unless the focus is in a part of the window that has a search of its own. */
function useFindShortcut(): RefObject<HTMLInputElement | null> {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const onKeyDown = (event: globalThis.KeyboardEvent): void => {
      if (!isShortcut(event, 'Mod+F') || event.defaultPrevented || isDialogOpen() || !field.current) return;
      if (document.activeElement?.closest('.editor, nav, [aria-label="Request"]')) return;
      event.preventDefault();
      field.current.focus();
      field.current.select();
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
  return field;
}

interface CellsProps {
  row: ValueRow;
  subject: InspectedExchange;
  nameWidth: number;
  toggle: () => void;
}

function Cells({ row, subject, nameWidth, toggle }: CellsProps): ReactNode {
  const { name, kind, text, type, typedBy, element, warning, reference, path } = row;
  const typedByLabel = typedBy && typedByLabels[typedBy];
  const marker = markerOf(row);
  return (
    <>
      <span className="value-name line" style={{ width: nameWidth, paddingLeft: indentOf(row) }}>
        <Twisty expanded={row.expanded} onClick={toggle} />
        <span className={`cut ${path.length === 1 ? 'dim' : ''}`} title={name}>
          {name}
        </span>
        {warning && (
          <span className="line" style={{ flex: 'none' }} title={warning}>
            <SeverityIcon severity="warning" />
          </span>
        )}
      </span>
      <span className="value-text line">
        {marker && <Chip>{marker}</Chip>}
        {text && (
          <span className={`cut ${textClassOf(kind)}`} style={{ whiteSpace: 'pre' }} title={text}>
            {text.replace(/\r?\n/g, '↵')}
          </span>
        )}
        {reference && <Chip title="Reached through a reference">#{reference}</Chip>}
        {kind === 'array' && row.expanded !== undefined && (
          <Button look="link" tabIndex={-1} onClick={() => showTable(subject.summary.id, path, name)}>
            Table
          </Button>
        )}
        {isHeaderBlock(row) && (
          <Button
            look="link"
            tabIndex={-1}
            style={{ flex: 'initial', minWidth: 0 }}
            onClick={() => sendWithEveryCall(subject, String(path[1]))}
          >
            <span className="cut">Send with every call</span>
          </Button>
        )}
      </span>
      <span className="value-type dim cut" title={typedByLabel ? `${type ?? ''}, typed by: ${typedByLabel}` : type}>
        {type}
      </span>
      {typedByLabel ? (
        <span className={typedBy === 'mapping' ? 'line fixed' : 'value-typed-by'}>
          <Chip tone={typedBy === 'mapping' ? 'accent' : ''} title="What decided the type">
            {typedByLabel}
          </Chip>
        </span>
      ) : (
        element && (
          <Button look="link" className="value-map" tabIndex={-1} onClick={() => mapAs(subject, element)}>
            <span className="cut">Map this as…</span>
          </Button>
        )
      )}
    </>
  );
}

interface ValuesProps {
  subject: InspectedExchange;
  selection: Selection | undefined;
  onSelect: (selection: Selection) => void;
  xmlBelow: boolean;
  onXmlBelow: (xmlBelow: boolean) => void;
  onShowXml: () => void;
}

export function Values({ subject, selection, onSelect, xmlBelow, onXmlBelow, onShowXml }: ValuesProps): ReactNode {
  const { id, decoding, fault } = subject.summary;
  const [search, setSearch] = useState('');
  const [toggled, setToggled] = useState<Record<string, boolean>>({});
  const [current, setCurrent] = useState(-1);
  const searchField = useFindShortcut();
  const [range, onFirstRow] = useRange();
  const { value, answers, error } = useCall(
    'inspector.rows',
    { id, toggled, search, ...range },
    { stamp: decoding, delay: search ? 120 : 0 },
  );
  const rowAt = (index: number): ValueRow | undefined => value?.rows[index - (answers?.offset ?? 0)];

  // The tree opens and scrolls to a value that was selected in the XML, or before the tree was shown.
  const [initialSelection] = useState(selection);
  const pathToReveal =
    selection && Array.isArray(selection.at) && (selection.by === 'xml' || selection === initialSelection)
      ? selection.at
      : undefined;
  useEffect(() => {
    if (!pathToReveal) return;
    const opened = Object.fromEntries(
      pathToReveal.slice(0, -1).map((_step, index) => [formatPath(pathToReveal.slice(0, index + 1)), true]),
    );
    attempt(async () => {
      const index = await call('inspector.rowIndex', { id, toggled: opened, search: '', path: pathToReveal });
      setSearch('');
      setToggled(opened);
      setCurrent(index);
    });
  }, [id, pathToReveal]);

  if (!value) return <Pending error={error} />;
  const nameWidth = nameWidthOf(value.rows);
  const toggle = ({ path, expanded }: ValueRow): void => setToggled({ ...toggled, [formatPath(path)]: !expanded });
  const select = (index: number): void => {
    const row = rowAt(index);
    setCurrent(index);
    if (row && row.kind !== 'gap') onSelect({ at: row.path, by: 'tree' });
  };
  const open = (row: ValueRow): void => {
    if (row.expanded !== undefined) toggle(row);
    else if (hasPreview(row)) attempt(() => showPreview(id, row.path, row.name));
  };
  const onKey = (event: KeyboardEvent, element: Element): void => {
    const row = rowAt(current);
    if (!row) return;
    const collapses = event.key === 'ArrowLeft' && row.expanded === true;
    const expands = event.key === 'ArrowRight' && row.expanded === false;
    if (isMenuKey(event)) showMenu(element, valueMenu(subject, row, onShowXml));
    else if (event.key === 'Enter') open(row);
    else if (collapses || expands) toggle(row);
    else return;
    event.preventDefault();
  };
  const rowProps = (row: ValueRow): RowProps => ({
    'aria-label': `${row.name} ${row.kind === 'nil' ? 'nil' : row.text}`.trim(),
    'aria-level': row.depth + 1,
    'aria-expanded': row.expanded,
    style: { paddingLeft: 'var(--space-8)' },
    onDoubleClick: () => open(row),
    onContextMenu: (event) => showMenu(event, valueMenu(subject, row, onShowXml)),
    children: <Cells row={row} subject={subject} nameWidth={nameWidth} toggle={() => toggle(row)} />,
  });

  if (value.total === 0 && !answers?.search && !search)
    return fault ? (
      <div className="grow" />
    ) : (
      <Empty title="No values">The response is a SOAP message with nothing in it.</Empty>
    );
  return (
    <div className="values fill">
      <div className="toolbar line">
        <Input
          ref={searchField}
          type="search"
          label="Search the values"
          placeholder="Search names and values"
          value={search}
          onChange={(text) => {
            setSearch(text);
            setCurrent(-1);
          }}
        />
        {answers?.search && (
          <span className="dim fixed" role="status">
            {plural(value.total, 'match', 'matches')}
          </span>
        )}
        <IconButton
          icon={CodeXml}
          label="Show the XML below"
          aria-pressed={xmlBelow}
          onClick={() => onXmlBelow(!xmlBelow)}
        />
      </div>
      <VirtualList
        label="Values"
        role="tree"
        count={value.total}
        current={current}
        onCurrent={select}
        onKey={onKey}
        onFirstRow={onFirstRow}
        row={(index) => {
          const row = rowAt(index);
          return row && rowProps(row);
        }}
      />
    </div>
  );
}

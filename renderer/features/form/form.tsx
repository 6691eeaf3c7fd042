import './form.css';
import { useState, type ReactNode } from 'react';
import type { FormRow } from '#shared/contract/editing';
import { useCall } from '../../state/use-call';
import { Button, Input } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { Busy, Empty, Failed } from '../../ui/states';
import { useKept } from '../../ui/use-kept';
import { isMenuKey, VirtualList, type RowProps as ListRowProps } from '../../ui/virtual-list';
import { useStamp } from '../../state/workspace';
import { FieldHelp } from './field-help';
import { filterRows } from './filter';
import { foldedLines, foundLines, lineOf, type Fold, type Line } from './lines';
import { columnWidths, FoldRow, FoundRow, Row, rowMenu, type RowProps } from './rows';
import { useFormEdits, type EditedXml } from './use-form-edits';
import { rowHeight, useLineFocus } from './use-line-focus';

interface FormProps extends EditedXml {
  onReveal?: (place: { line: number; column?: number }) => void;
  /** Lets the user pick a file for a binary field, and returns the reference to it. With `asPart`, the field only names the file. */
  onAttach?: (asPart: boolean) => Promise<string | undefined>;
  /** Makes the form only as high as its rows, with no toolbar or help. SOAP headers use this. */
  compact?: boolean;
  /** A document's key. With it, the open rows, the search and the scroll position are kept after the form closes. */
  keepAs?: string;
}

interface View {
  toggled: Record<string, boolean>;
  /** A search starts with every row expanded, so it has its own record of what the user has toggled. */
  toggledInSearch: Record<string, boolean>;
  unfolded: Record<string, boolean>;
  search: string;
}

const views = new Map<string, View>();

/** A form for the XML, generated from the schema. It makes small edits, so the rest of the text is left as it is. */
export function Form({ onReveal, onAttach, compact, keepAs, ...edited }: FormProps): ReactNode {
  const { target, xml } = edited;
  const [view, changeView] = useKept(views, keepAs, { toggled: {}, toggledInSearch: {}, unfolded: {}, search: '' });
  const { search, unfolded } = view;
  const searching = search.trim() !== '';
  const toggled = searching ? view.toggledInSearch : view.toggled;
  const [focused, setFocused] = useState<string>();
  const edits = useFormEdits(edited);
  const stamp = useStamp();
  const rows = useCall('form.rows', { target, xml, toggled, expandAll: searching }, { stamp, delay: 20 });
  const hidden = useCall('form.search', searching ? { target, xml, search } : undefined, { stamp, delay: 150 });

  const all = rows.value ?? [];
  const found = hidden.value && hidden.answers?.search === search ? foundLines(hidden.value, search) : [];
  const lines = searching ? [...filterRows(all, search).map(lineOf), ...found] : foldedLines(all, unfolded);
  const focus = useLineFocus(lines, rows.value, rows.stale);

  const setOpen = ({ key }: FormRow, open: boolean): void => {
    const changed = { ...toggled, [key]: open };
    changeView(searching ? { toggledInSearch: changed } : { toggled: changed });
  };
  const toggleFold = ({ key, open, fields }: Fold): void => {
    changeView({ unfolded: { ...unfolded, [key]: !open } });
    focus.focusLater(open ? key : (fields[0] ?? key));
  };
  const reveal = (key: string): void => {
    // The parents are expanded, so that the field is still in view when the search is cleared.
    const parents = Array.from(key.matchAll(/(?!^)\//g), ({ index }) => [key.slice(0, index), true] as const);
    changeView({ toggled: { ...view.toggled, ...Object.fromEntries(parents) }, toggledInSearch: {} });
    focus.focusLater(key);
  };
  const rowPropsOf = (row: FormRow, index: number): RowProps => {
    const attach = async (): Promise<void> => {
      const value = await onAttach?.(row.input === 'attachment');
      if (value !== undefined) edits.act(row, { type: 'set', value });
    };
    return {
      row,
      attach: (row.input === 'base64Binary' || row.input === 'attachment') && onAttach ? attach : undefined,
      toggle: () => setOpen(row, !row.expanded),
      act: (action) => {
        if (action.type === 'add') setOpen(row, true);
        if (action.type !== 'set') focus.keepFocusAt(index);
        edits.act(row, action);
      },
    };
  };
  const contentOf = (line: Line, index: number): ReactNode => {
    if (line.kind === 'row') return <Row {...rowPropsOf(line.row, index)} />;
    if (line.kind === 'fold') return <FoldRow fold={line} toggle={() => toggleFold(line)} />;
    if (line.kind === 'note') return <span className="dim cut">{line.text}</span>;
    return <FoundRow field={line.field} include={() => edits.include(line.field, reveal)} />;
  };
  const listRow = (index: number): ListRowProps | undefined => {
    const line = lines[index];
    if (!line) return undefined;
    const menu = line.kind === 'row' ? rowMenu(rowPropsOf(line.row, index)) : [];
    return {
      key: line.key,
      id: focus.idOf(index),
      children: contentOf(line, index),
      onFocus: () => setFocused(line.key),
      onContextMenu: (event) => {
        // A text field keeps its own menu, for copying and pasting.
        if (!(event.target instanceof Element && event.target.matches('input, textarea'))) showMenu(event, menu);
      },
      onKeyDown: (event) => (isMenuKey(event) ? showMenu(event, menu) : focus.move(event, index)),
    };
  };

  const { error } = rows;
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
  if (!rows.value) return <Busy />;
  const list = <VirtualList label="Fields" keepAs={keepAs} count={lines.length} rowHeight={rowHeight} row={listRow} />;
  if (compact)
    return (
      <div
        id={focus.listId}
        className="fill"
        style={{
          ...columnWidths(all),
          flex: 'none',
          height: Math.min(lines.length, 10) * rowHeight,
          margin: '0 calc(-1 * var(--space-12))',
        }}
      >
        {list}
      </div>
    );
  const body = (): ReactNode => {
    if (hidden.error) return <Failed error={hidden.error} />;
    if (lines.length > 0) return list;
    if (!searching) return <Empty title="This message has no fields" />;
    if (hidden.stale || rows.stale) return <Busy text="Searching…" />;
    return (
      <Empty title="No field has this name">
        <p>If the field belongs to another type, choose that type first.</p>
      </Empty>
    );
  };
  return (
    <>
      <div className="toolbar line">
        <Input
          type="search"
          label="Find a field"
          placeholder="Find a field, also one that is left out"
          value={search}
          onChange={(typed) => {
            changeView({ search: typed, toggledInSearch: {} });
            focus.scrollToTop();
          }}
        />
      </div>
      <div id={focus.listId} className="fill" style={columnWidths(all)}>
        {body()}
      </div>
      <FieldHelp row={all.find(({ key }) => key === focused) ?? all.find(({ problem }) => problem)} />
    </>
  );
}

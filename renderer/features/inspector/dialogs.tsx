import { ArrowDown, ArrowUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { plural } from '#shared/text';
import type { PathStep } from '#shared/values';
import { call } from '../../state/connection';
import { useCall, useRange } from '../../state/use-call';
import { CodeEditor } from '../../editor/code-editor';
import { Button, Chip } from '../../ui/controls';
import { Modal, showDialog, type Close } from '../../ui/dialogs';
import { Pending } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { pickPath } from '../../actions/pick-path';

interface ValueProps {
  id: string;
  path: PathStep[];
  name: string;
  close: Close;
}

interface Sort {
  column: number;
  descending: boolean;
}

/** Clicks on a column's heading cycle through ascending, descending and unsorted. */
function nextSort(sort: Sort | undefined, column: number): Sort | undefined {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? undefined : { column, descending: true };
}

function TableDialog({ id, path, name, close }: ValueProps): ReactNode {
  const [sort, setSort] = useState<Sort>();
  const [range, onFirstRow] = useRange();
  const { value, answers, error } = useCall('inspector.table', { id, path, sort, ...range });
  const width = 90 + (value?.columns.length ?? 0) * 166;
  const exportCsv = async (): Promise<void> => {
    const file = await pickPath({
      mode: 'save',
      title: 'Export as CSV',
      suggestedName: `${name.replace(/[^\p{L}\p{N}_-]+/gu, '-')}.csv`,
    });
    if (file === undefined) return;
    await call('inspector.save', { id, what: 'csv', path, sort, file });
    notify(`Saved ${file}.`);
  };
  const head = (
    <div className="list-head line table-head" style={{ minWidth: width }}>
      <span className="table-index">#</span>
      {value?.columns.map((title, column) => (
        <Button
          key={column}
          look="link"
          className="table-cell"
          style={{ flex: '0 0 160px', minWidth: 0 }}
          title={`Sort by ${title}`}
          onClick={() => setSort(nextSort(sort, column))}
        >
          <span className="cut">{title}</span>
          {sort?.column === column && (sort.descending ? <ArrowDown /> : <ArrowUp />)}
        </Button>
      ))}
    </div>
  );
  const row = (at: number): RowProps | undefined => {
    const { index, cells } = value?.rows[at - (answers?.offset ?? 0)] ?? {};
    return (
      cells && {
        children: (
          <>
            <span className="table-index mono dim">{index}</span>
            {cells.map((cell, column) => (
              <span key={column} className="table-cell mono cut" title={cell || undefined}>
                {cell === null ? <Chip>nil</Chip> : cell}
              </span>
            ))}
          </>
        ),
      }
    );
  };
  return (
    <Modal
      title={name}
      size="huge"
      close={close}
      footer={
        <>
          <span className="grow dim">{value && plural(value.total, 'row')}</span>
          <Button onClick={exportCsv}>Export as CSV…</Button>
        </>
      }
    >
      <div className="fill framed">
        {value ? (
          <VirtualList label="Rows" count={value.total} head={head} width={width} row={row} onFirstRow={onFirstRow} />
        ) : (
          <Pending error={error} />
        )}
      </div>
    </Modal>
  );
}

function PreviewDialog({ id, path, name, close }: ValueProps): ReactNode {
  const { value, error } = useCall('inspector.preview', { id, path });
  const content = (): ReactNode => {
    if (!value) return <Pending error={error} />;
    if (value.kind === 'image')
      return <img className="preview-image" style={{ minHeight: 0 }} src={value.dataUrl} alt={value.description} />;
    return <CodeEditor label="Preview" value={value.text} language={value.kind === 'xml' ? 'xml' : 'plaintext'} wrap />;
  };
  return (
    <Modal title={name} size="tall" close={close} footer={<span className="grow dim">{value?.description}</span>}>
      <div className="fill framed">{content()}</div>
    </Modal>
  );
}

export const showTable = (id: string, path: PathStep[], name: string): Promise<undefined> =>
  showDialog((close) => <TableDialog id={id} path={path} name={name} close={close} />);
export const showPreview = (id: string, path: PathStep[], name: string): Promise<undefined> =>
  showDialog((close) => <PreviewDialog id={id} path={path} name={name} close={close} />);

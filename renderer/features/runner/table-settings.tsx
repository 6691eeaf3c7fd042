import type { ReactNode } from 'react';
import type { DataPreview } from '#shared/contract/runs';
import { plural } from '#shared/text';
import type { DataSource } from '#shared/workspace/step';
import { useCall } from '../../state/use-call';
import { Button, Field, Section, Select, Suggest } from '../../ui/controls';
import { ErrorText, Spinner } from '../../ui/states';
import { chooseFile } from '../../parts/fields';
import { edit } from '../../state/documents';
import { touch, useStamp } from '../../state/workspace';
import { AllowFile } from '../../parts/allow-file';

const charsets = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'windows-1250', 'windows-1251', 'shift_jis', 'gbk'];
const delimiters = new Map([
  [',', 'Commas'],
  [';', 'Semicolons'],
  ['\t', 'Tabs'],
  ['|', 'Bars'],
]);

function Rows({ preview: { columns, rows, total, description } }: { preview: DataPreview }): ReactNode {
  return (
    <>
      <p className="dim" role="status">
        {plural(total, 'row')}
        {rows.length < total && `, of which these are the first ${rows.length}`}. {description}.
      </p>
      <div className="framed table-preview" role="group" aria-label="Rows of the table" tabIndex={0}>
        <table className="grid mono">
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={index} className="cut">{`{{${column}}}`}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, index) => (
              <tr key={index}>
                {cells.map((cell, at) => (
                  <td key={at} className="cut" title={cell}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

/** How a table is read, with its first rows. */
export function TableSource({ data, onChange }: { data: DataSource; onChange: (data: DataSource) => void }): ReactNode {
  const { value, error } = useCall('data.preview', { data }, { stamp: useStamp(), delay: 200 });
  const { file, sheet, charset = '', delimiter } = data;
  const sheets = new Set([...(value?.sheets ?? []), ...(sheet === undefined ? [] : [sheet])]);
  const customDelimiter = delimiter === undefined || delimiters.has(delimiter) ? [] : [[delimiter, delimiter] as const];
  const isText = !/\.xlsx$/i.test(file) && !value?.sheets;
  const isOutsideWorkspace = /^([/\\]|[a-z]:|\.\.[/\\])/i.test(file);
  const preview = (): ReactNode => {
    if (value) return <Rows preview={value} />;
    if (error)
      return (
        <div className="card stack" role="alert">
          <ErrorText error={error} />
          <AllowFile error={error} onAllowed={touch} />
        </div>
      );
    return (
      <p className="line dim delayed">
        <Spinner /> Reading the table…
      </p>
    );
  };
  return (
    <>
      <div className="field">
        <span>File</span>
        <code className="prose">{file}</code>
        {isOutsideWorkspace && (
          <span className="hint">It is outside the workspace, so other computers and CI may not have it.</span>
        )}
      </div>
      {sheets.size > 0 && (
        <Field label="Sheet">
          <Select<string | undefined>
            value={sheet}
            options={[[undefined, 'The first'], ...Array.from(sheets, (name) => [name, name] as const)]}
            onChange={(chosen) => onChange({ ...data, sheet: chosen })}
          />
        </Field>
      )}
      {isText && (
        <Field label="Charset">
          <Suggest
            mono={charset !== ''}
            placeholder="Worked out from the file"
            suggestions={charsets}
            value={charset}
            onChange={(typed) => onChange({ ...data, charset: typed.trim() || undefined })}
          />
        </Field>
      )}
      {isText && !/\.json$/i.test(file) && (
        <Field label="Delimiter">
          <Select<string | undefined>
            value={delimiter}
            options={[[undefined, 'Worked out from the file'], ...delimiters, ...customDelimiter]}
            onChange={(chosen) => onChange({ ...data, delimiter: chosen })}
          />
        </Field>
      )}
      {preview()}
    </>
  );
}

/** The table that runs a folder once for each of its rows. */
export function TableSettings({ id, data }: { id: string; data: DataSource | undefined }): ReactNode {
  const set = (changed: DataSource | undefined): void => edit(id, { data: changed });
  const choose = async (): Promise<void> => {
    const file = await chooseFile('Choose a CSV, JSON or xlsx table');
    if (file) set({ file });
  };
  return (
    <Section
      title="Table"
      hint="A CSV, JSON or xlsx table runs the whole folder once for each row, with its columns as variables. A single Send uses the chosen row."
      actions={
        <>
          {data && <Button onClick={() => set(undefined)}>Use no table</Button>}
          <Button onClick={choose}>{data ? 'Choose another…' : 'Choose a table…'}</Button>
        </>
      }
    >
      {data && <TableSource key={data.file} data={data} onChange={set} />}
    </Section>
  );
}

import './environments.css';
import { Lock } from 'lucide-react';
import { useCallback, useEffect, useRef, useState, type ReactNode } from 'react';
import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { workspaceId } from '#shared/workspace/ids';
import { SecretStorageNote } from '../../parts/secrets';
import { useDocuments } from '../../state/documents';
import { useWorkspace } from '../../state/workspace';
import { Button, Input } from '../../ui/controls';
import { askText } from '../../ui/dialogs';
import { Busy, Empty } from '../../ui/states';
import { askForEnvironment, checkedVariableName } from './actions';
import { GridCell } from './grid-cell';
import { ColumnHead, columnName, ColumnTrouble } from './grid-column';
import { holderAt, useEnvironments, valueIn, type Holder } from './holders';

/** Each cell is a field, and thousands of those would slow typing down. */
const pageRows = 100;

interface Row {
  name: string;
  isSecret: boolean;
}

/** The rows that were added here come first, and are in no file until one of their cells gets a value. */
function rowsOf(holders: readonly (Holder | undefined)[], added: readonly Row[]): Row[] {
  const secrets = new Set(holders.flatMap((holder) => holder?.secrets ?? []));
  const names = new Set([...holders.flatMap((holder) => Object.keys(holder?.variables ?? {})), ...secrets]);
  for (const { name } of added) names.delete(name);
  const stored = [...names].sort((a, b) => a.localeCompare(b)).map((name) => ({ name, isSecret: false }));
  return [...added, ...stored].map(({ name, isSecret }) => ({ name, isSecret: isSecret || secrets.has(name) }));
}

/** The workspace's variables and those of every environment, side by side. */
export function EnvironmentsTab(): ReactNode {
  const workspace = useWorkspace((state) => state.byId.get(workspaceId));
  const environments = useEnvironments();
  const { documents, failures } = useDocuments();
  const [filter, setFilter] = useState('');
  const [added, setAdded] = useState<Row[]>([]);
  const [limit, setLimit] = useState(pageRows);
  const [storedSecrets, setStoredSecrets] = useState<Record<string, string[] | undefined>>({});
  const onSecrets = useCallback(
    (id: string, names: string[]) => setStoredSecrets((all) => ({ ...all, [id]: names })),
    [],
  );
  const body = useRef<HTMLTableSectionElement>(null);
  useEffect(() => {
    if (added.length === 0) return undefined;
    // The dialog that asked for the name gives the focus back as it closes, so this waits for that.
    const timer = setTimeout(() => body.current?.querySelector<HTMLElement>('.input')?.focus());
    return () => clearTimeout(timer);
  }, [added]);

  const columns = workspace ? [workspace, ...environments] : environments;
  const holders = columns.map(({ id }) => holderAt(id));
  const isLoading = columns.some(({ id, error }) => !documents[id] && !failures[id] && !error);
  const rows = rowsOf(holders, added);
  const matching = rows.filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));

  const addRow = async (isSecret: boolean): Promise<void> => {
    const written = await askText({
      title: isSecret ? 'New secret' : 'New variable',
      label: 'Name',
      hint: 'It is saved when you give it a value in one of the columns.',
      submit: 'Add',
    });
    if (!written) return;
    const name = checkedVariableName(written);
    if (rows.some((row) => row.name === name))
      throw new LatherError('invalid-value', `There is already a variable named ${name}.`, 'Choose another name.');
    setFilter('');
    setAdded([{ name, isSecret }, ...added]);
  };

  const cellsOf = ({ name, isSecret }: Row): ReactNode =>
    columns.map((entry, index) =>
      holders[index] ? (
        <GridCell
          key={entry.id}
          id={entry.id}
          owner={columnName(entry)}
          name={name}
          value={valueIn(holders[index], name)}
          inherited={valueIn(holderAt(workspaceId), name)}
          isSecretRow={isSecret}
          hasStoredSecret={storedSecrets[entry.id]?.includes(name) ?? false}
        />
      ) : (
        <td key={entry.id} />
      ),
    );

  return (
    <>
      <div className="toolbar line">
        <h2>Environments</h2>
        <Input
          className="grow"
          label="Filter the variables by name"
          placeholder="Filter by name"
          value={filter}
          onChange={setFilter}
        />
        <Button onClick={() => addRow(false)}>Add variable</Button>
        <Button onClick={() => addRow(true)}>Add secret</Button>
        <Button onClick={askForEnvironment}>Add environment</Button>
      </div>
      {columns.map((entry) => (
        <ColumnTrouble key={entry.id} entry={entry} />
      ))}
      <div className="environments">
        <table aria-label="Variables by environment" style={{ minWidth: 140 + 160 * columns.length }}>
          <thead>
            <tr>
              <th scope="col">Variable</th>
              {columns.map((entry) => (
                <ColumnHead key={entry.id} entry={entry} onSecrets={onSecrets} />
              ))}
            </tr>
          </thead>
          <tbody ref={body}>
            {matching.slice(0, limit).map((row) => (
              <tr key={row.name}>
                <th scope="row">
                  <span className="line">
                    <code className="cut" title={row.name}>
                      {row.name}
                    </code>
                    {row.isSecret && <Lock className="dim" role="img" aria-label="secret" />}
                  </span>
                </th>
                {cellsOf(row)}
              </tr>
            ))}
          </tbody>
        </table>
        <div className="environments-foot stack">
          {isLoading && <Busy />}
          {!isLoading && rows.length === 0 && (
            <Empty title="There are no variables yet">
              Add one, such as host, and give it a value for each environment.
            </Empty>
          )}
          {rows.length > 0 && matching.length === 0 && <p role="status">No variable has that in its name.</p>}
          {matching.length > limit && (
            <p className="line">
              <span>
                The first {limit} of {plural(matching.length, 'variable')} are shown.
              </span>
              <Button onClick={() => setLimit(limit + pageRows)}>Show more</Button>
            </p>
          )}
          {rows.length > 0 && (
            <p className="dim">
              An environment inherits the workspace’s value unless it has its own. Empty text is a value too. To take a
              value away, use the menu of its cell (Shift+F10).
            </p>
          )}
          {rows.some(({ isSecret }) => isSecret) && <SecretStorageNote owner={workspaceId} />}
        </div>
      </div>
    </>
  );
}

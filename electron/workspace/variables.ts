import type { VariableInfo } from '#shared/contract/variables';
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { plural } from '#shared/text';
import { directoryOf, foldersAbove, kindOf, workspaceId } from '#shared/workspace/ids';
import type { DataSource } from '#shared/workspace/step';
import type { Variable, Variables } from '../settings/expand';
import { secretVariableName } from '../secrets/names';
import type { CapturedValue } from './captured-values';
import { locateInWorkspace, mayExist } from './outside-files';
import { stampOf } from './scan';
import type { Secret } from './secret-store';
import type { Table } from './tables/read-table';
import type { Workspace } from './workspace';

export type WorkspaceVariable = Variable & Pick<VariableInfo, 'source' | 'origin'> & Pick<CapturedValue, 'contains'>;

export interface VariableSources {
  /** The id of the environment's file. */
  environment?: string;
  secrets: readonly Secret[];
  captured: readonly CapturedValue[];
  /** A request or a folder, for the variables of its folders and of one row of each table, which by default is the first. */
  within?: { id: string; dataFolder: string; rows?: Readonly<Record<string, number>> };
}

/** The variables with these values over them. A name that is a secret stays one, whatever gives its value. */
export function overlay(
  variables: Variables,
  values: Iterable<readonly [string, string]>,
  kind: Pick<Variable, 'template'> = {},
): Map<string, Variable> {
  const layered = new Map(variables);
  for (const [name, value] of values) layered.set(name, { ...kind, value, secret: variables.get(name)?.secret });
  return layered;
}

/** What stands for a variable whose capture found nothing. It hides any other value of that name. */
export function withoutValue(request: string): Variable {
  return { hint: `It is captured from ${request}, which did not give it the last time. Send that request again.` };
}

export function rowVariables({ columns, rows }: Table, index: number): [string, string][] {
  return columns.flatMap((name, column): [string, string][] => {
    const value = rows[index]?.[column];
    return value === undefined ? [] : [[name, value]];
  });
}

/** Latest last. There are several, because folders with tables can lie in each other. */
const recentTables = new Map<string, Table>();
const mostRecentTables = 3;

/** A table that cannot be read stops the send: without its row, a variable would quietly take another value. */
export async function tableOf({ root, allowed }: Workspace, dataFolder: string, data: DataSource): Promise<Table> {
  const path = await locateInWorkspace(root, dataFolder, data.file, 'sent', allowed);
  const key = JSON.stringify([path, await stampOf(path), data]);
  const { readTable } = await import('./tables/read-table');
  const table = recentTables.get(key) ?? (await readTable(path, data, defaultLimits));
  recentTables.set(key, table);
  for (const oldest of recentTables.keys()) if (recentTables.size > mostRecentTables) recentTables.delete(oldest);
  return table;
}

function cellsOfRow(table: Table, row: number, { file }: DataSource): [string, string][] {
  if (row <= table.rows.length) return rowVariables(table, row - 1);
  const message = `Row ${row} is chosen, but ${file} has only ${plural(table.rows.length, 'row')}.`;
  throw new LatherError('not-found', message, 'Choose another row at the top of the request.');
}

/** From the lowest rank up: the workspace's, the environment's, the folders', their tables', and captured values. */
export async function variablesOf(
  workspace: Workspace,
  { environment, secrets, captured, within }: VariableSources,
): Promise<Map<string, WorkspaceVariable>> {
  const variables = new Map<string, WorkspaceVariable>();
  for (const [source, owner] of [
    ['workspace', workspaceId],
    ['environment', environment],
  ] as const) {
    if (owner === undefined) continue;
    const { content } = await workspace.read(source, owner);
    for (const [name, value] of Object.entries(content.variables ?? {}))
      variables.set(name, { source, value, template: true });
    for (const name of content.secrets ?? []) {
      const value =
        secrets.find((each) => each.owner === owner && each.name === name)?.value ??
        process.env[secretVariableName(name)];
      variables.set(name, {
        source,
        value,
        secret: true,
        hint: `It is a secret of ${content.name}. Enter it in its password field or under Variables, or set ${secretVariableName(name)}.`,
      });
    }
  }
  const { id = '', dataFolder = '', rows = {} } = within ?? {};
  const cells: [string, string][] = [];
  for (const folder of [...foldersAbove(id), ...(kindOf(id) === 'folder' ? [id] : [])]) {
    if (!mayExist(workspace.pathOf(directoryOf(folder)))) continue;
    const { variables: own = {}, data } = (await workspace.read('folder', folder)).content;
    for (const [name, value] of Object.entries(own))
      variables.set(name, { source: 'folder', value, template: true, secret: variables.get(name)?.secret });
    if (data) cells.push(...cellsOfRow(await tableOf(workspace, dataFolder, data), rows[folder] ?? 1, data));
  }
  for (const [name, value] of cells)
    variables.set(name, { source: 'table', value, secret: variables.get(name)?.secret });
  for (const { name, value, request, time, missed, contains } of captured) {
    variables.set(name, {
      source: 'captured',
      ...(missed ? withoutValue(request) : { value }),
      secret: variables.get(name)?.secret,
      contains,
      origin: { name: request, time },
    });
  }
  return variables;
}

import { create } from 'zustand';
import type { VariableInfo } from '#shared/contract/variables';
import { builtInVariables, isBuiltInVariable } from '#shared/templates';
import { shorten } from '#shared/text';
import { call } from './connection';
import { useTabs } from './tabs';
import { touch, useWorkspace } from './workspace';

type VariableMap = ReadonlyMap<string, VariableInfo>;

/** The variables in force in the active tab, and the id of the chosen environment's file. */
export const useVariables = create<{ environment?: string; variables: VariableMap }>(() => ({ variables: new Map() }));

/** The variables in force. The id of a request or a folder adds those of its folders and their tables. */
export async function variablesAt(id: string | undefined): Promise<VariableMap> {
  // These errors can be ignored: a broken file or table is reported in its own tab, and when a request is sent.
  const listed = await call('variables.list', { id })
    .catch(() => call('variables.list', {}))
    .catch(() => []);
  return new Map(listed.map((variable) => [variable.name, variable]));
}

let refreshes = 0;

export async function refreshVariables(): Promise<void> {
  const { environment } = useVariables.getState();
  if (environment && !useWorkspace.getState().byId.has(environment)) {
    await chooseEnvironment(undefined);
    return;
  }
  const { tabs, active } = useTabs.getState();
  const id = tabs.find((tab) => tab.id === active)?.beside ?? active ?? '';
  const kind = useWorkspace.getState().byId.get(id)?.kind;
  refreshes++;
  const thisRefresh = refreshes;
  const variables = await variablesAt(kind === 'request' || kind === 'folder' ? id : undefined);
  // A large table is slow to read, so a later refresh for another tab may have started meanwhile.
  if (thisRefresh === refreshes) useVariables.setState({ variables });
}

export async function chooseEnvironment(environment: string | undefined): Promise<void> {
  await call('variables.choose', { environment });
  useVariables.setState({ environment });
  await refreshVariables();
}

/** Chooses the row that single requests are sent on, by the id of each folder that has a table. */
export async function chooseRows(rows: Record<string, number>): Promise<void> {
  await call('variables.chooseRows', { rows });
  touch();
  await refreshVariables();
}

export function isKnownVariable(variables: VariableMap, name: string): boolean {
  return isBuiltInVariable(name) || variables.get(name)?.missing === false;
}

function shownValue({ secret, missing, value = '' }: VariableInfo): string {
  if (missing) return 'no value yet';
  if (secret) return '••••••';
  return value === '' ? '(empty)' : value;
}

function describeOrigin({ origin, secret, source }: VariableInfo): string {
  if (origin) return `captured from ${origin.name}`;
  return secret ? `a secret of the ${source}` : `from the ${source}`;
}

export function describeVariable(name: string): string {
  const variable = useVariables.getState().variables.get(name);
  if (!variable)
    return builtInVariables.find((each) => each.name === name.split(/\s/)[0])?.description ?? `${name} is not defined.`;
  return `${name} = ${shorten(shownValue(variable), 300)}\n${describeOrigin(variable)}`;
}

export function variableSuggestions(): { name: string; detail: string }[] {
  const own = Array.from(useVariables.getState().variables.values(), (variable) => ({
    name: variable.name,
    detail: shorten(shownValue(variable), 40),
  }));
  return [...own, ...builtInVariables.map(({ usage, description }) => ({ name: usage, detail: description }))];
}

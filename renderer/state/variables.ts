import { create } from 'zustand';
import type { VariableInfo } from '#shared/contract/variables';
import { builtInVariables, isBuiltInVariable } from '#shared/templates';
import { shorten } from '#shared/text';
import { call } from './connection';
import { useTabs } from './tabs';
import { useWorkspace } from './workspace';

type VariableMap = ReadonlyMap<string, VariableInfo>;

/** The variables in force in the active tab, and the id of the chosen environment's file. */
export const useVariables = create<{ environment?: string; variables: VariableMap }>(() => ({ variables: new Map() }));

/** With the id of a request or a folder, also those of its folders and their tables. */
export async function variablesAt(id: string | undefined): Promise<VariableMap> {
  // A broken file or table shows in its own tab, and when a request is sent.
  const listed = await call('variables.list', { id })
    .catch(() => call('variables.list', {}))
    .catch(() => []);
  return new Map(listed.map((variable) => [variable.name, variable]));
}

let refreshes = 0;

export async function refreshVariables(): Promise<void> {
  const { environment } = useVariables.getState();
  if (environment && !useWorkspace.getState().byId.has(environment)) return chooseEnvironment(undefined);
  const { tabs, active } = useTabs.getState();
  const id = tabs.find((tab) => tab.id === active)?.beside ?? active ?? '';
  const kind = useWorkspace.getState().byId.get(id)?.kind;
  const refresh = ++refreshes;
  const variables = await variablesAt(kind === 'request' || kind === 'folder' ? id : undefined);
  // A large table may answer after the tab that came next.
  return refresh === refreshes ? useVariables.setState({ variables }) : undefined;
}

export async function chooseEnvironment(environment: string | undefined): Promise<void> {
  await call('variables.choose', { environment });
  useVariables.setState({ environment });
  await refreshVariables();
}

export function isKnownVariable(variables: VariableMap, name: string): boolean {
  return isBuiltInVariable(name) || variables.get(name)?.missing === false;
}

const shownValue = ({ secret, missing, value = '' }: VariableInfo): string =>
  missing ? 'no value yet' : secret ? '••••••' : value === '' ? '(empty)' : value;

export function describeVariable(name: string): string {
  const variable = useVariables.getState().variables.get(name);
  if (!variable)
    return builtInVariables.find((each) => each.name === name.split(/\s/)[0])?.description ?? `${name} is not defined.`;
  const origin = variable.origin
    ? `captured from ${variable.origin.name}`
    : `${variable.secret ? 'a secret of' : 'from'} the ${variable.source}`;
  return `${name} = ${shorten(shownValue(variable), 300)}\n${origin}`;
}

export function variableSuggestions(): { name: string; detail: string }[] {
  const own = Array.from(useVariables.getState().variables.values(), (variable) => ({
    name: variable.name,
    detail: shorten(shownValue(variable), 40),
  }));
  return [...own, ...builtInVariables.map(({ usage, description }) => ({ name: usage, detail: description }))];
}

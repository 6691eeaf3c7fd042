// Each of SoapUI's properties is one of the run's variables, so what a script sets is what later requests send.
import { remember } from '#shared/collections';
import { placeholdersIn } from '#shared/templates';
import { foldersAbove } from '#shared/workspace/ids';
import { soundsSecret } from '../secrets/names';
import type { Variables } from '../settings/expand';
import { enclosing, type Item } from './project';
import { parameterUse, requirePlaceFor } from './request-parts';
import { fileOf, isRequestProperty, requestProperties, requestProperty, setRequestProperty } from './requests';
import type { Stage } from './stage';

interface Property {
  name: string;
  variable: string;
  /** The project uses it but does not have it, until a script sets it. */
  isUndeclared?: boolean;
}

export function listedIn({ session }: Pick<Stage, 'session'>, { key, properties = {} }: Item): Property[] {
  const listed = (group: Record<string, string> = {}, isUndeclared: boolean): Property[] =>
    Object.entries(group).map(([name, text]) => ({
      name,
      variable: placeholdersIn(text)[0]?.name ?? text,
      isUndeclared,
    }));
  return [
    ...listed(properties.properties, false),
    ...listed(properties.undeclared, true),
    ...(session.added.get(key)?.values() ?? []),
  ];
}

/** The run's variables, and under them those of the holder's own folders, which may not be the script's. */
export function variablesFor(stage: Stage, item: Item): Variables {
  const id = item.id ?? item.parent?.id ?? '';
  const current = stage.variables();
  const others = [...foldersAbove(id), id]
    .flatMap((each) => Object.entries(stage.project.folders.get(each)?.variables ?? {}))
    .filter(([name]) => !current.has(name));
  return others.length === 0
    ? current
    : new Map([...current, ...others.map(([name, value]) => [name, { value, template: true }] as const)]);
}

/** Names ignore case, as in SoapUI. */
function find(stage: Stage, item: Item, name: string, variables: Variables): Property | undefined {
  const isNamed = (each: string): boolean => each.toLowerCase() === name.toLowerCase();
  const listed = listedIn(stage, item).find((each) => isNamed(each.name));
  if (listed || item.properties || item.role === 'step') return listed;
  const variable = variables.has(name) ? name : [...variables.keys()].find(isNamed);
  return variable === undefined ? undefined : { name, variable };
}

function isThere({ session: { written } }: Stage, { variable, isUndeclared }: Property, variables: Variables): boolean {
  if (variables.get(variable)?.value) return true;
  return written.has(variable) ? written.get(variable) !== undefined : !isUndeclared;
}

export function propertyNames(stage: Stage, item: Item): string[] {
  const variables = variablesFor(stage, item);
  const areVariables = !item.properties && item.role !== 'step';
  const all = areVariables ? Array.from(variables.keys(), (name) => ({ name, variable: name })) : listedIn(stage, item);
  const names = all.filter((each) => isThere(stage, each, variables)).map(({ name }) => name);
  return [...requestProperties.filter((name) => isRequestProperty(item, name)), ...names];
}

export interface PropertyValue {
  text: string;
  /** A script wrote it, so SoapUI's expansions in it are still to be expanded. */
  hasExpansions?: boolean;
}

/** As in SoapUI, a parameter hides a request's own property of the same name, such as `Username`. */
const isOfRequest = (item: Item, name: string): boolean => isRequestProperty(item, name) && !parameterUse(item, name);

/** Undefined if there is no such property, or it has no value. */
export async function propertyValue(
  stage: Stage,
  item: Item,
  name: string,
  isField = isOfRequest(item, name),
): Promise<PropertyValue | undefined> {
  const variables = variablesFor(stage, item);
  if (isField) {
    const { text, isWritten } = await requestProperty(stage, item, name);
    if (text === undefined || !isWritten) return text === undefined ? undefined : { text };
    // A script that edits an envelope and writes it back must not freeze the values in it.
    const isTemplate = name.toLowerCase() === 'request';
    if (isTemplate) for (const each of placeholdersIn(text)) stage.session.envelopesRead.add(each.name);
    return { text: isTemplate ? text : await stage.fill(text, variables), hasExpansions: true };
  }
  if (item.type === 'groovy' && name.toLowerCase() === 'script')
    return { text: (await fileOf(stage, item)).script ?? '' };
  const result = name.toLowerCase() === 'result' ? stage.session.results.get(item.key) : undefined;
  if (result !== undefined) return { text: result };
  const property = find(stage, item, name, variables);
  if (!property || !isThere(stage, property, variables)) return undefined;
  const { value, template } = variables.get(property.variable) ?? {};
  const written = stage.session.written.get(property.variable);
  if (value === '' && written === null) return undefined;
  if (value !== undefined && !template) return { text: value, hasExpansions: value === written };
  return { text: await stage.fill(`{{{${property.variable}}}}`, variables) };
}

/** A new property's variable is named as an import would name it. */
function newVariable(stage: Stage, item: Item, name: string, variables: Variables): string {
  if (!item.properties && item.role !== 'step') return name;
  const prefix = item.role === 'project' ? '' : `${item.role === 'global' ? 'Global' : item.name}.`;
  const stem = (prefix + name).replace(/[^\p{L}\p{N}_.-]+/gu, '_');
  const isTaken = (each: string): boolean =>
    variables.has(each) ||
    [...stage.project.folders.values()].some((folder) => Object.hasOwn(folder.variables ?? {}, each));
  let variable = stem;
  for (let count = 2; isTaken(variable); count++) variable = `${stem}_${count}`;
  return variable;
}

/** Null leaves the property with no value, and undefined removes it. */
export function setProperty(stage: Stage, item: Item, name: string, value: string | null | undefined): void {
  const { session } = stage;
  if (isOfRequest(item, name)) {
    setRequestProperty(stage, item, name, value ?? '');
    return;
  }
  requirePlaceFor(item, name, value);
  const variables = variablesFor(stage, item);
  let property = find(stage, item, name, variables);
  if (!property && value === undefined) return;
  if (!property) {
    property = { name, variable: newVariable(stage, item, name, variables) };
    remember(session.added, item.key, () => new Map()).set(name.toLowerCase(), property);
  }
  if (value && (soundsSecret(name) || variables.get(property.variable)?.secret)) session.secrets.add(value);
  session.written.set(property.variable, value);
  stage.setVariable(property.variable, value ?? '');
}

/** The holder that `#Project#`, `#TestCase#` and the like stand for here. */
export function holderOfScope({ project, step }: Stage, scope: string): Item | undefined {
  if (scope === '' || scope === 'global') return project.outside('global', step);
  if (scope === 'system' || scope === 'env') return project.outside(scope, step);
  const roles = new Map<string, Item['role']>([
    ['project', 'project'],
    ['testsuite', 'suite'],
    ['testcase', 'case'],
    ['mockservice', 'mock'],
  ]);
  const role = roles.get(scope);
  return role && enclosing(step, role);
}

export function stepNamed({ project, step }: Stage, name: string): Item | undefined {
  const testCase = enclosing(step, 'case');
  return testCase && project.children(testCase).find((each) => each.name === name);
}

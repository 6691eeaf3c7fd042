import { getOwn, isRecord } from '#shared/collections';
import { placeholdersIn } from '#shared/templates';
import type { WorkspaceFile } from '#shared/workspace/files';
import type { Imported, ImportedVariables } from './imported';

/**
 * Gives another name to each of an import's variables that the workspace has with another value. Keeping the name
 * would send the new requests to the old server, or the old password to the new one.
 */
export function withRenamedVariables(imported: Imported, { variables = {}, secrets = [] }: WorkspaceFile): Imported {
  const isPresent = (name: string): boolean => Object.hasOwn(variables, name) || secrets.includes(name);
  const names = new Map<string, string>();
  const clashing = [
    ...[...imported.variables].filter(([name, value]) => isPresent(name) && getOwn(variables, name) !== value),
    ...[...imported.secrets].filter(([name, value]) => isPresent(name) && value !== undefined),
  ];
  const isTaken = (name: string): boolean =>
    isPresent(name) || imported.variables.has(name) || imported.secrets.has(name);
  for (const [name] of clashing) {
    let count = 2;
    while (isTaken(`${name}_${count}`)) count++;
    names.set(name, `${name}_${count}`);
  }
  if (names.size === 0) return imported;

  const renamed = (name: string): string => names.get(name) ?? name;
  const inText = (text: string): string =>
    placeholdersIn(text).reduceRight(
      (result, { name, start, end }) =>
        result.slice(0, start) + text.slice(start, end).replace(name, () => renamed(name)) + result.slice(end),
      text,
    );
  const inScript = (text: string): string =>
    text.replace(/(variables\.[gs]et\(\s*["'])([^"']+)/g, (_whole, call: string, name: string) => call + renamed(name));
  const revive = (key: string, value: unknown): unknown => {
    if (key === 'variables' && isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([name, each]) => [renamed(name), each]));
    if (typeof value !== 'string') return value;
    if (key === 'variable') return renamed(value);
    return key === 'script' ? inScript(value) : inText(value);
  };
  const inFile = <File>(file: File): File => JSON.parse(JSON.stringify(file), revive);
  const inHolder = (holder: ImportedVariables): ImportedVariables => ({
    variables: new Map(Array.from(holder.variables, ([name, value]) => [renamed(name), inText(value)])),
    secrets: new Map(Array.from(holder.secrets, ([name, value]) => [renamed(name), value])),
  });
  return {
    ...imported,
    ...inHolder(imported),
    services: new Map(
      Array.from(imported.services, ([key, service]) => [key, { ...service, file: inFile(service.file) }]),
    ),
    collections: inFile(imported.collections),
    environments: imported.environments.map((each) => ({ ...each, ...inHolder(each) })),
    mocks: inFile(imported.mocks),
    notes: [
      ...imported.notes,
      ...Array.from(names, ([name, now]) => `The workspace already has the variable ${name}, so this one is ${now}.`),
    ],
  };
}

// A workspace can ask for any LATHER_SECRET_ variable, also one that was set for another workspace.
import { join } from 'node:path';
import * as z from 'zod';
import type { AskedSecret } from '#shared/contract/variables';
import { workspaceId } from '#shared/workspace/ids';
import { secretVariableName } from '../secrets/names';
import { changeData, readData } from './data-folder';
import type { Secret } from './secret-store';
import type { Workspace } from './workspace';

const allowedSchema = z.array(z.string());
const fileIn = (dataFolder: string): string => join(dataFolder, 'approved-secrets.json');

/** The file that declares each secret, by its name. The environment's outranks the workspace's. */
export async function declaredSecrets(
  workspace: Workspace,
  environment: string | undefined,
): Promise<Map<string, string>> {
  const shared = (await workspace.read('workspace', workspaceId)).content.secrets ?? [];
  const owners = new Map(shared.map((name): [string, string] => [name, workspaceId]));
  if (environment === undefined) return owners;
  for (const name of (await workspace.read('environment', environment)).content.secrets ?? [])
    owners.set(name, environment);
  return owners;
}

export async function askedSecrets(
  owners: ReadonlyMap<string, string>,
  entered: readonly Secret[],
  dataFolder: string,
): Promise<AskedSecret[]> {
  const allowed = (await readData(fileIn(dataFolder), allowedSchema)) ?? [];
  return Array.from(owners, ([name, owner]): AskedSecret => {
    const variable = secretVariableName(name);
    const isEntered = entered.some((each) => each.owner === owner && each.name === name);
    const otherwise = process.env[variable] === undefined ? 'nowhere' : 'process';
    const from = isEntered ? 'entered' : otherwise;
    return { name, variable, from, needsConsent: from === 'process' && !allowed.includes(variable) };
  });
}

export function allowSecrets(dataFolder: string, variables: readonly string[]): Promise<void> {
  return changeData(fileIn(dataFolder), allowedSchema, (allowed = []) => [...new Set([...allowed, ...variables])]);
}

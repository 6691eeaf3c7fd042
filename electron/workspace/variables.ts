import type { VariableInfo } from '#shared/contract/variables';
import { workspaceId } from '#shared/workspace/ids';
import type { Variable } from '../exchange/expand';
import { secretVariableName } from '../exchange/secrets';
import type { CapturedValue } from './captured-values';
import type { Secret } from './secret-store';
import type { Workspace } from './workspace';

export type WorkspaceVariable = Variable & Pick<VariableInfo, 'source' | 'origin'>;

export interface VariableSources {
  /** The id of the environment's file. */
  environment?: string;
  secrets: readonly Secret[];
  captured: readonly CapturedValue[];
}

/** A captured value outranks the environment's, which outranks the workspace's. */
export async function variablesOf(
  workspace: Workspace,
  { environment, secrets, captured }: VariableSources,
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
        hint: `It is a secret of ${content.name}. Enter it under Environments, or set ${secretVariableName(name)}.`,
      });
    }
  }
  for (const { name, value, request, time } of captured) {
    variables.set(name, {
      source: 'captured',
      value,
      secret: variables.get(name)?.secret,
      origin: { name: request, time },
    });
  }
  return variables;
}

// A value that only a run works out is a secret if the project uses it as a password, wherever else it turns up.
import { enclosing } from './project';
import type { Stage } from './stage';

const credentialsOf = ({ project, step }: Stage): string[] =>
  project.originOf(enclosing(step, 'project'))?.credentials ?? [];

/** Names ignore case, as in SoapUI. */
export function noteIfCredential(stage: Stage, expansion: string, value: string): string {
  if (value && credentialsOf(stage).some((each) => each.toLowerCase() === expansion.toLowerCase()))
    stage.session.secrets.add(value);
  return value;
}

/** A script may print such a value before a request has used it, and without expanding it. */
export async function noteCredentials(stage: Stage): Promise<void> {
  for (const expansion of credentialsOf(stage)) {
    const [, scope, name] = /^\$\{(#env#)?([^#={}]+)\}$/i.exec(expansion) ?? [];
    if (name === undefined) continue;
    const value = scope ? process.env[name] : await stage.askJvm('variable', name);
    if (value) stage.session.secrets.add(value);
  }
}

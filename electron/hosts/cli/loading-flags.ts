import { defaultLimits, type Limits } from '#shared/limits';
import type { Scope } from '#shared/workspace/scope';
import type { Surroundings } from '../../settings/surroundings';
import { transportOptionsOf, userHeadersOf } from '../../settings/connection-settings';
import { openDefinition } from '../../sources/open-definition';
import { problemsOf } from '../../soap/wsdl/definition';
import type { Definition } from '../../soap/wsdl/model';
import { connectionScope, type ConnectionFlags } from './connection-flags';
import { namedLimits } from './limit-flags';
import { describeFinding, showProgress, warn } from './output';
import { splitPair } from './split-pair';
import { variablesFrom } from './variable-flags';

export interface LoadingFlags extends ConnectionFlags {
  var?: string[];
  json?: boolean;
  timeout?: number;
  import?: string[];
  offline?: boolean;
  limit?: string[];
}

export const limitsFrom = (flags: LoadingFlags): Limits => ({ ...defaultLimits, ...namedLimits(flags) });

export function scopeFrom(flags: LoadingFlags): Scope {
  const scope = connectionScope(flags);
  return { ...scope, settings: { ...scope.settings, timeout: flags.timeout, limits: { ...limitsFrom(flags) } } };
}

export async function loadWsdl(address: string, flags: LoadingFlags): Promise<Definition> {
  const scope = scopeFrom(flags);
  const surroundings: Surroundings = {
    levels: [{ layer: 'request', name: 'flags', scope }],
    variables: variablesFrom(flags.var, JSON.stringify(scope)),
  };
  const definition = await openDefinition(address, {
    ...(await transportOptionsOf(surroundings)),
    headers: userHeadersOf(surroundings),
    offline: flags.offline,
    substitutes: Object.fromEntries(
      (flags.import ?? []).map((pair) => splitPair(pair, '--import', 'http://host/types.xsd=types.xsd', 'last')),
    ),
    onDocument: (document) => showProgress(`Reading ${document}`),
  });
  showProgress('');
  return definition;
}

/** For a command that writes messages from a contract, and does not list the contract's problems. */
export function warnOfMiscasedImports(definition: Definition): void {
  for (const finding of problemsOf(definition)) if (finding.rule === 'import-case') warn(describeFinding(finding));
}

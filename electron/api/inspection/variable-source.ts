import type { VariableSource } from '#shared/contract/exchanges';
import { placeholdersIn } from '#shared/templates';
import type { RequestFile } from '#shared/workspace/files';
import { directoryOf, kindOf } from '#shared/workspace/ids';
import { headerOfPath } from '../../exchange/soap-headers';
import { capturesOf } from '../../settings/levels';
import type { MessageLayout } from '../../soap/wsdl/model';
import { listWorkspace } from '../../workspace/listing';
import type { Resolved } from '../../workspace/resolve-target';
import type { Workspace } from '../../workspace/workspace';

/** Gives a measure of how surely a request sets the variable that `asker` lacks. Zero means that it does not. */
function certaintyFor(variable: string, asker: Resolved): (request: RequestFile) => number {
  const inherited = capturesOf(asker.levels).find(
    ({ value, level }) => value.variable === variable && level.layer !== 'request',
  )?.value;
  const header = inherited?.from === 'headers' ? headerOfPath(inherited.path) : undefined;
  const hasHeader = (layout: MessageLayout | undefined): boolean =>
    layout?.headers.some(({ element }) => element.name.local === header) ?? false;
  const goWithoutIt = asker.levels
    .flatMap(({ scope }) => scope.soapHeaders ?? [])
    .filter(({ xml }) => placeholdersIn(xml).some(({ name }) => name === variable))
    .flatMap(({ except = [] }) => except);

  return (request) => {
    if (request.captures?.some((capture) => capture.variable === variable)) return 3;
    if (!inherited || request.service !== asker.request?.service) return 0;
    // Every request inherits the capture, so the one that starts the session has to be told by its operation.
    const operation = asker.binding?.operations.find(({ id }) => id === request.operation);
    const messages = operation?.messages();
    if (hasHeader(messages?.output) && !hasHeader(messages?.input)) return 2;
    return operation && goWithoutIt.includes(operation.name) ? 1 : 0;
  };
}

/** The saved request that is most likely to set a variable. Those in the asker's own folder come first. */
export async function findVariableSource(
  workspace: Workspace,
  variable: string,
  askerId: string | undefined,
  asker: Resolved,
): Promise<VariableSource | undefined> {
  const certaintyOf = certaintyFor(variable, asker);
  const requests = (await listWorkspace(workspace)).ids.filter((id) => kindOf(id) === 'request' && id !== askerId);
  const isNear = (id: string): boolean => directoryOf(id) === directoryOf(askerId ?? '');
  for (const ids of [requests.filter(isNear), requests.filter((id) => !isNear(id))]) {
    let best: { source: VariableSource; rank: number } | undefined;
    for (const id of ids) {
      // A file that cannot be read cannot be sent either, and the sidebar already marks it.
      const request = (await workspace.read('request', id).catch(() => undefined))?.content;
      const certainty = request ? certaintyOf(request) : 0;
      if (!request || certainty === 0) continue;
      // A test of a wrong password calls the same operation, but gives no session.
      const expectsFault = request.checks?.some(({ type }) => type === 'fault');
      const rank = (expectsFault ? 0 : 10) + certainty * 2 + (request.step?.phase === 'setup' ? 1 : 0);
      if (!best || rank > best.rank) best = { source: { id, name: request.name }, rank };
    }
    if (best) return best.source;
  }
  return undefined;
}

import { plural } from '#shared/text';
import { diffDefinitions } from '../../soap/wsdl/diff';
import { displayAddress } from '../../soap/wsdl/documents';
import { soapBindings } from '../../soap/wsdl/find-operation';
import { loadWsdl, type LoadingFlags } from './loading-flags';
import { exitCodes, print, printJson, warn } from './output';

export async function run([oldWsdl = '', newWsdl = '']: string[], flags: LoadingFlags): Promise<number> {
  const before = await loadWsdl(oldWsdl, flags);
  const after = await loadWsdl(newWsdl, flags);
  soapBindings(before);
  for (const { address } of [...before.missingImports, ...after.missingImports]) {
    warn(`${displayAddress(address)} could not be loaded, so what it defines is not compared.`);
  }
  const changes = diffDefinitions(before, after);
  const breaking = changes.filter((change) => change.breaking).length;
  if (flags.json) printJson({ changes });
  else {
    const lines = changes.map(
      (change) =>
        `${change.breaking ? 'BREAKING' : 'safe    '}  ${change.operation ? `${change.operation}: ` : ''}${change.message}`,
    );
    print([
      ...lines,
      changes.length === 0 ? 'No changes.' : `${plural(changes.length, 'change')}, ${breaking} breaking.`,
    ]);
  }
  return breaking > 0 ? exitCodes.failed : exitCodes.success;
}

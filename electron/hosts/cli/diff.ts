import { plural } from '#shared/text';
import { diffDefinitions } from '../../soap/wsdl/diff';
import { displayAddress } from '../../soap/wsdl/documents';
import { soapBindings } from '../../soap/wsdl/find-operation';
import { reportMalformed } from '../../soap/xml/read-definition';
import { loadWsdl, type LoadingFlags } from './loading-flags';
import { describeFinding, exitCodes, print, printJson, warn } from './output';

export async function run([oldWsdl = '', newWsdl = '']: string[], flags: LoadingFlags): Promise<number> {
  const before = await loadWsdl(oldWsdl, flags);
  const after = await loadWsdl(newWsdl, flags);
  // This call throws if the old WSDL has no SOAP binding.
  soapBindings(before);
  for (const { address } of [...before.missingImports, ...after.missingImports]) {
    warn(`${displayAddress(address)} could not be loaded, so what it defines is not compared.`);
  }
  // Loading skips malformed XML. The skipped parts could look like a change or hide one, so they are reported.
  const problems = [...before.documents, ...after.documents].flatMap(({ source }) => {
    reportMalformed(source);
    return source.findings.filter(({ rule }) => rule === 'not-well-formed');
  });
  for (const problem of problems) warn(`${describeFinding(problem)} Only what could be read is compared.`);
  const changes = diffDefinitions(before, after);
  const breaking = changes.filter((change) => change.breaking).length;
  if (flags.json) printJson(problems.length > 0 ? { changes, problems } : { changes });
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

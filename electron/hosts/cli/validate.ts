import { LatherError } from '#shared/errors';
import { readSavedMessage } from '../../sources/saved-message';
import { MappingRegistry } from '../../soap/mapping/registry';
import { unpack } from '../../soap/mime/unpack';
import { validateMessage } from '../../soap/validation/validate-message';
import { findOperation, selectBindings } from '../../soap/wsdl/find-operation';
import { readInput } from './input';
import { limitsFrom, loadWsdl, type LoadingFlags } from './loading-flags';
import { describeFinding, exitCodes, print, printJson } from './output';

export async function run(
  [file = '']: string[],
  flags: LoadingFlags & { wsdl: string; operation?: string; binding?: string },
): Promise<number> {
  const limits = limitsFrom(flags);
  const {
    body,
    contentType,
    direction,
    findings: fileFindings = [],
  } = await readSavedMessage(await readInput(file, limits), limits);
  const definition = await loadWsdl(flags.wsdl, flags);
  const id = flags.operation && findOperation(definition, flags.operation, flags.binding).operation.id;
  const operations = selectBindings(definition, flags.binding).flatMap((binding) =>
    binding.operations.filter((each) => !id || each.id === id),
  );

  const { text, findings } = unpack(body, contentType);
  const options = {
    registry: new MappingRegistry(definition.schemas),
    operations,
    direction,
    file,
    nestingLevels: limits.nestingLevels,
  };
  const { valid: isEnvelopeValid, problems: found, checkedBy, identified } = await validateMessage(text, options);
  const unreadable = found.find(({ rule }) => rule === 'not-soap');
  if (unreadable)
    throw new LatherError('not-soap', unreadable.message, 'A SOAP message is XML whose root element is Envelope.', {
      file,
    });

  const problems = [...[...fileFindings, ...findings].map((finding) => ({ ...finding, file })), ...found];
  // A whole envelope does not make up for parts that are cut short.
  const valid = isEnvelopeValid && !findings.some(({ rule }) => rule === 'truncated' || rule === 'malformed-dime');
  const subject = identified ? `${identified.direction} of ${identified.operation.name}` : 'message';
  if (flags.json) printJson({ valid, problems, operation: identified?.operation.name ?? null, checkedBy });
  else print([...problems.map(describeFinding), `${valid ? 'A valid' : 'Not a valid'} ${subject}.`]);
  return valid ? exitCodes.success : exitCodes.failed;
}

import { LatherError } from '#shared/errors';
import { registryOf } from '../../exchange/levels';
import { messageJson, readBody } from '../../exchange/read-body';
import { readSavedMessage } from '../../exchange/saved-message';
import { allOperations, findOperation } from '../../soap/wsdl/find-operation';
import { readInput } from './input';
import { limitsFrom, loadWsdl, type LoadingFlags } from './loading-flags';
import { mappingsFrom, type MappingFlags } from './mapping-flags';
import { printMessage } from './print-message';

export async function run(
  [file = '']: string[],
  flags: LoadingFlags & MappingFlags & { wsdl?: string; operation?: string },
): Promise<number> {
  const limits = limitsFrom(flags);
  const { body: bytes, contentType, direction } = await readSavedMessage(await readInput(file, limits), limits);
  const definition = flags.wsdl === undefined ? undefined : await loadWsdl(flags.wsdl, flags);
  const operations =
    definition &&
    (flags.operation ? [findOperation(definition, flags.operation).operation] : allOperations(definition));
  const mappings = await mappingsFrom(flags, definition, limits);

  const read = (operation: string | undefined): ReturnType<typeof readBody> => {
    const registry = registryOf(
      [{ layer: 'request', name: 'flags', scope: { mappings } }],
      definition?.schemas,
      operation,
    );
    return readBody(bytes, contentType, { registry, operations, direction, limits, onlyJson: true });
  };
  let body = read(flags.operation);
  // Which operation's mappings apply is known only once the message has been read.
  const found = body.message?.operationName ?? undefined;
  if (!flags.operation && found && mappings.some(({ operation }) => operation === found)) body = read(found);

  if (!body.message) {
    throw new LatherError(
      'not-soap',
      `This is ${body.description}, not a SOAP message.`,
      'A SOAP message is XML whose root element is Envelope.',
      { file },
    );
  }
  return printMessage(messageJson(body, limits), flags.json);
}

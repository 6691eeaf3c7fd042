import { LatherError } from '#shared/errors';
import { registryOf } from '../../settings/levels';
import { openSecured } from '../../exchange/open-secured';
import { messageJson, readBody } from '../../exchange/read-body';
import { readSavedMessage } from '../../sources/saved-message';
import { allOperations, findOperation } from '../../soap/wsdl/find-operation';
import { securityFrom, type SecurityFlags } from './connection-flags';
import { readInput } from './input';
import { limitsFrom, loadWsdl, scopeFrom, type LoadingFlags } from './loading-flags';
import { mappingsFrom, warnOfUnusedMaps, type MappingFlags } from './mapping-flags';
import { exitCodes } from './output';
import { printMessage } from './print-message';

export async function run(
  [file = '']: string[],
  flags: LoadingFlags &
    MappingFlags &
    SecurityFlags & { saveAttachments?: string; wsdl?: string; operation?: string; exact?: boolean },
): Promise<number> {
  const limits = limitsFrom(flags);
  const {
    body: bytes,
    contentType,
    direction,
    findings = [],
  } = await readSavedMessage(await readInput(file, limits), limits);
  const definition = flags.wsdl === undefined ? undefined : await loadWsdl(flags.wsdl, flags);
  const operations =
    definition &&
    (flags.operation ? [findOperation(definition, flags.operation).operation] : allOperations(definition));
  const mappings = await mappingsFrom(flags, definition, limits);

  const scope = scopeFrom(flags);
  const opened = await openSecured(bytes, contentType, {
    levels: [
      { layer: 'request', name: 'flags', scope: { settings: { ...scope.settings, security: securityFrom(flags) } } },
    ],
  });

  const read = async (operation: string | undefined): Promise<ReturnType<typeof readBody>> => {
    const registry = registryOf(
      [{ layer: 'request', name: 'flags', scope: { ...scope, mappings } }],
      definition?.schemas,
      operation,
    );
    await registry.loadSandbox();
    const plain = { onlyJson: !flags.exact, reportLosses: !flags.exact };
    return readBody(bytes, contentType, { registry, operations, direction, limits, opened, ...plain });
  };
  let body = await read(flags.operation);
  // Which operation's mappings apply is known only once the message has been read.
  const found = body.message?.operationName ?? undefined;
  if (!flags.operation && found && mappings.some(({ operation }) => operation === found)) body = await read(found);

  if (!body.message) {
    throw new LatherError(
      'not-soap',
      `This is ${body.description}, not a SOAP message.`,
      'A SOAP message is XML whose root element is Envelope.',
      { file },
    );
  }
  warnOfUnusedMaps(flags, [body.document.source.text]);
  const code = printMessage(
    messageJson({ ...body, findings: [...findings, ...body.findings] }, limits, flags.exact),
    flags.json,
  );
  if (flags.saveAttachments === undefined) return code;
  const { saveAttachments } = await import('./save-attachments');
  const isSaved = await saveAttachments(body.attachments, flags.saveAttachments);
  return isSaved ? code : exitCodes.usage;
}

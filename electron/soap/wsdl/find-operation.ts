import { describePlace, LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import { suggestion } from '../xml/suggestion';
import { sameName, type QName } from '../xml/names';
import { displayAddress } from './documents';
import type { Binding, Definition, MessageLayout, Operation, OperationMessages } from './model';

export type Direction = 'request' | 'response';

/** The SOAP bindings, or an error that says why there are none. */
export function soapBindings(definition: Definition): readonly Binding[] {
  if (definition.bindings.some((binding) => binding.operations.length > 0)) return definition.bindings;
  const [missing] = definition.missingImports;
  if (missing) {
    const { file, line, address, reason } = missing;
    const message = `The WSDL's operations may be in ${displayAddress(address)}, which could not be loaded. ${reason}`;
    throw new LatherError('missing-import', message, 'Point to a local copy of it.', { file, line });
  }
  const [document] = definition.documents;
  const malformed = document?.source.findings.find((finding) => finding.rule === 'not-well-formed');
  if (malformed) {
    const { file, line, column } = malformed;
    throw new LatherError('not-xml', malformed.message, 'The file may be cut short. Fetch or save it again.', {
      file,
      line,
      column,
    });
  }
  const others = definition.unsupportedBindings.map(({ name, reason }) => `${name}: ${reason}`).join(' ');
  const hint =
    others || 'It may be the abstract half of a contract. Ask for the WSDL that imports it and has a <binding>.';
  throw new LatherError('not-wsdl', 'The WSDL has no SOAP binding with operations.', hint, {
    file: document?.source.file,
    line: 1,
  });
}

/** A binding by its own name or by that of one of its ports; with no name, all of them. */
export function selectBindings(definition: Definition, name: string | undefined): readonly Binding[] {
  const bindings = soapBindings(definition);
  if (name === undefined) return bindings;
  const found =
    bindings.find((each) => each.name === name) ??
    bindings.find((each) => each.ports.some((port) => port.name === name));
  if (found) return [found];
  throw new LatherError(
    'not-found',
    `There is no SOAP binding named "${name}".`,
    `Choose ${listOf(bindings.map((each) => each.name))}.`,
  );
}

export function findOperation(
  definition: Definition,
  id: string,
  bindingName?: string,
): { binding: Binding; operation: Operation } {
  const bindings = selectBindings(definition, bindingName);
  for (const binding of bindings) {
    const operation = binding.operations.find((each) => each.id === id);
    if (operation) return { binding, operation };
  }
  const ids = [...new Set(bindings.flatMap((binding) => binding.operations.map((operation) => operation.id)))];
  throw new LatherError(
    'not-found',
    `There is no operation named "${id}".`,
    suggestion(id, ids) ?? `Choose ${listOf(ids)}.`,
  );
}

/** The operation's messages, for building one; an error if the contract does not say what they are. */
export function usableMessages(operation: Operation): OperationMessages {
  const messages = operation.messages();
  if (!messages.broken) return messages;
  const { message, file, line } = messages.broken;
  throw new LatherError(
    'broken-operation',
    message,
    `Correct ${describePlace({ file, line })}, or write the envelope by hand.`,
    { file, line },
  );
}

export function layoutOf(operation: Operation, direction: Direction): MessageLayout | undefined {
  return direction === 'request' ? operation.messages().input : operation.messages().output;
}

export interface Identified {
  operation: Operation;
  direction: Direction;
}

/** The messages that a Body could be, from the name of its first child: exact matches, or else those in another namespace. */
export function identifyMessages(
  operations: readonly Operation[],
  first: QName | undefined,
  version: SoapVersion,
): Identified[] {
  const ordered = [...operations].sort((a, b) => Number(b.soapVersion === version) - Number(a.soapVersion === version));
  const matching = (matches: (declared: QName | undefined) => boolean): Identified[] =>
    ordered.flatMap((operation) =>
      (['request', 'response'] as const).flatMap((direction) => {
        const layout = layoutOf(operation, direction);
        return layout && !operation.messages().broken && matches(layout.body[0]?.name)
          ? [{ operation, direction }]
          : [];
      }),
    );
  if (!first) return matching((declared) => declared === undefined);
  const exact = matching((declared) => declared !== undefined && sameName(declared, first));
  return exact.length > 0 ? exact : matching((declared) => declared?.local === first.local);
}

export function allOperations(definition: Definition): Operation[] {
  return definition.bindings.flatMap((binding) => binding.operations);
}

import type { MappingRegistry } from '../mapping/registry';
import { identifyMessages, layoutOf, type Direction, type Identified } from '../wsdl/find-operation';
import type { MessageLayout, Operation } from '../wsdl/model';
import { report, type XmlElement } from '../xml/element';
import { clark, localPart, namespaces, sameName } from '../xml/names';
import { fieldsIgnoringCase, fieldsOf, type Field, type Fields } from '../xsd/fields';
import { isOpen, structOf, type ElementDeclaration, type Type } from '../xsd/model';
import { decodeChildren } from './decode-struct';
import { Decoder, type DecoderHooks } from './decoder';
import type { Envelope } from './envelope';
import { expecting, nothingExpected } from './expectation';
import { faultElement, readFault, type Fault } from './fault';
import { encodingStyleOf, hasWcfReferences, isRpcResult, looksEncoded, serializationRoots } from './instance';
import { condenser } from './to-json';
import type { StructValue, Value } from './value';
import { Losses } from './losses';

export interface DecodeOptions extends Pick<DecoderHooks, 'partIds' | 'olderReading'> {
  registry: MappingRegistry;
  /** The operations that the message may belong to. If there is only one, the message is assumed to belong to it. */
  operations?: readonly Operation[];
  direction?: Direction;
  /** The values will only be turned into JSON, and need not be fit for browsing. */
  onlyJson?: boolean;
  /** Leaves out the user's script codecs, for values that will be written back. */
  wireValues?: boolean;
  /** Adds a finding wherever the plain JSON form holds less than the message. */
  reportLosses?: boolean;
}

export interface DecodedMessage {
  envelope: Envelope;
  operation?: Operation;
  direction?: Direction;
  /** The contract's name for the operation, or else the wrapper's. */
  operationName: string | null;
  encoded: boolean;
  /** The mappings that it was read with. */
  registry: MappingRegistry;
  values: StructValue;
  headers: StructValue;
  fault?: Fault & { detail?: Value };
}

export function decodeMessage(envelope: Envelope, options: DecodeOptions): DecodedMessage {
  const { root, body } = envelope;
  const fault = faultElement(body);
  const { operation, direction, guessed } = identify(envelope, options, fault !== undefined) ?? {};
  const layout = operation && direction && layoutOf(operation, direction);
  const encoded = operation
    ? operation.use === 'encoded' || layout?.encoded === true
    : body !== undefined && looksEncoded(body);
  // An item can be turned into JSON early only if it is complete. References and codecs are applied later.
  const hasReferences = encoded || hasWcfReferences(root);
  const condense = options.onlyJson && !hasReferences && !options.registry.hasScripts ? condenser() : undefined;
  const losses = options.reportLosses
    ? new Losses({ registry: options.registry.forStyle(encoded), encoded })
    : undefined;
  const { partIds, olderReading } = options;
  const hooks = { condense, observe: losses?.observe, partIds, olderReading };
  const decoder = new Decoder(root, options.registry, encoded, hooks);
  const roots = body && !fault ? serializationRoots(body, encoded) : [];
  if (guessed && operation && roots[0] && !options.direction) {
    const message = `The contract has no message ${roots[0].local}, so it is read as the response of ${operation.name}.`;
    report(roots[0], 'unknown-operation', 'warning', message);
  }

  const decoded = decoder.run(() => ({
    envelope,
    operation,
    direction,
    operationName: operation?.name ?? roots[0]?.local.replace(/(?<=.)Response$/, '') ?? null,
    encoded,
    registry: decoder.registry,
    values: decodeBody(decoder, body ?? root, roots, layout, direction),
    headers: decodeHeaders(decoder, envelope, operation),
    fault: fault && decodeFault(decoder, fault, operation ? [operation] : (options.operations ?? [])),
  }));
  if (roots.length > 0) losses?.observe(decoded.values);
  if (hasReferences) losses?.checkReferences(decoded.values);
  if (!options.wireValues) decoder.runScripts();
  return decoded;
}

const responseSuffix = /^[_.-]?(?:resp(?:onse)?|result|reply|return|out(?:put)?)$/i;

/** Which message of which operation the envelope holds. `guessed` is set if nothing in the message confirms it. */
export function identify(
  envelope: Envelope,
  { operations = [], direction }: Omit<DecodeOptions, 'registry'>,
  isFault: boolean,
): (Identified & { guessed?: boolean }) | undefined {
  const [only] = operations.length === 1 ? operations : [];
  if (only && (direction || isFault)) return { operation: only, direction: direction ?? 'response' };
  if (isFault || !envelope.body) return undefined;
  const [first] = serializationRoots(
    envelope.body,
    operations.some((operation) => operation.use === 'encoded'),
  );
  const candidates = identifyMessages(operations, first, envelope.version).filter(
    (each) => (direction ?? each.direction) === each.direction,
  );

  // Overloads share a wrapper, and differ in what it holds.
  const fits = (candidate: Identified): boolean => {
    const type = layoutOf(candidate.operation, candidate.direction)?.body[0]?.type;
    const names = type?.kind === 'complex' ? fieldsOf(type).list.map((field) => field.element.name.local) : [];
    return names.length === first?.children.length && first.children.every((each) => names.includes(each.local));
  };
  const sameVersion = candidates.filter((each) => each.operation.soapVersion === candidates[0]?.operation.soapVersion);
  const found = sameVersion.find(fits) ?? candidates[0];
  if (found || !first) return found;
  // SOAP 1.1 section 7.1: the name of a response's wrapper is not significant.
  const byPrefix = operations
    .filter((each) => each.style === 'rpc' && first.local.startsWith(each.name))
    .sort((a, b) => b.name.length - a.name.length);
  const operation = byPrefix[0] ?? (only?.style === 'rpc' ? only : undefined);
  if (!operation) return undefined;
  const conventional = responseSuffix.test(first.local.slice(operation.name.length)) && operation === byPrefix[0];
  return { operation, direction: direction ?? 'response', guessed: !conventional };
}

const fieldsFor = (declarations: readonly ElementDeclaration[]): Fields =>
  fieldsOf(structOf('sequence', declarations, 0));

/** `declared` is what holds the parameters, for an element that has no type of its own. */
function struct(element: XmlElement, declared?: Type): StructValue {
  return { kind: 'struct', element, typedBy: 'none', declared, fields: new Map() };
}

function decodeBody(
  decoder: Decoder,
  body: XmlElement,
  roots: readonly XmlElement[],
  layout: MessageLayout | undefined,
  direction?: Direction,
): StructValue {
  const [wrapper] = roots;
  const declared = layout?.body[0];
  if (!wrapper || (layout && !layout.wrapped())) {
    const values = struct(body, layout && structOf('sequence', layout.body, 1));
    decodeChildren(decoder, roots, layout && fieldsFor(layout.body), values.fields);
    return values;
  }
  for (const extra of roots.slice(1)) {
    const message = `The Body also holds ${extra.local}. The values are those of its first element, ${wrapper.local}, alone.`;
    report(extra, 'extra-body-element', 'warning', message);
  }
  if (declared && !layout.rpc && !sameName(declared.name, wrapper)) {
    report(
      wrapper,
      'unexpected-element',
      'warning',
      `The Body holds ${clark(wrapper)} where the contract has ${clark(declared.name)}.`,
    );
  }
  if (!layout?.rpc && !decoder.encoded) {
    const known = declared?.name.local === wrapper.local ? declared : decoder.registry.schemas?.element(wrapper);
    return decoder.wrapper(wrapper, expecting(known));
  }

  const fields = declared?.type.kind === 'complex' && !isOpen(declared.type) ? fieldsOf(declared.type) : undefined;
  const style = [wrapper, body, body.parent].map((each) => each && encodingStyleOf(each)).find(Boolean);
  const values = struct(wrapper, declared?.type);
  decodeChildren(decoder, wrapper.children, fields, values.fields, {
    assigned: fields && direction === 'response' ? assignReturnValue(wrapper, fields) : undefined,
    literalXml: style === namespaces.literalXml,
  });
  return values;
}

/** The return value's accessor may have any name. It is the one that `rpc:result` names, or else the first. */
export function assignReturnValue(wrapper: XmlElement, fields: Fields): Map<XmlElement, Field> {
  const named = wrapper.children.find(isRpcResult)?.text.trim();
  const accessors = wrapper.children.filter((each) => !isRpcResult(each));
  const accessor = named ? accessors.find((each) => each.local === localPart(named)) : accessors[0];
  const unclaimed = fields.list.filter((field) => !accessors.some((each) => each.local === field.element.name.local));
  const [field] = unclaimed;
  // An output parameter with a name of its own is never mistaken for the return value.
  if (!accessor || !field || fieldsIgnoringCase(fields, accessor.local).length > 0) return new Map();
  return unclaimed.length === 1 || field === fields.list[0] ? new Map([[accessor, field]]) : new Map();
}

function decodeHeaders(decoder: Decoder, { root, header }: Envelope, operation: Operation | undefined): StructValue {
  const values = struct(header ?? root);
  const { input, output, faults = [] } = operation?.messages() ?? {};
  const declared = [...(output?.headers ?? []), ...(input?.headers ?? [])].map((each) => each.element);
  declared.push(...faults.flatMap((fault) => (fault.inHeader ? fault.elements : [])));
  decodeOpenContent(decoder, header ? serializationRoots(header, false) : [], declared, values);
  return values;
}

/** Headers and fault details may hold anything; the contract only helps to type what it knows. */
function decodeOpenContent(
  decoder: Decoder,
  elements: readonly XmlElement[],
  declared: readonly ElementDeclaration[],
  into: StructValue,
): void {
  const assigned = new Map<XmlElement, Field>();
  for (const each of elements) {
    const element =
      declared.find(({ name }) => sameName(name, each)) ??
      decoder.registry.schemas?.element(each) ??
      // The local name alone is enough, unless the message also has the element in its declared namespace.
      declared.find(({ name }) => name.local === each.local && !elements.some((other) => sameName(name, other)));
    if (element && !decoder.encoded && each.parent?.local === 'Header' && !sameName(element.name, each)) {
      const message = `The header ${clark(each)} is read as the contract's ${clark(element.name)}. A service would ignore it.`;
      report(each, 'wrong-namespace', 'warning', message);
    }
    if (element) assigned.set(each, { element, min: 0, max: 1 });
  }
  decodeChildren(decoder, elements, undefined, into.fields, { assigned });
}

function decodeFault(decoder: Decoder, element: XmlElement, operations: readonly Operation[]): DecodedMessage['fault'] {
  const fault = readFault(element);
  const { detailElement } = fault;
  if (!detailElement?.children.length)
    return { ...fault, detail: detailElement && decoder.accessor(detailElement, nothingExpected) };
  const detail = struct(detailElement);
  const declared = operations.length === 1 ? (operations[0]?.messages().faults ?? []) : [];
  decodeOpenContent(
    decoder,
    detailElement.children,
    declared.flatMap((each) => each.elements),
    detail,
  );
  if (detailElement.text.trim())
    detail.fields.set('#text', { kind: 'simple', element: detailElement, typedBy: 'none', text: detailElement.text });
  return { ...fault, detail };
}

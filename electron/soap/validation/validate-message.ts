import { remember } from '#shared/collections';
import { hasErrors, type Finding } from '#shared/findings';
import { listOf } from '#shared/text';
import { assignReturnValue, identify, type DecodeOptions } from '../message/decode-message';
import { envelopeIn, type Envelope } from '../message/envelope';
import { faultElement, readFault } from '../message/fault';
import { idOf, serializationRoots } from '../message/instance';
import { layoutOf, type Identified } from '../wsdl/find-operation';
import type { HeaderLayout, MessageLayout, Operation } from '../wsdl/model';
import { describeContent } from '../xml/describe-content';
import { findingAt, lineage, type XmlElement } from '../xml/element';
import { clark, describeNamespace, sameName } from '../xml/names';
import { readMessageXml, type ReadOptions } from '../xml/read-message';
import { suggestion } from '../xml/suggestion';
import { fieldsOf } from '../xsd/fields';
import { structOf, type ElementDeclaration } from '../xsd/model';
import { declarationFor, isBlockedSubstitute } from '../xsd/substitution';
import { checkOccurrences, describeBlocked, identifyChildren, type ReportError } from './content-problems';
import { checkEncodingAttributes } from './encoding-problems';
import { checkEnvelope, checkFault } from './envelope-problems';
import { compileWithLibxml2 } from './libxml2';
import { ModelValidator } from './model-validator';
import { hasStackForms } from './stack-forms';

export interface ValidateOptions extends DecodeOptions, ReadOptions {
  /** `model` leaves libxml2 out. */
  engine?: 'model';
  /** Declared headers that are not missed, because something else adds them before the message is sent. */
  omitHeader?: (header: HeaderLayout) => boolean;
}

export interface Validation {
  valid: boolean;
  problems: Finding[];
  /** Whether libxml2 gave a second opinion. The verdict is always that of Lather's own validator. */
  checkedBy: 'libxml2' | 'model';
  identified?: Identified;
}

export async function validateMessage(text: string, options: ValidateOptions): Promise<Validation> {
  const document = readMessageXml(text, options);
  const envelope = envelopeIn(document);
  const check = new MessageCheck(options, document.source.findings);
  if (envelope && document.wellFormed) await check.run(envelope);
  else if (!envelope && (document.wellFormed || !document.root)) {
    check.problems.splice(
      0,
      Infinity,
      document.source.finding(
        0,
        'not-soap',
        'error',
        `This is ${describeContent(text, document.root).description}, not a SOAP message.`,
      ),
    );
  }
  // Reading gets past a document type declaration, but a receiver must refuse it.
  const problems = check.problems
    .map((each): Finding =>
      each.rule === 'doctype'
        ? { ...each, severity: 'error', message: 'SOAP forbids a document type declaration.' }
        : each,
    )
    .sort((a, b) => a.line - b.line || (a.column ?? 0) - (b.column ?? 0));
  return { valid: !hasErrors(problems), problems, checkedBy: check.checkedBy, identified: check.identified };
}

const mostSecondOpinions = 20;

class MessageCheck {
  checkedBy: Validation['checkedBy'] = 'model';
  identified: Identified | undefined;
  /** One for literal parts and one for encoded parts. */
  private readonly validators = new Map<boolean, ModelValidator>();
  private readonly literalParts: XmlElement[] = [];
  private readonly refused = new Set<XmlElement>();
  private readonly reportError: ReportError = (at, rule, message) => {
    this.refused.add(at);
    this.problems.push(findingAt(at, rule, 'error', message));
  };

  constructor(
    private readonly options: ValidateOptions,
    readonly problems: Finding[],
  ) {}

  async run(envelope: Envelope): Promise<void> {
    this.message(envelope);
    for (const validator of this.validators.values()) validator.finish();
    await this.secondOpinion();
  }

  private message(envelope: Envelope): void {
    const { root, header, body, version } = envelope;
    checkEnvelope(envelope, this.reportError);
    checkEncodingAttributes(root, this.reportError);
    const { operations = [] } = this.options;
    const fault = faultElement(body);
    if (fault) checkFault(fault, envelope, this.reportError);
    if (!body || operations.length === 0) return this.headers(header, []);

    const identified = identify(envelope, this.options, fault !== undefined);
    // A guess is good enough for decoding, but here it would accept any misspelled request as a response.
    this.identified = identified?.guessed ? undefined : identified;
    const { operation, direction = 'response' } = this.identified ?? {};
    const layout = operation && layoutOf(operation, direction);
    if (operation && operation.soapVersion !== version) {
      this.reportError(
        root,
        'soap-version',
        `This is a SOAP ${version} envelope, but the binding of ${operation.name} is SOAP ${operation.soapVersion}.`,
      );
    }
    const faults = fault ? (operation ? [operation] : operations).flatMap((each) => each.messages().faults) : [];
    const declaredFor = (inHeader: boolean): HeaderLayout[] =>
      faults
        .filter((each) => (each.inHeader ?? false) === inHeader)
        .flatMap(({ elements, encoded }) => elements.map((element) => ({ element, encoded })));
    if (fault) this.faultDetail(fault, declaredFor(false));
    else if (!operation) this.unknownMessage(body, operations);
    else if (layout) this.body(body, layout, direction === 'response');
    this.headers(header, [...(layout?.headers ?? []), ...declaredFor(true)]);
    if (layout && !fault) this.missingHeaders(envelope, layout);
  }

  /** WS-I Basic Profile R2738 demands every declared header, but many services treat them as optional. */
  private missingHeaders({ root, header }: Envelope, layout: MessageLayout): void {
    for (const declared of layout.headers) {
      const { element } = declared;
      const isPresent = header?.children.some(
        (block) => block.local === element.name.local || declarationFor(element, block),
      );
      if (isPresent || this.options.omitHeader?.(declared)) continue;
      const message = `The contract declares the header ${element.name.local}, but the message does not have it.`;
      this.problems.push(findingAt(header ?? root, 'missing-header', 'warning', message));
    }
  }

  private headers(header: XmlElement | undefined, headers: readonly HeaderLayout[]): void {
    const blocks = header?.children ?? [];
    for (const block of blocks) {
      if (this.declaredPart(block, headers)) continue;
      const declared = headers.find(
        ({ element }) => element.name.local === block.local && !blocks.some((each) => sameName(element.name, each)),
      );
      if (declared?.encoded) {
        this.part(block, declared.element, true);
      } else if (declared) {
        // A block in another namespace may be a different header, which a message is free to carry. That is only a
        // warning.
        const message = `The contract's header ${block.local} must be in ${describeNamespace(declared.element.name.namespace)}.`;
        this.problems.push(findingAt(block, 'wrong-namespace', block.namespace ? 'warning' : 'error', message));
      } else if (!block.namespace && idOf(block) === undefined) {
        this.reportError(block, 'wrong-namespace', `The header ${block.local} must be in a namespace.`);
      }
    }
  }

  private unknownMessage(body: XmlElement, operations: readonly Operation[]): void {
    const [first] = body.children;
    const names = [
      ...new Set(
        operations
          .flatMap((each) => [each.messages().input, each.messages().output])
          .flatMap((layout) => layout?.body[0]?.name.local ?? []),
      ),
    ];
    const help = (first && suggestion(first.local, names)) ?? `It has ${listOf(names, 'and')}.`;
    this.reportError(
      first ?? body,
      'unknown-operation',
      `${first ? `The contract has no message ${clark(first)}` : 'The Body is empty'}. ${help}`,
    );
  }

  private body(body: XmlElement, layout: MessageLayout, isResponse: boolean): void {
    const roots = serializationRoots(body, layout.encoded);
    const [wrapper] = roots;
    const [declared] = layout.body;
    if (layout.rpc && layout.encoded && isResponse && wrapper && declared?.type.kind === 'complex') {
      // SOAP 1.1 section 7.1: neither the wrapper's name nor the return value's is significant.
      if (wrapper.local !== declared.name.local) {
        const message =
          `The contract calls this response ${declared.name.local}, not ${wrapper.local}. ` +
          'SOAP encoding allows any name, but some clients do not.';
        this.problems.push(findingAt(wrapper, 'unexpected-element', 'warning', message));
      }
      this.validatorFor(wrapper, true).validate(wrapper, declared, assignReturnValue(wrapper, fieldsOf(declared.type)));
      return;
    }
    const parts = structOf('sequence', layout.body, 1);
    const identified = identifyChildren(roots, body, parts, layout.encoded && !layout.rpc, this.reportError);
    if (identified.size === roots.length) checkOccurrences(body, parts, identified, false, this.reportError);
    for (const [element, field] of identified) {
      if (!field) continue;
      if (field.head && isBlockedSubstitute(field.element, field.head.element))
        this.reportError(element, 'unexpected-element', describeBlocked(element, field.head.element));
      else this.part(element, field.element, layout.encoded);
    }
  }

  /** A service may send details that it does not declare (WS-I R2742), so those are not wrong. */
  private faultDetail(fault: XmlElement, declared: readonly HeaderLayout[]): void {
    for (const entry of readFault(fault).detailElement?.children ?? []) {
      if (this.declaredPart(entry, declared)) continue;
      const meant = declared.find(({ element }) => element.name.local === entry.local);
      if (!meant || meant.encoded) continue;
      const namespace = describeNamespace(meant.element.name.namespace);
      const message = `The contract's fault detail ${entry.local} is in ${namespace}. This one is not, so it is not checked.`;
      this.problems.push(findingAt(entry, 'wrong-namespace', 'warning', message));
    }
  }

  /** Validates a header or a fault's detail if it is one of those declared, and says whether it is. */
  private declaredPart(part: XmlElement, declared: readonly HeaderLayout[]): boolean {
    for (const { element, encoded } of declared) {
      const declaration = declarationFor(element, part);
      if (!declaration) continue;
      this.part(part, declaration, encoded);
      return true;
    }
    return false;
  }

  private part(element: XmlElement, declaration: ElementDeclaration, encoded: boolean): void {
    this.validatorFor(element, encoded).validate(element, declaration);
    if (!encoded && this.options.registry.schemas?.element(element) === declaration) this.literalParts.push(element);
  }

  private validatorFor(part: XmlElement, encoded: boolean): ModelValidator {
    // A reference may lead anywhere in the envelope, also from a fault's detail.
    const [envelope = part] = lineage(part);
    return remember(
      this.validators,
      encoded,
      () => new ModelValidator(envelope, this.options.registry, encoded, this.reportError),
    );
  }

  /**
   * libxml2 is wrong about some valid messages and some invalid ones, so it decides nothing. But services that are built
   * on it refuse what it refuses, which is worth a warning.
   */
  private async secondOpinion(): Promise<void> {
    const { registry, engine } = this.options;
    const parts = engine ? [] : this.literalParts.filter((part) => !hasStackForms(part));
    const validate = parts.length > 0 && registry.schemas ? await compileWithLibxml2(registry.schemas) : undefined;
    if (!validate) return;
    this.checkedBy = 'libxml2';
    const parents = new Set([...this.refused].map(({ parent }) => parent));
    // The two validators may report one error on an element, its parent, its child or its sibling.
    const isKnown = (at: XmlElement | undefined): boolean =>
      at !== undefined && (this.refused.has(at) || parents.has(at));
    const further = parts.flatMap(validate).filter(({ element }) => !isKnown(element) && !isKnown(element.parent));
    for (const { element, message } of further.slice(0, mostSecondOpinions)) {
      const reason = message.replace(/\{[^{}\s:/]*[:/][^{}\s]*\}|\[facet '\w+'\] /g, '').trim();
      const warning = `Lather finds nothing wrong here, but a service that validates with libxml2 would refuse it. ${reason}`;
      this.problems.push(findingAt(element, 'schema', 'warning', warning));
    }
  }
}

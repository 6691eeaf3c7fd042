import { hasErrors, type Finding } from '#shared/findings';
import { listOf } from '#shared/text';
import { assignReturnValue, identify, type DecodeOptions } from '../message/decode-message';
import { envelopeIn, type Envelope } from '../message/envelope';
import { faultElement, readFault } from '../message/fault';
import { contentIdOf, idOf, serializationRoots } from '../message/instance';
import { layoutOf, type Identified } from '../wsdl/find-operation';
import type { MessageLayout, Operation } from '../wsdl/model';
import { describeContent } from '../xml/describe-content';
import { descendants, findingAt, type XmlElement } from '../xml/element';
import { clark, describeNamespace, isEnvelopeNamespace, namespaces, sameName } from '../xml/names';
import { readMessageXml, type ReadOptions } from '../xml/read-message';
import { suggestion } from '../xml/suggestion';
import { fieldsOf } from '../xsd/fields';
import { structOf, type ElementDeclaration } from '../xsd/model';
import { checkOccurrences, identifyChildren, type ReportError } from './content-problems';
import { checkEnvelope, checkFault } from './envelope-problems';
import { compileWithLibxml2, type ValidateElement } from './libxml2';
import { ModelValidator } from './model-validator';

export interface ValidateOptions extends DecodeOptions, ReadOptions {
  /** `model` leaves libxml2 out. */
  engine?: 'model';
}

export interface Validation {
  valid: boolean;
  problems: Finding[];
  /** Whether libxml2 took part, or Lather's own model judged alone. */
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

class MessageCheck {
  checkedBy: Validation['checkedBy'] = 'model';
  identified: Identified | undefined;
  private readonly reportError: ReportError = (at, rule, message) => {
    this.problems.push(findingAt(at, rule, 'error', message));
  };

  constructor(
    private readonly options: ValidateOptions,
    readonly problems: Finding[],
  ) {}

  async run(envelope: Envelope): Promise<void> {
    const { root, header, body, version } = envelope;
    checkEnvelope(envelope, this.reportError);
    const { operations = [] } = this.options;
    const fault = faultElement(body);
    if (fault) checkFault(fault, envelope, this.reportError);
    if (!body || operations.length === 0) return this.headers(header, undefined);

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
    if (fault) await this.fault(fault, operation ? [operation] : operations);
    else if (!operation) this.unknownMessage(body, operations);
    else if (layout) await this.body(body, layout, direction === 'response');
    await this.headers(header, layout);
  }

  private async headers(header: XmlElement | undefined, layout: MessageLayout | undefined): Promise<void> {
    const blocks = header?.children ?? [];
    for (const block of blocks) {
      const sameLocalName = layout?.headers.filter(({ element }) => element.name.local === block.local) ?? [];
      const declared =
        sameLocalName.find(({ element }) => sameName(element.name, block)) ??
        sameLocalName.find(({ element }) => !blocks.some((each) => sameName(element.name, each)));
      if (declared && (declared.encoded || sameName(declared.element.name, block))) {
        await this.element(block, declared.element, declared.encoded);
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

  private async body(body: XmlElement, layout: MessageLayout, isResponse: boolean): Promise<void> {
    const roots = serializationRoots(body, layout.encoded);
    const [wrapper] = roots;
    const [declared] = layout.body;
    if (layout.rpc && layout.encoded && isResponse && wrapper && declared?.type.kind === 'complex') {
      // SOAP 1.1 section 7.1: neither the wrapper's name nor the return value's is significant.
      if (wrapper.local !== declared.name.local) {
        const message = `The contract calls this response ${declared.name.local}, not ${wrapper.local}. SOAP encoding allows any name, but some clients do not.`;
        this.problems.push(findingAt(wrapper, 'unexpected-element', 'warning', message));
      }
      const validator = new ModelValidator(body.parent ?? body, this.options.registry, true, this.reportError);
      validator.validate(wrapper, declared, assignReturnValue(wrapper, fieldsOf(declared.type)));
      return;
    }
    const parts = structOf('sequence', layout.body, 1);
    const identified = identifyChildren(roots, body, parts, layout.encoded && !layout.rpc, this.reportError);
    if (identified.size === roots.length) checkOccurrences(body, parts, identified, false, this.reportError);
    for (const [element, field] of identified) if (field) await this.element(element, field.element, layout.encoded);
  }

  private async fault(fault: XmlElement, operations: readonly Operation[]): Promise<void> {
    const declared = operations
      .flatMap((operation) => operation.messages().faults)
      .flatMap(({ elements, encoded }) => elements.map((element) => ({ element, encoded })));
    for (const entry of readFault(fault).detailElement?.children ?? []) {
      const match = declared.find(({ element }) => sameName(element.name, entry));
      if (match) await this.element(entry, match.element, match.encoded);
    }
  }

  /**
   * If libxml2 can validate the element, it decides whether the element is valid, and Lather's validator words the
   * errors.
   */
  private async element(element: XmlElement, declaration: ElementDeclaration, encoded: boolean): Promise<void> {
    const { registry, engine } = this.options;
    const explained: { at: XmlElement; finding: Finding }[] = [];
    // A reference may lead anywhere in the envelope, also from a fault's detail.
    let root = element;
    while (root.parent) root = root.parent;
    const validator = new ModelValidator(root, registry, encoded, (at, rule, message) => {
      explained.push({ at, finding: findingAt(at, rule, 'error', message) });
    });
    validator.validate(element, declaration);

    const useLibxml2 =
      !encoded && !engine && registry.schemas?.element(element) === declaration && !isBeyondLibxml2(element);
    const validate: ValidateElement | undefined =
      useLibxml2 && registry.schemas ? await compileWithLibxml2(registry.schemas) : undefined;
    const violations = validate?.(element);
    if (violations) this.checkedBy = 'libxml2';
    if (violations?.length === 0) return;
    for (const { finding } of explained) this.problems.push(finding);
    const reported = new Set(explained.map(({ at }) => at));
    const parents = new Set(explained.map(({ at }) => at.parent));
    for (const { element: at, message } of violations ?? []) {
      // The two validators may report one error on an element, its parent, its child or its sibling.
      const covered = [at, at.parent].some((each) => each && (reported.has(each) || parents.has(each)));
      if (!covered)
        this.reportError(at, 'schema', message.replace(/\{[^{}\s:/]*[:/][^{}\s]*\}|\[facet '\w+'\] /g, '').trim());
    }
  }
}

/** Whether the element has attributes or content that SOAP adds, and that its schema therefore does not describe. */
function isBeyondLibxml2(root: XmlElement): boolean {
  if (root.attributes.some(({ namespace }) => isEnvelopeNamespace(namespace))) return true;
  for (const element of descendants(root)) {
    if (contentIdOf(element) !== undefined || element.namespace === namespaces.diffgram) return true;
  }
  return false;
}

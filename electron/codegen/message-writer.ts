import { remember } from '#shared/collections';
import { isElementMapping } from '#shared/mappings';
import type { FaultLayout, MessageLayout } from '../soap/wsdl/model';
import { clark, parseName, qname } from '../soap/xml/names';
import { anyType } from '../soap/xsd/built-in-types';
import { structOf, type ComplexType, type ElementDeclaration } from '../soap/xsd/model';
import { mimeParametersOf, parametersOf } from './message-shape';
import type { Names } from './names';
import { shapeOf } from './struct-shape';
import { block, capitalised, comment, propertyName, quote } from './syntax';
import { declareStruct, type TypeContext, type StructCode, type TypeWriter } from './type-writer';
import type { View } from './views';

const contextOf = (view: View, owner: string): TypeContext => ({ view, qualifier: 'types.', owner });

/** Declares parameters, results, headers and faults, each once however many bindings share it. */
export class MessageWriter {
  readonly messages: string[] = [];
  readonly faults: string[] = [];
  private readonly declared = new Map<string, string>();
  private readonly headers = new Map<string, { types: Set<string>; documentation?: string }>();

  constructor(
    private readonly names: Names,
    private readonly types: TypeWriter,
  ) {}

  /** The declaration of a method's first parameter. */
  parameters(operation: string, layout: MessageLayout, view: View): string {
    const type = parametersOf(layout);
    const { common, choices } = shapeOf(type);
    const { members } = this.types.struct(type, contextOf(view, capitalised(operation)));
    if (members.length + choices.length + layout.attachments.length === 0) return 'parameters?: lather.NoParameters';
    const required =
      layout.attachments.length > 0 ||
      type.attributes.some((use) => use.required) ||
      common.some(({ occurs }) => occurs === 'once' || occurs === 'one-or-more') ||
      choices.some((branches) => branches.every((slots) => slots.some(({ occurs }) => occurs === 'once')));
    return `parameters${required ? '' : '?'}: lather.Input<${this.message(operation, 'Parameters', layout, view)}>`;
  }

  result(operation: string, layout: MessageLayout, view: View): string {
    return this.message(operation, 'Result', layout, view);
  }

  /** With no WSDL, only mappings describe the result: the mapping of `return`, and the mappings for this operation. */
  undescribedResult(operation: string, view: View): string {
    const mapped = view.registry.mappings.flatMap(({ mapping }) =>
      isElementMapping(mapping) && mapping.operation ? parseName(mapping.element).local : [],
    );
    const elements = [...new Set(['return', ...mapped])].map((local) => ({
      name: qname('', local),
      type: anyType,
      nillable: true,
    }));
    const type: ComplexType = { ...structOf('all', elements, 0), content: 'any' };
    return this.declare(
      `${capitalised(operation)}Result`,
      this.types.struct(type, contextOf(view, capitalised(operation))),
    );
  }

  /** Records the header's type, and returns its key in `SoapHeaders`. */
  header(element: ElementDeclaration, view: View): string {
    const { name, documentation } = element;
    const { types } = remember(this.headers, name.local, () => ({ types: new Set<string>(), documentation }));
    for (const type of this.types.element({ ...element, nillable: false }, contextOf(view, ''))) types.add(type);
    return name.local;
  }

  declareHeaders(): string {
    const members = Array.from(
      this.headers,
      ([key, { types, documentation }]) => `${comment(documentation)}${propertyName(key)}: ${[...types].join(' | ')};`,
    );
    return `${comment('The SOAP headers that the WSDL declares, in either direction.')}export interface SoapHeaders ${block(members)}`;
  }

  /** Returns the name of the fault's class. A fault with no detail cannot be recognised, so it gets no class. */
  fault({ name, elements }: FaultLayout, view: View): string | undefined {
    const [first] = elements;
    if (!first) return undefined;
    const context = contextOf(view, '');
    const detail =
      elements.length > 1
        ? block(this.types.struct(structOf('sequence', elements, 0), context).members)
        : this.types.element({ ...first, nillable: false }, context).join(' | ');
    // Operations often call their faults just "fault", so the element's name is more informative.
    const isGlobal = view.registry.schemas?.element(first.name) !== undefined;
    const stem = capitalised(isGlobal ? first.name.local : name);
    return remember(this.declared, JSON.stringify([stem, clark(first.name), detail]), () => {
      const hasErrorSuffix = /(Fault|Error|Exception)$/.test(stem) && stem !== 'Error';
      const extraSuffix = stem.endsWith('Fault') ? 'Error' : 'Fault';
      const wanted = hasErrorSuffix ? [stem, stem + extraSuffix] : [`${stem}Fault`];
      const given = this.names.take(wanted.find((each) => this.names.isFree(each)) ?? `${stem}Error`);
      const body = block([`override readonly name = ${quote(given)};`]);
      const declaration = `export class ${given} extends lather.SoapFault<${detail}> ${body}`;
      this.faults.push(comment(first.documentation ?? first.type.documentation) + declaration);
      return given;
    });
  }

  private message(operation: string, role: 'Parameters' | 'Result', layout: MessageLayout, view: View): string {
    const type = parametersOf(layout);
    const name = capitalised(operation) + role;
    const context = contextOf(view, role === 'Result' ? name : capitalised(operation));
    const isSchemaStruct = type.name && !type.content && !view.registry.typeMapping(type.name);
    if (isSchemaStruct && layout.attachments.length === 0) return this.types.exactly(type, context).join(' | ');
    const { members, choices } = this.types.struct(type, context);
    const parts = mimeParametersOf(layout).map(
      (part) => `${propertyName(part)}${role === 'Result' ? '?' : ''}: lather.Attachment;`,
    );
    return this.declare(name, { members: [...members, ...parts], choices }, type.documentation);
  }

  private declare(wanted: string, code: StructCode, documentation?: string): string {
    const name = remember(this.declared, declareStruct(wanted, code), () => {
      const given = this.names.take(wanted);
      this.messages.push(comment(documentation) + declareStruct(given, code));
      return given;
    });
    return `messages.${name}`;
  }
}

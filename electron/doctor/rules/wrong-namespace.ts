import { layoutOf } from '../../soap/wsdl/find-operation';
import type { XmlElement } from '../../soap/xml/element';
import { describeNamespace, qname, type QName } from '../../soap/xml/names';
import { actionsOf } from '../action';
import { renameElements } from '../rename';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

/** The wrapper, with the name that the contract gives it, if only its namespace differs. */
function wrapperInWrongNamespace({
  message: { operation, values, fault },
  direction,
}: ExaminedMessage): [XmlElement, QName][] {
  const layout = operation && !fault ? layoutOf(operation, direction) : undefined;
  const name = layout?.wrapped() ? layout.body[0]?.name : undefined;
  // SOAP 1.1 section 7.1 gives the name of an encoded response's wrapper no meaning.
  const matters = !(layout?.encoded && direction === 'response');
  return name && matters && name.local === values.element.local && name.namespace !== values.element.namespace
    ? [[values.element, name]]
    : [];
}

/** Used without a contract. A call that follows .NET's conventions should have all its parameters qualified. */
function unqualifiedDotNetParameters(examined: ExaminedMessage): XmlElement[] {
  const { operation, encoded, values } = examined.message;
  const { namespace, local, children } = values.element;
  const isDotNet =
    namespace === 'http://tempuri.org/' || (namespace.endsWith('/') && actionsOf(examined)?.sent === namespace + local);
  return !operation && !encoded && isDotNet && children.every((each) => !each.namespace) ? [...children] : [];
}

export const wrongNamespace: Rule = {
  name: 'wrong-namespace',
  title: 'An element is in the wrong namespace',
  breaks: ['ASMX', 'JAX-WS', 'Spyne', 'gSOAP'],
  reproducedOn: 'ASMX',
  inMessage: (examined) => [
    ...wrapperInWrongNamespace(examined).map(([at, name]) => ({
      at,
      message:
        `${at.local} is in ${describeNamespace(at.namespace)}, but the contract puts it in ${describeNamespace(name.namespace)}. ` +
        `Axis and PHP overlook that, but most stacks do not find the operation.`,
    })),
    ...unqualifiedDotNetParameters(examined)
      .slice(0, 1)
      .map((at) => ({
        at,
        message: `${at.local} is in no namespace, in a call that looks meant for .NET. ASMX silently reads it as 0 or null. Give the WSDL to be sure.`,
      })),
  ],
  repair: {
    does: 'Qualifies or unqualifies elements as the WSDL has them',
    apply(examined) {
      const { envelope, encoded, values } = examined.message;
      const names = new Map(wrapperInWrongNamespace(examined));
      for (const { element, declared, part } of examined.accessors()) {
        const matters = !encoded || (part === 'headers' && element.parent === envelope.header);
        if (matters && declared && !declared.mapped && declared.name.namespace !== element.namespace)
          names.set(element, qname(declared.name.namespace, element.local));
      }
      if (unqualifiedDotNetParameters(examined).length > 0)
        for (const { element, part } of examined.accessors())
          if (part === 'values' && !element.namespace)
            names.set(element, qname(values.element.namespace, element.local));
      return { edits: renameElements(examined, names) };
    },
  },
};

import { Components, nameOf } from '../soap/wsdl/components';
import { isWsdlRoot } from '../soap/wsdl/documents';
import type { Definition } from '../soap/wsdl/model';
import { soapExtension } from '../soap/wsdl/wsdl11-messages';
import { attribute, child, childrenNamed, type XmlElement } from '../soap/xml/element';
import { namespaces } from '../soap/xml/names';
import { listOf } from '#shared/text';
import { remember } from '#shared/collections';
import type { Hit } from './rule';

/** The input or output of an operation in a WSDL 1.1 SOAP binding, as it is written. */
export interface BoundMessage {
  binding: XmlElement;
  operation: XmlElement;
  name: string;
  direction: 'input' | 'output';
  body: XmlElement;
  style: 'rpc' | 'document';
  encoded: boolean;
  /** The parts that go in the Body. */
  parts: XmlElement[];
}

export const wsdlRootsOf = ({ documents }: Definition): XmlElement[] =>
  documents.map(({ root }) => root).filter(isWsdlRoot);

const soapChild = (node: XmlElement, local: string): XmlElement | undefined =>
  child(node, local, namespaces.wsdlSoap11) ?? child(node, local, namespaces.wsdlSoap12);

function readBinding(binding: XmlElement, components: Components): BoundMessage[] {
  const extension = soapChild(binding, 'binding');
  if (!extension) return [];
  const abstract = new Map(
    childrenNamed(components.referencedBy(binding, 'type', 'portType'), 'operation').map((each) => [
      nameOf(each),
      each,
    ]),
  );
  const partsOf = (referrer: XmlElement | undefined): XmlElement[] =>
    childrenNamed(referrer && components.referencedBy(referrer, 'message', 'message'), 'part');
  return childrenNamed(binding, 'operation').flatMap((operation) =>
    (['input', 'output'] as const).flatMap((direction): BoundMessage[] => {
      const bound = child(operation, direction);
      const [body] = soapExtension(bound, 'body');
      if (!body) return [];
      const own = soapChild(operation, 'operation');
      const style = ((own && attribute(own, 'style')) ?? attribute(extension, 'style')) === 'rpc' ? 'rpc' : 'document';
      const elsewhere = [...soapExtension(bound, 'header'), ...soapExtension(bound, 'content')].map((each) =>
        attribute(each, 'part'),
      );
      const listed = attribute(body, 'parts')?.split(/\s+/);
      const name = nameOf(operation);
      const parts = partsOf(child(abstract.get(name), direction)).filter(
        (part) => listed?.includes(nameOf(part)) ?? !elsewhere.includes(nameOf(part)),
      );
      return [
        { binding, operation, name, direction, body, style, encoded: attribute(body, 'use') === 'encoded', parts },
      ];
    }),
  );
}

const cache = new WeakMap<Definition, BoundMessage[]>();

export function boundMessages(definition: Definition): BoundMessage[] {
  return remember(cache, definition, () => {
    const components = new Components(wsdlRootsOf(definition));
    return components.all('binding').flatMap((binding) => readBinding(binding, components));
  });
}

/** Reports one hit for all the operations that share a problem, since a generated WSDL repeats it in each. */
export function onceFor(
  found: readonly BoundMessage[],
  at: (first: BoundMessage) => XmlElement | undefined,
  describe: (operations: string) => string,
): Hit[] {
  const [first] = found;
  if (!first) return [];
  const names = [...new Set(found.map(({ name }) => name))];
  return [{ at: at(first), message: describe(listOf(names, 'and', 3)) }];
}

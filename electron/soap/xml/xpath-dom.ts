import { contentEnd, type XmlAttribute, type XmlElement } from './element';
import { characterData } from './escape';

export const nodeTypes = { element: 1, attribute: 2, text: 3, document: 9 };

/** As much of a DOM node as fontoxpath reads. Children are made on first use, so a query pays for what it visits. */
export class DomNode {
  previousSibling: DomNode | null = null;
  nextSibling: DomNode | null = null;
  readonly nodeName: string | undefined;
  readonly name: string | undefined;
  readonly localName: string | undefined;
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  private cachedChildren: DomNode[] | undefined;
  private cachedAttributes: DomNode[] | undefined;

  constructor(
    readonly nodeType: number,
    readonly element: XmlElement,
    readonly parentNode: DomNode | null,
    named?: XmlElement | XmlAttribute,
    readonly data?: string,
    /** Rises in document order. */
    readonly order = nodeType === nodeTypes.document ? -1 : element.start,
  ) {
    this.name = named?.name;
    this.nodeName = this.name;
    this.localName = named?.local;
    this.namespaceURI = named?.namespace || null;
    this.prefix = named && named.name !== named.local ? named.name.slice(0, -named.local.length - 1) : null;
  }

  get value(): string | undefined {
    return this.data;
  }

  get ownerElement(): DomNode | null {
    return this.parentNode;
  }

  get attributes(): DomNode[] {
    const own = this.nodeType === nodeTypes.element ? this.element.attributes : [];
    this.cachedAttributes ??= own.map(
      (each, index) => new DomNode(nodeTypes.attribute, this.element, this, each, each.value, this.order + index + 1),
    );
    return this.cachedAttributes;
  }

  getAttribute(name: string): string | null {
    return this.attributes.find((each) => each.name === name)?.data ?? null;
  }

  get childNodes(): DomNode[] {
    this.cachedChildren ??= this.makeChildren();
    return this.cachedChildren;
  }

  get firstChild(): DomNode | null {
    return this.childNodes[0] ?? null;
  }

  get lastChild(): DomNode | null {
    return this.childNodes.at(-1) ?? null;
  }

  private makeChildren(): DomNode[] {
    const { element } = this;
    if (this.nodeType === nodeTypes.document) return [new DomNode(nodeTypes.element, element, this, element)];
    if (this.nodeType !== nodeTypes.element) return [];
    const nodes: DomNode[] = [];
    const append = (node: DomNode): void => {
      node.previousSibling = nodes.at(-1) ?? null;
      if (node.previousSibling) node.previousSibling.nextSibling = node;
      nodes.push(node);
    };
    let from = element.contentStart;
    const appendText = (end: number): void => {
      const data = from < end ? characterData(element.source.text.slice(from, end)) : '';
      if (data) append(new DomNode(nodeTypes.text, element, this, undefined, data, from));
    };
    for (const child of element.children) {
      appendText(child.start);
      append(new DomNode(nodeTypes.element, child, this, child));
      from = child.end;
    }
    appendText(contentEnd(element));
    return nodes;
  }
}

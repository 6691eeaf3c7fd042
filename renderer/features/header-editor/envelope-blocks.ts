const xmlns = 'http://www.w3.org/2000/xmlns/';

function parse(xml: string): Element | undefined {
  const parsed = new DOMParser().parseFromString(xml.trim(), 'text/xml');
  return parsed.querySelector('parsererror') ? undefined : parsed.documentElement;
}

/** The header blocks that are written in an envelope. */
export function blocksIn(envelope: string): Element[] {
  const header = [...(parse(envelope)?.children ?? [])].find(({ localName }) => localName === 'Header');
  return [...(header?.children ?? [])];
}

/** Finds the envelope's block that the header `xml` replaces when the request is sent. */
export function replacedBy(xml: string, blocks: readonly Element[]): Element | undefined {
  const header = blocks.length > 0 ? parse(xml) : undefined;
  return blocks.find(
    ({ localName, namespaceURI }) => localName === header?.localName && namespaceURI === header.namespaceURI,
  );
}

/** Serialises a block with the namespace declarations that it needs outside its envelope. */
export function standalone(block: Element): string {
  const copy = document.implementation.createDocument(null, null).importNode(block, true);
  const written = block.outerHTML;
  // The serialiser declares the prefixes of names, but not those in values such as xsi:type.
  for (let outer = block.parentElement; outer; outer = outer.parentElement)
    for (const { prefix, localName, name, value } of outer.attributes)
      if (prefix === 'xmlns' && written.includes(`${localName}:`) && !copy.hasAttribute(name))
        copy.setAttributeNS(xmlns, name, value);
  const margin = /\n([ \t]*)$/.exec(block.previousSibling?.textContent ?? '')?.[1] ?? '';
  return new XMLSerializer().serializeToString(copy).replaceAll(`>\n${margin}`, '>\n');
}

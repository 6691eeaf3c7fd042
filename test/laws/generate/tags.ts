/** XML as it will be written: names have their prefixes, and text is already escaped. */
export interface Tag {
  name: string;
  attributes: [name: string, value: string][];
  children: (Tag | string)[];
}

export const xsd = 'http://www.w3.org/2001/XMLSchema';
export const xsi = `${xsd}-instance`;
export const xml = 'http://www.w3.org/XML/1998/namespace';
export const envelopeNamespaces = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
};
export const encodingNamespaces = {
  '1.1': 'http://schemas.xmlsoap.org/soap/encoding/',
  '1.2': 'http://www.w3.org/2003/05/soap-encoding',
};
export const apache = 'http://xml.apache.org/xml-soap';
export type Version = keyof typeof envelopeNamespaces;

/** Names, also those inside values, are written as in XPath 3 until they get a prefix. */
export const nameIn = (namespace: string, local: string) => `Q{${namespace}}${local}`;
export const namespaceOf = (name: string) => name.slice(2, name.indexOf('}'));
export const localOf = (name: string) => name.slice(name.indexOf('}') + 1);

export function withPrefixes(text: string, prefixFor: (namespace: string) => string) {
  return text.replace(/Q\{([^{}]*)\}/g, (_, namespace) => prefixFor(namespace).replace(/.$/, '$&:'));
}

export const escaped = (text: string) => text.replace(/[&<>"\t\n\r]/g, (each) => `&#${each.charCodeAt(0)};`);

export type Attributes = Record<string, string | number | boolean | undefined>;

export function tag(name: string, attributes: Attributes = {}, ...children: (Tag | string | undefined)[]): Tag {
  return {
    name,
    attributes: Object.entries(attributes)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, escaped(String(value))]),
    children: children.filter((each) => each !== undefined),
  };
}

export function written(node: Tag | string): string {
  if (typeof node === 'string') return node;
  const start = node.name + node.attributes.map(([name, value]) => ` ${name}="${value}"`).join('');
  return node.children.length > 0 ? `<${start}>${node.children.map(written).join('')}</${node.name}>` : `<${start}/>`;
}

// WSDL and XSD are read by local names, because real documents get their namespaces wrong in many ways. An extension
// may reuse one of those names, and this file tells it from the real thing.
import { remember } from '#shared/collections';
import { attribute, child, childrenNamed, lineage, report, type XmlElement } from './element';
import { isSchemaNamespace, namespaces } from './names';

const table = (rows: Record<string, string>): Map<string, Set<string>> =>
  new Map(Object.entries(rows).map(([parent, names]) => [parent, new Set(names.split(' '))]));

/** For each element of WSDL 1.1 and 2.0, the children that WSDL itself defines. */
const wsdlChildren = table({
  definitions: 'documentation import include types message portType binding service',
  description: 'documentation import include types interface binding service',
  types: 'import include redefine',
  message: 'part',
  portType: 'operation',
  interface: 'operation fault',
  operation: 'documentation input output fault infault outfault',
  binding: 'operation fault',
  service: 'documentation port endpoint',
});

/** The children that the SOAP and MIME bindings define. */
const bindingChildren = table({
  operation: 'operation',
  input: 'body header content multipartRelated',
  output: 'body header content multipartRelated',
  multipartRelated: 'part',
  part: 'body header content',
  header: 'headerfault',
  fault: 'fault',
  port: 'address',
});

const standardNamespace =
  /^https?:\/\/(schemas\.xmlsoap\.org\/wsdl|www\.w3\.org\/(ns|[\d/]+)\/(wsdl|XMLSchema))[/#]?$/i;
const bindingNamespace = /^https?:\/\/(schemas\.xmlsoap\.org|www\.w3\.org\/(ns|[\d/]+))\/wsdl\/./i;

const sloppySoap = new WeakMap<XmlElement, Set<string>>();

/** The namespaces in which a document writes its SOAP bindings, where it does not use SOAP's own. */
function sloppySoapNamespaces(root: XmlElement): Set<string> {
  return remember(sloppySoap, root, () => {
    const protocols = childrenNamed(root, 'binding')
      .filter(
        (each) => !child(each, 'binding', namespaces.wsdlSoap11) && !child(each, 'binding', namespaces.wsdlSoap12),
      )
      .flatMap((each) => childrenNamed(each, 'binding'))
      .filter((each) => /soap/i.test(attribute(each, 'transport') ?? ''));
    return new Set(protocols.map(({ namespace }) => namespace));
  });
}

/** Whether the author seems to have forgotten or misspelt the namespace, and not to have chosen another. */
function isSlip(node: XmlElement, parent: XmlElement): boolean {
  const { namespace, name, local } = node;
  const lacksPrefix = name === local && parent.scope.get('') === namespace;
  return lacksPrefix || !namespace || namespace.startsWith('urn:undeclared:') || standardNamespace.test(namespace);
}

type Standing = 'own' | 'slip' | 'foreign';

function standingInWsdl(node: XmlElement, parent: XmlElement, root: XmlElement): Standing {
  if (wsdlChildren.get(parent.local)?.has(node.local)) {
    if (node.namespace === root.namespace) return 'own';
    // SOAP's binding defines no such element, so <soap:input> is a slip too.
    const isMeant = node.namespace === parent.namespace || bindingNamespace.test(node.namespace);
    return isMeant || isSlip(node, parent) ? 'slip' : 'foreign';
  }
  if (!bindingChildren.get(parent.local)?.has(node.local) || bindingNamespace.test(node.namespace)) return 'own';
  const isMeant = /^(soap(12)?|mime):/.test(node.name) || sloppySoapNamespaces(root).has(node.namespace);
  return isMeant || isSlip(node, parent) ? 'slip' : 'foreign';
}

function standingInSchema(node: XmlElement, parent: XmlElement): Standing {
  if (isSchemaNamespace(node.namespace)) return 'own';
  if (isSlip(node, parent)) return 'slip';
  const message = `<${node.name}> is not an element of XML Schema. Lather takes it for an extension and passes over it.`;
  report(node, 'foreign-element', 'warning', message);
  return 'foreign';
}

/** Two children with the same key would take the same place. */
function keyOf(node: XmlElement): string {
  const names = ['name', 'ref', 'value', 'part', 'namespace', 'schemaLocation'];
  return [node.local, ...names.map((name) => attribute(node, name))].join(' ');
}

function judgeFor(parent: XmlElement): ((node: XmlElement) => Standing) | undefined {
  if (isSchemaNamespace(parent.namespace)) {
    const holdsAnything = parent.local === 'appinfo' || parent.local === 'documentation';
    return holdsAnything ? undefined : (node) => standingInSchema(node, parent);
  }
  const [root = parent] = lineage(parent);
  const isWsdl = root.local === 'definitions' || root.local === 'description';
  return isWsdl ? (node) => standingInWsdl(node, parent, root) : undefined;
}

/** A quick test that passes nearly every element of a real document, which may have many thousands. */
function isUsual({ namespace, local }: XmlElement, parent: XmlElement): boolean {
  if (namespace === parent.namespace) return true;
  const isOfSoap = namespace === namespaces.wsdlSoap11 || namespace === namespaces.wsdlSoap12;
  if (!isOfSoap || parent.namespace !== namespaces.wsdl11) return false;
  return local === 'body' || local === 'header' || (local === 'operation' && parent.local === 'operation');
}

/** The children without the extensions that could be mistaken for parts of the WSDL or the schema. */
export function withoutNamesakes(parent: XmlElement, children: XmlElement[]): XmlElement[] {
  const judge = children.every((node) => isUsual(node, parent)) ? undefined : judgeFor(parent);
  if (!judge) return children;
  const standings = children.map(judge);
  if (standings.every((standing) => standing === 'own')) return children;
  // Where the real element stands beside it, one in another namespace was no slip.
  const taken = new Set(children.filter((_node, index) => standings[index] === 'own').map(keyOf));
  return children.filter(
    (node, index) => standings[index] === 'own' || (standings[index] === 'slip' && !taken.has(keyOf(node))),
  );
}

import { remember } from '#shared/collections';
import { attribute, type XmlElement } from '../xml/element';
import { isSchemaNamespace, type QName } from '../xml/names';
import { readDefinitionXml } from '../xml/read-definition';
import { standardSchema } from './standard-schemas';

export interface SchemaDocument {
  readonly root: XmlElement;
  /** For a chameleon include, the namespace of the schema that included it. */
  readonly targetNamespace: string;
  readonly chameleon: boolean;
}

export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup';

/** A top-level declaration that has been found but not read. */
export interface Component {
  readonly name: QName;
  readonly node: XmlElement;
  readonly schema: SchemaDocument;
  /** What this one replaces through `redefine`. */
  readonly original?: Component;
}

/** The root of the document that an import, include or redefine points to, if it was loaded. */
export type FollowReference = (reference: XmlElement) => XmlElement | undefined;

const symbolSpaces = new Map<string, SymbolSpace>([
  ['complexType', 'type'],
  ['simpleType', 'type'],
  ['element', 'element'],
  ['attribute', 'attribute'],
  ['group', 'group'],
  ['attributeGroup', 'attributeGroup'],
]);

export const spaceOf = (node: XmlElement): SymbolSpace | undefined => symbolSpaces.get(node.local);

export function isSchemaRoot(element: XmlElement): boolean {
  return element.local === 'schema' && isSchemaNamespace(element.namespace);
}

/** Every named component of a set of schemas, by symbol space and name. */
export class SchemaIndex {
  readonly documents: SchemaDocument[] = [];
  private readonly spaces = new Map<SymbolSpace, Map<string, Component[]>>();
  private readonly visited = new Map<XmlElement, Set<string>>();
  private readonly standardsTried = new Set<string>();
  private readonly standardDocuments = new Set<SchemaDocument>();

  constructor(
    roots: readonly XmlElement[],
    private readonly follow: FollowReference,
  ) {
    for (const root of roots) this.visit(root);
  }

  /** The user's own copy of a standard schema wins; the built-in one supplies only what is missing. */
  find(space: SymbolSpace, name: QName): Component | undefined {
    const found = this.withLocalName(space, name.local).find((each) => each.name.namespace === name.namespace);
    if (found || this.standardsTried.has(name.namespace)) return found;
    this.standardsTried.add(name.namespace);
    const text = standardSchema(name.namespace);
    const root = text && readDefinitionXml(text).root;
    if (!root) return undefined;
    const schema = { root, targetNamespace: name.namespace, chameleon: false };
    this.standardDocuments.add(schema);
    for (const node of root.children) this.add(node, schema, false);
    return this.find(space, name);
  }

  /** The one component with this local name, for a reference that names the wrong namespace. */
  only(space: SymbolSpace, local: string): Component | undefined {
    const candidates = this.withLocalName(space, local).filter((each) => !this.standardDocuments.has(each.schema));
    return candidates.length === 1 ? candidates[0] : undefined;
  }

  all(space: SymbolSpace): Component[] {
    const components = [...(this.spaces.get(space)?.values() ?? [])].flat();
    return components.filter((each) => !this.standardDocuments.has(each.schema));
  }

  private withLocalName(space: SymbolSpace, local: string): Component[] {
    return this.spaces.get(space)?.get(local) ?? [];
  }

  private visit(root: XmlElement | undefined, includingNamespace = ''): void {
    if (!root || !isSchemaRoot(root)) return;
    const declared = attribute(root, 'targetNamespace')?.trim();
    const targetNamespace = declared || includingNamespace;
    const seen = remember(this.visited, root, () => new Set<string>());
    if (seen.has(targetNamespace)) return;
    seen.add(targetNamespace);
    const schema = { root, targetNamespace, chameleon: !declared && targetNamespace !== '' };
    this.documents.push(schema);

    for (const node of root.children) this.add(node, schema, false);
    for (const node of root.children) {
      if (node.local === 'import') this.visit(this.follow(node));
      if (node.local === 'include' || node.local === 'redefine') this.visit(this.follow(node), targetNamespace);
      if (node.local === 'redefine') for (const redefined of node.children) this.add(redefined, schema, true);
    }
  }

  private add(node: XmlElement, schema: SchemaDocument, redefines: boolean): void {
    const space = spaceOf(node);
    const local = attribute(node, 'name')?.trim();
    if (!space || !local) return;
    const byLocalName = remember(this.spaces, space, () => new Map<string, Component[]>());
    const sameNamed = remember(byLocalName, local, () => []);
    const name = { namespace: schema.targetNamespace, local };
    const index = sameNamed.findIndex((each) => each.name.namespace === name.namespace);
    if (index < 0) sameNamed.push({ name, node, schema });
    else if (redefines) sameNamed[index] = { name, node, schema, original: sameNamed[index] };
  }
}

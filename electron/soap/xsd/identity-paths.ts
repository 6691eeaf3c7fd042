import type { QName } from '../xml/names';
import type { IdentityPath, NameTest } from './model';

/** An element of a message or of a sample, with what its schema says about it. */
export interface PathNode<Node, Attribute> {
  readonly name: QName;
  readonly children: readonly Node[];
  readonly attributes: readonly Attribute[];
}

export function passes(test: NameTest, { namespace, local }: QName): boolean {
  return (test.local ?? local) === local && (test.namespace ?? namespace) === namespace;
}

function elementsAt<Node extends PathNode<Node, unknown>>(start: Node, { anyDepth, steps }: IdentityPath): Node[] {
  let nodes = [start];
  // The loop goes on over the nodes that it adds.
  if (anyDepth) for (const node of nodes) for (const child of node.children) nodes.push(child);
  for (const step of steps) nodes = nodes.flatMap((node) => node.children.filter(({ name }) => passes(step, name)));
  return nodes;
}

/** The elements that a selector gives, each once. */
export function select<Node extends PathNode<Node, unknown>>(start: Node, paths: readonly IdentityPath[]): Node[] {
  return [...new Set(paths.flatMap((path) => elementsAt(start, path)))];
}

/** The elements and attributes that a field gives, each once. */
export function selectField<Node extends PathNode<Node, { readonly name: QName }>>(
  start: Node,
  paths: readonly IdentityPath[],
): (Node | Node['attributes'][number])[] {
  const found = paths.flatMap((path): (Node | Node['attributes'][number])[] => {
    const { attribute } = path;
    const elements = elementsAt(start, path);
    if (!attribute) return elements;
    return elements.flatMap((element) => element.attributes.filter(({ name }) => passes(attribute, name)));
  });
  return found.length > 1 ? [...new Set(found)] : found;
}

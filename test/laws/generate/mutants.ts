import { xsiNil, xsiType } from './instances';
import { isNode, nodesIn, type Node } from './model';
import type { Random } from './random';
import type { Schemas } from './schemas';
import { ordinaryBuiltIns } from './simple-types';
import { localOf, nameIn, namespaceOf, xml, xsd, xsi } from './tags';

const namespaces = ['', 'urn:a', 'urn:b', 'urn:x', 'urn:y'];

function setAttribute(node: Node, name: string, value: string): void {
  node.attributes = [...node.attributes.filter((each) => each.name !== name), { name, value }];
}

/** A text with one small change. Names inside it are left whole. */
function edited(random: Random, text: string): string {
  if (text.includes('Q{')) return `${text}x`;
  const characters = [...text];
  characters.splice(
    random.between(0, characters.length),
    random.between(0, 1),
    random.pick(['', '0', '9', ' ', 'a', '-', '.']),
  );
  return characters.join('');
}

/** A copy of an instance with one change, which may or may not leave it valid. The root keeps its name. */
export function mutantOf(schemas: Schemas, instance: Node): Node {
  const { random } = schemas;
  const root = structuredClone(instance);
  const nodes = nodesIn(root);
  const node = random.pick(nodes);
  const places = nodes.flatMap((parent) => parent.children.filter(isNode).map((child) => ({ parent, child })));
  const { parent, child } = random.pick(places) ?? {};
  const at = parent?.children.indexOf(child);
  const leaves = nodes.filter(({ near }) => near);
  const leaf = random.pick(leaves);
  const attributes = nodes.flatMap((owner) => owner.attributes.map((attribute) => ({ owner, attribute })));
  const { owner, attribute } = random.pick(attributes) ?? {};
  const insert = (added: Node | string) => node.children.splice(random.between(0, node.children.length), 0, added);
  const typeNames = [
    ...schemas.types.map(({ name }) => name),
    nameIn(xsd, random.pick(ordinaryBuiltIns)),
    nameIn(xsd, 'anyType'),
    nameIn('urn:a', 'Missing'),
  ];
  const weight = (needed: unknown, amount: number) => (needed ? amount : 0);

  random.oneOf<unknown>(
    [weight(child, 3), () => parent.children.splice(at, 1)],
    [weight(child, 3), () => parent.children.splice(at, 0, structuredClone(child))],
    [
      weight(child, 2),
      () => parent.children.splice(random.between(0, parent.children.length - 1), 0, ...parent.children.splice(at, 1)),
    ],
    [weight(child, 2), () => (child.name = nameIn(random.pick(namespaces), localOf(child.name)))],
    [weight(child, 2), () => (child.name = random.pick([...nodes, ...schemas.elements]).name)],
    [weight(child, 1), () => insert(structuredClone(child))],
    [1, () => insert({ name: nameIn(random.pick(namespaces), 'stranger'), attributes: [], children: [] })],
    [2, () => insert(random.pick(['text', ' ', '\u00a0']))],
    [1, () => (node.children = [])],
    [weight(leaf, 8), () => (leaf.children = [random.pick(leaf.near) ?? ''])],
    [weight(leaf, 3), () => (leaf.children = [edited(random, leaf.children.join(''))])],
    [weight(leaf, 2), () => (leaf.children = random.pick(leaves.filter(({ name }) => name === leaf.name)).children)],
    [weight(attribute?.near, 6), () => (attribute.value = random.pick(attribute.near))],
    [weight(attribute, 2), () => (attribute.value = edited(random, attribute.value))],
    [
      weight(attribute, 2),
      () =>
        (attribute.value = random.pick(
          attributes.filter((each) => each.attribute.name === attribute.name),
        ).attribute.value),
    ],
    [weight(attribute, 3), () => (owner.attributes = owner.attributes.filter((each) => each !== attribute))],
    [weight(attribute, 1), () => setAttribute(node, attribute.name, attribute.value)],
    [
      weight(attribute, 1),
      () =>
        setAttribute(
          owner,
          nameIn(namespaceOf(attribute.name) ? '' : 'urn:a', localOf(attribute.name)),
          attribute.value,
        ),
    ],
    [
      2,
      () =>
        setAttribute(
          node,
          random.pick([
            nameIn(random.pick(namespaces), random.pick(['extra', 'id', 'href'])),
            ...schemas.attributes.map(({ name }) => name),
          ]),
          '1',
        ),
    ],
    [2, () => setAttribute(node, xsiNil, random.pick(['true', 'false', '1', 'yes']))],
    [1, () => setAttribute(Object.assign(node, { children: [] }), xsiNil, 'true')],
    [1, () => setAttribute(node, nameIn(xml, 'lang'), 'en')],
    [1, () => setAttribute(node, nameIn(xsi, random.pick(['schemaLocation', 'unknown'])), 'urn:a a.xsd')],
    [3, () => setAttribute(node, xsiType, random.pick(typeNames))],
  );
  return root;
}

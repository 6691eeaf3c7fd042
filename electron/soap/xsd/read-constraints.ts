import { attribute, child, childrenNamed, report, type XmlElement } from '../xml/element';
import { isNcName, qname } from '../xml/names';
import type { IdentityConstraint, IdentityPath, NameTest } from './model';
import { nameIn, type SchemaContext } from './resolve';

/** The `unique`, `key` and `keyref` of an element declaration, with the keyrefs last. */
export function readConstraints(declaration: XmlElement, context: SchemaContext): IdentityConstraint[] {
  return (['unique', 'key', 'keyref'] as const).flatMap((kind) =>
    childrenNamed(declaration, kind).flatMap((node) => readConstraint(kind, node, context) ?? []),
  );
}

function readConstraint(
  kind: IdentityConstraint['kind'],
  node: XmlElement,
  context: SchemaContext,
): IdentityConstraint | undefined {
  const name = qname(context.schema?.targetNamespace ?? '', attribute(node, 'name')?.trim() ?? '');
  const selector = readPaths(child(node, 'selector'));
  const fields = childrenNamed(node, 'field').map((field) => ({
    written: attribute(field, 'xpath')?.trim() ?? '',
    paths: readPaths(field),
  }));
  if (selector.length === 0 || fields.length === 0 || fields.some(({ paths }) => paths.length === 0)) {
    report(
      node,
      'invalid-schema',
      'warning',
      `The paths of the ${kind} ${name.local} cannot be read. Lather leaves it out.`,
    );
    return undefined;
  }
  const written = attribute(node, 'refer');
  const named = written === undefined ? undefined : nameIn(node, written, context);
  // Generators forget the prefix of a key that stands beside its keyref.
  const isBeside = node.parent?.children.some((each) => each !== node && attribute(each, 'name') === written);
  const refer = named && isBeside ? qname(name.namespace, named.local) : named;
  return { kind, name, refer, selector, fields };
}

/** Part 1, section 3.11.6. There are none if any of the alternatives is outside that grammar. */
function readPaths(node: XmlElement | undefined): IdentityPath[] {
  if (!node) return [];
  const alternatives = (attribute(node, 'xpath') ?? '').replace(/\s+/g, '').split('|');
  const paths = alternatives.flatMap((each) => readPath(each, node) ?? []);
  return paths.length === alternatives.length ? paths : [];
}

function readPath(written: string, node: XmlElement): IdentityPath | undefined {
  const anyDepth = written.startsWith('.//');
  const parts = written.slice(anyDepth ? 3 : 0).split('/');
  const steps: NameTest[] = [];
  for (const [index, part] of parts.entries()) {
    if (part === '.') continue;
    const [axis = ''] = /^(?:@|attribute::|child::)/.exec(part) ?? [];
    const test = readNameTest(part.slice(axis.length), node);
    if (!test) return undefined;
    if (axis === '@' || axis === 'attribute::')
      return index === parts.length - 1 ? { anyDepth, steps, attribute: test } : undefined;
    steps.push(test);
  }
  return { anyDepth, steps };
}

function readNameTest(written: string, { scope }: XmlElement): NameTest | undefined {
  if (written === '*') return {};
  const colon = written.indexOf(':');
  // As in all of XPath 1.0, the default namespace does not apply.
  const namespace = colon < 0 ? '' : scope.get(written.slice(0, colon));
  const local = written.slice(colon + 1);
  if (namespace === undefined) return undefined;
  if (local === '*') return { namespace };
  return isNcName(local) ? { namespace, local } : undefined;
}

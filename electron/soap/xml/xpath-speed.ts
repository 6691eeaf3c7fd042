// fontoxpath compares the places of two nodes by searching their siblings, and each value of distinct-values with all
// before it. Both take quadratic time on a long list, so for a large document these parts are replaced.
import fontoxpath, { type Options } from 'fontoxpath';
import * as slimdom from 'slimdom';
import { lazy } from '#shared/collections';
import type { DomNode } from './xpath-dom';
import { partsNamed, xqueryX } from './xpath-syntax';

const namespaceURI = 'urn:lather:xpath';
const standardFunctions = 'http://www.w3.org/2005/xpath-functions';

function inDocumentOrder(_context: unknown, nodes: DomNode[]): DomNode[] {
  return [...new Set(nodes)].sort((a, b) => a.order - b.order);
}

function firstOccurrences(_context: unknown, keys: string[]): boolean[] {
  const seen = new Set<string>();
  return keys.map((key) => {
    const isFirst = !seen.has(key);
    seen.add(key);
    return isFirst;
  });
}

/**
 * The library cannot hand attributes to JavaScript, so it sorts those itself. Texts and numbers are told apart by a key;
 * other types are rare, and are left to the library too.
 */
const ownModule = `
  module namespace lather = "${namespaceURI}";
  declare %public function lather:in-document-order($nodes as node()*) as node()* {
    if (exists($nodes ! self::attribute())) then $nodes | () else lather:sort-nodes($nodes)
  };
  declare %public function lather:distinct-values($values as xs:anyAtomicType*) as xs:anyAtomicType* {
    let $keys :=
      if (every $value in $values satisfies ($value instance of xs:untypedAtomic or $value instance of xs:string))
      then $values ! string(.)
      else if (every $value in $values satisfies $value instance of xs:numeric)
      then $values ! string(xs:double(.) + 0)
      else ()
    let $isFirst := array { lather:first-occurrences($keys) }
    return if (array:size($isFirst) = 0) then distinct-values($values) else $values[$isFirst(position())]
  };`;

/** What a rewritten expression must be evaluated with. */
export const speedOptions = lazy((): Options => {
  const register = fontoxpath.registerCustomXPathFunction;
  register({ namespaceURI, localName: 'sort-nodes' }, ['node()*'], 'node()*', inDocumentOrder);
  register({ namespaceURI, localName: 'first-occurrences' }, ['xs:string*'], 'xs:boolean*', firstOccurrences);
  fontoxpath.registerXQueryModule(ownModule);
  fontoxpath.finalizeModuleRegistration();
  return { moduleImports: { lather: namespaceURI } };
});

const factory = new slimdom.Document();

function part(local: string, ...content: (slimdom.Node | string)[]): slimdom.Element {
  const element = factory.createElementNS(xqueryX, local);
  element.append(...content);
  return element;
}

function ownFunctionName(local: string): slimdom.Element {
  const name = part('functionName', local);
  name.setAttributeNS(xqueryX, 'xqx:URI', namespaceURI);
  return name;
}

const sorted = (nodes: slimdom.Element): slimdom.Element =>
  part('functionCallExpr', ownFunctionName('in-document-order'), part('arguments', nodes));

const asStep = (expression: slimdom.Element): slimdom.Element =>
  part('stepExpr', part('filterExpr', part('sequenceExpr', expression)));

function axisOf(step: slimdom.Element | undefined): string | undefined {
  const first = step?.firstElementChild;
  return first?.localName === 'xpathAxis' ? (first.textContent ?? undefined) : undefined;
}

/** `//a` stands for `/descendant-or-self::node()/child::a`. With no predicate, one step selects the same. */
function joinDescendantSteps(path: slimdom.Element): void {
  for (const step of path.children) {
    const next = step.nextElementSibling ?? undefined;
    const isAnyDescendant = axisOf(step) === 'descendant-or-self' && step.lastElementChild?.localName === 'anyKindTest';
    if (!isAnyDescendant || axisOf(next) !== 'child' || next?.children.length !== 2) continue;
    next.firstElementChild?.replaceWith(part('xpathAxis', 'descendant'));
    step.remove();
  }
}

/** Writes `a/b` as `in-document-order(a ! b)`, from the first step that the library would have to sort. */
function replaceLibrarySorting(path: slimdom.Element): void {
  const [first, ...rest] = path.children;
  const keepsOrder = (step: slimdom.Element): boolean =>
    step.localName === 'rootExpr' || /^(child|attribute|self)$/.test(axisOf(step) ?? '');
  if (!first || path.children.every(keepsOrder)) return;
  let selected = first;
  for (const step of rest) {
    if (axisOf(step) === undefined) break;
    const placeholder = part('stepExpr');
    selected.replaceWith(placeholder);
    const isAttribute = axisOf(step) === 'attribute';
    // The attributes of elements that are in order are in order too.
    const context = isAttribute && selected === first ? asStep(sorted(part('pathExpr', selected))) : selected;
    const mapped = part('simpleMapExpr', part('pathExpr', context), part('pathExpr', step));
    selected = asStep(isAttribute ? mapped : sorted(mapped));
    placeholder.replaceWith(selected);
  }
}

export function rewriteForSpeed(tree: slimdom.Element): void {
  for (const name of partsNamed(tree, 'functionName')) {
    const isStandard =
      name.getAttributeNS(xqueryX, 'URI') === standardFunctions || !name.getAttributeNS(xqueryX, 'prefix');
    const hasOneArgument = name.nextElementSibling?.children.length === 1;
    if (name.textContent === 'distinct-values' && isStandard && hasOneArgument)
      name.replaceWith(ownFunctionName('distinct-values'));
  }
  const constructsNodes = tree
    .getElementsByTagNameNS(xqueryX, '*')
    .some(({ localName }) => localName.endsWith('Constructor') && /^(element|computed)/.test(localName));
  // Nodes that the query constructs have no position in the document to be sorted by.
  if (constructsNodes) return;
  for (const path of partsNamed(tree, 'pathExpr')) {
    joinDescendantSteps(path);
    replaceLibrarySorting(path);
  }
  for (const union of partsNamed(tree, 'unionOp').reverse())
    union.replaceWith(sorted(part('sequenceExpr', ...union.children.flatMap((operand) => operand.children))));
}

import { getOwn } from '#shared/collections';
import type { ValueRow } from '#shared/contract/inspector';
import { LatherError } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { plural, shorten } from '#shared/text';
import { formatPath, type PathStep } from '#shared/values';
import type { DecodedMessage } from '../../soap/message/decode-message';
import { dereference, membersOf, valueAt, type StructValue, type Value } from '../../soap/message/value';
import type { MimePart } from '../../soap/mime/multipart';
import { partOf } from '../../soap/mime/named-part';
import { lineage, type XmlElement } from '../../soap/xml/element';
import { innerXml } from '../../soap/xml/fragment';
import { typeLabel } from '../../soap/xsd/model';

interface TreeNode {
  step: PathStep;
  value: Value | undefined;
  parent?: TreeNode;
  /** The section that holds the parameters has the depth -1, and no row of its own. */
  depth: number;
  expanded?: boolean;
}

export interface TreeView {
  toggled: Record<string, boolean>;
  search: string;
}

const mostRowsOpenedByDefault = 200;
const mostMatches = 10_000;

function pathOf(node: TreeNode): PathStep[] {
  const path = [];
  for (let step: TreeNode | undefined = node; step; step = step.parent) path.push(step.step);
  return path.reverse();
}

function sizeOf(value: Value | undefined): number {
  const target = value && dereference(value);
  if (target?.kind === 'struct') return target.fields.size;
  if (target?.kind === 'array') return target.items.length;
  return target?.kind === 'map' ? target.entries.length : 0;
}

const childrenOf = (node: TreeNode): TreeNode[] =>
  (node.value ? membersOf(node.value) : []).map(([step, value]) => ({
    step,
    value,
    parent: node,
    depth: node.depth + 1,
  }));

/** A decoded message as rows. References are followed only as far as the user opens them. */
export class ValueTree {
  private readonly sections: TreeNode[];
  private readonly warnings: Map<string | undefined, string>;
  private flattened: { view: string; nodes: TreeNode[] } | undefined;

  constructor(
    message: DecodedMessage | undefined,
    findings: readonly Finding[],
    private readonly parts: readonly MimePart[] = [],
  ) {
    const sections = [
      { step: 'values', value: message?.values, depth: -1 },
      { step: 'fault', value: message?.fault?.detail, depth: 0 },
      { step: 'headers', value: message?.headers, depth: 0 },
    ];
    this.sections = sections.filter(
      ({ value }) => sizeOf(value) > 0 || (value?.kind === 'simple' && value.text.trim() !== ''),
    );
    // The Body's element has a row only if it names a type of its own, which nothing else would show.
    if (message?.values.derived)
      this.sections.unshift({ step: 'values', value: { ...message.values, fields: new Map() }, depth: 0 });
    this.warnings = new Map(findings.map(({ element, message: text, line }) => [`${element} ${line}`, text]));
  }

  at([section, ...rest]: readonly PathStep[]): Value {
    const root = this.sections.findLast(({ step }) => step === section)?.value;
    const value = root && valueAt(root, rest);
    if (!value) throw new LatherError('not-found', 'The response has no value there.', 'Choose another.');
    return dereference(value);
  }

  rows(view: TreeView, offset: number, count: number): { total: number; rows: ValueRow[] } {
    const nodes = this.nodes(view);
    return {
      total: nodes.length,
      rows: nodes.slice(offset, offset + count).map((node) => this.row(node, view.search !== '')),
    };
  }

  indexOf(view: TreeView, path: readonly PathStep[]): number {
    return this.nodes(view).findIndex(
      (node) => node.step === path.at(-1) && formatPath(pathOf(node)) === formatPath(path),
    );
  }

  /** The path of the innermost value that stands at an element or around it. */
  pathTo(element: XmlElement): PathStep[] | undefined {
    const ranks = new Map(lineage(element).map((each, index) => [each, index]));
    let best: { node: TreeNode; rank: number } | undefined;
    for (const node of this.everyNode()) {
      const own =
        typeof node.step === 'string' && /^[@#]/.test(node.step)
          ? []
          : [node.value, node.value && dereference(node.value)];
      const rank = Math.max(...own.map((value) => (value && ranks.get(value.element)) ?? -1));
      const repeated = best?.node.value?.kind === 'array' && best.node.value.repeated;
      const isBetter = !best || rank > best.rank || (rank === best.rank && repeated);
      if (node.depth >= 0 && rank >= 0 && isBetter) best = { node, rank };
    }
    return best && pathOf(best.node);
  }

  private nodes(view: TreeView): TreeNode[] {
    const key = JSON.stringify([view.toggled, view.search]);
    if (this.flattened?.view !== key)
      this.flattened = {
        view: key,
        nodes: view.search ? this.matching(view.search.toLowerCase()) : this.visible(view.toggled),
      };
    return this.flattened.nodes;
  }

  private visible(toggled: Record<string, boolean>): TreeNode[] {
    const nodes: TreeNode[] = [];
    const toggledSteps = new Set(Object.keys(toggled).map((key) => /[^.[]*$/.exec(key)?.[0].replace(']', '')));
    let rowsOpenedByDefault = 0;
    const visit = (node: TreeNode, isInsideUserOpened: boolean): void => {
      if (node.depth >= 0) nodes.push(node);
      const size = sizeOf(node.value);
      if (size === 0) return;
      // Working out a key for each of a million rows would be the slowest part.
      const userChoice =
        typeof node.step === 'string' || toggledSteps.has(String(node.step))
          ? getOwn(toggled, formatPath(pathOf(node)))
          : undefined;
      const byDefault =
        node.depth <= 0 ||
        (!isInsideUserOpened &&
          rowsOpenedByDefault < mostRowsOpenedByDefault &&
          node.depth < 8 &&
          !isWithinItself(node));
      if (byDefault && !isInsideUserOpened)
        rowsOpenedByDefault += node.depth <= 1 && size > mostRowsOpenedByDefault ? mostRowsOpenedByDefault : size;
      node.expanded = userChoice ?? byDefault;
      if (node.expanded) for (const child of childrenOf(node)) visit(child, isInsideUserOpened || !byDefault);
    };
    for (const section of this.sections) visit({ ...section }, false);
    return nodes;
  }

  private matching(search: string): TreeNode[] {
    const found: TreeNode[] = [];
    for (const node of this.everyNode()) {
      const value = node.value && dereference(node.value);
      const name = typeof node.step === 'string' && node.parent ? node.step : '';
      const isMatch =
        name.toLowerCase().includes(search) || (value?.kind === 'simple' && value.text.toLowerCase().includes(search));
      if (isMatch) found.push(node);
      if (found.length === mostMatches) break;
    }
    return found;
  }

  /** In document order. A shared value is entered once. */
  private *everyNode(): Generator<TreeNode> {
    const entered = new Set<Value>();
    const pending = [...this.sections].reverse();
    for (let node = pending.pop(); node; node = pending.pop()) {
      yield node;
      const shared = node.value?.kind === 'reference' ? dereference(node.value) : undefined;
      if (shared && entered.has(shared)) continue;
      if (shared) entered.add(shared);
      for (const child of childrenOf(node).reverse()) pending.push(child);
    }
  }

  private row(node: TreeNode, flat: boolean): ValueRow {
    const path = pathOf(node);
    const ownName = typeof node.step === 'number' ? `[${node.step}]` : node.step;
    const name = flat ? formatPath(path.slice(1)) : ownName;
    const place = { path, depth: flat ? 0 : node.depth, name, expanded: flat ? undefined : node.expanded };
    if (!node.value) return { ...place, kind: 'gap', text: '' };
    const value = dereference(node.value);
    if (!node.parent && node.step === 'values')
      return {
        ...place,
        name: value.element.local,
        kind: 'section',
        text: '',
        type: value.type && typeLabel(value.type),
        typedBy: value.typedBy,
      };
    if (!node.parent)
      return {
        ...place,
        name: node.step === 'fault' ? 'Fault detail' : 'SOAP headers',
        kind: value.kind === 'simple' ? 'simple' : 'section',
        text: value.kind === 'simple' ? textOf(value) : '',
      };

    const { element } = node.value;
    const type = value.type && typeLabel(value.type);
    const warning =
      this.warnings.size > 0
        ? this.warnings.get(`${element.local} ${element.source.position(element.start).line}`)
        : undefined;
    return {
      ...place,
      element: /^[@#]/.test(String(node.step)) ? undefined : element.local,
      kind: partOf(value, this.parts) ? 'attachment' : value.kind,
      text: value.kind === 'struct' && !place.expanded ? summaryOf(value) : textOf(value),
      type: type && value.kind === 'array' && value.repeated ? `${type}[]` : type,
      typedBy: value.typedBy,
      reference: node.value.kind === 'reference' ? node.value.id : undefined,
      warning: warning?.includes(' is nil') && value.kind !== 'nil' ? undefined : warning,
    };
  }
}

/** The first few values of a closed struct, which tell one item of a list from the next. */
function summaryOf({ fields }: StructValue): string {
  return [...fields.values()]
    .slice(0, 8)
    .map(dereference)
    .flatMap((each) => (each.kind === 'simple' && shorten(each.text, 30)) || [])
    .join(', ');
}

function isWithinItself(node: TreeNode): boolean {
  const element = node.value?.kind === 'reference' ? dereference(node.value).element : undefined;
  for (let outer = node.parent; outer && element; outer = outer.parent)
    if (outer.value && dereference(outer.value).element === element) return true;
  return false;
}

export function textOf(value: Value, length = 300): string {
  if (value.kind === 'simple') return shorten(value.text, length);
  if (value.kind === 'xml') return shorten(innerXml(value.element), length);
  if (value.kind === 'array') return plural(value.items.length, 'item');
  if (value.kind === 'map') return plural(value.entries.length, 'entry', 'entries');
  if (value.kind === 'attachment') return value.contentId;
  return value.kind === 'reference' ? `#${value.id} is not in the message` : '';
}

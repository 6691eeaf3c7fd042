import { remember } from '#shared/collections';
import type { BindingOutline } from '#shared/contract/definitions';
import type { Entry } from '#shared/contract/workspace';
import { inOrder, serviceOf } from '#shared/workspace/ids';
import { matcher, sortedById } from '../ui/lists';
import { fileAt } from './documents';
import type { OperationAddress, Outline } from './outlines';
import { parentOf } from './workspace';

export interface TreeNode {
  key: string;
  kind: 'entry' | 'binding' | 'operation' | 'page' | 'samples' | 'note';
  label: string;
  /** In lower case, for the filter. Absent for what the filter never finds. */
  words?: string;
  chip?: string;
  problem?: string;
  entry?: Entry;
  /** For a page: the pane of the entry's tab that it opens. */
  pane?: string;
  address?: OperationAddress;
  children?: TreeNode[];
}

export interface SidebarRow {
  node: TreeNode;
  depth: number;
  expanded?: boolean;
}

export function styleOf({ soapVersion, operations: [first] }: BindingOutline): string {
  return `${soapVersion} ${first?.style === 'rpc' ? 'rpc' : 'doc'}/${first?.use === 'encoded' ? 'enc' : 'lit'}`;
}

function entryNode(entry: Entry, children?: TreeNode[]): TreeNode {
  return {
    key: entry.id,
    kind: 'entry',
    label: entry.name,
    words: `${entry.name} ${entry.operation ?? ''}`.toLowerCase(),
    entry,
    problem: entry.error?.message,
    children,
  };
}

/** With several bindings, each has a row and a chip of its own. */
function serviceChip(hasWsdl: boolean, bindings: readonly BindingOutline[] = []): string | undefined {
  if (!hasWsdl) return 'no WSDL';
  const [first] = bindings;
  return first && bindings.length === 1 ? styleOf(first) : undefined;
}

function serviceNode(entry: Entry, { bindings, error }: Partial<Outline> = {}): TreeNode {
  const service = serviceOf(entry.id);
  const hasWsdl = !fileAt('service', entry.id)?.router;
  const operationsOf = ({ name, operations }: BindingOutline): TreeNode[] =>
    sortedById(operations).map(({ id }) => ({
      key: `${entry.id} ${name} ${id}`,
      kind: 'operation',
      label: id,
      words: id.toLowerCase(),
      address: { service, binding: name, operation: id },
    }));
  const page = (label: string, pane: string): TreeNode => ({
    key: `${entry.id} ${pane}`,
    kind: 'page',
    label,
    pane,
    entry,
  });
  const isEncoded = bindings?.some(({ operations }) => operations.some(({ use }) => use === 'encoded'));
  const hasSeveralBindings = bindings !== undefined && bindings.length > 1;
  const listed = (bindings ?? []).flatMap((binding): TreeNode[] =>
    hasSeveralBindings
      ? [
          {
            key: `${entry.id} binding ${binding.name}`,
            kind: 'binding',
            label: binding.name,
            chip: styleOf(binding),
            children: operationsOf(binding),
          },
        ]
      : operationsOf(binding),
  );
  const children: TreeNode[] = bindings
    ? [
        page(hasWsdl ? 'Contract and settings' : 'Methods and settings', 'contract'),
        // A document/literal contract says all that there is to say about its types.
        ...(isEncoded || !hasWsdl ? [page('Type mappings', 'mappings')] : []),
        ...listed,
      ]
    : [{ key: `${entry.id} note`, kind: 'note', label: 'Loading…' }];
  return {
    ...entryNode(entry, error ? undefined : children),
    problem: (entry.error ?? error)?.message,
    chip: serviceChip(hasWsdl, bindings),
  };
}

export function serviceNodes(entries: readonly Entry[], outlines: Record<string, Outline | undefined>): TreeNode[] {
  return entries
    .filter(({ kind }) => kind === 'service')
    .sort(inOrder)
    .map((entry) => serviceNode(entry, outlines[entry.id]));
}

export function mockNodes(entries: readonly Entry[]): TreeNode[] {
  return entries
    .filter(({ kind }) => kind === 'mock')
    .sort(inOrder)
    .map((entry) => entryNode(entry));
}

export function collectionNodes(entries: readonly Entry[]): TreeNode[] {
  const byParent = new Map<string | undefined, Entry[]>();
  for (const entry of entries)
    if (entry.kind === 'request' || entry.kind === 'folder')
      remember(byParent, parentOf(entry.id), () => []).push(entry);
  const nodesIn = (parent: string | undefined): TreeNode[] =>
    (byParent.get(parent) ?? [])
      .sort(inOrder)
      .map((entry) => entryNode(entry, entry.kind === 'folder' ? nodesIn(entry.id) : undefined));
  return nodesIn(undefined);
}

/** The rows in view. With a filter, these are the matching rows and their ancestors. */
export function visibleRows(nodes: readonly TreeNode[], expanded: ReadonlySet<string>, filter: string): SidebarRow[] {
  const rows: SidebarRow[] = [];
  const matches = matcher(filter);
  const show = (node: TreeNode, depth: number): void => {
    const open = node.children && expanded.has(node.key);
    rows.push({ node, depth, expanded: open });
    if (open) for (const child of node.children ?? []) show(child, depth + 1);
  };
  const showMatches = (node: TreeNode, depth: number): void => {
    const start = rows.length;
    if (node.children) {
      rows.push({ node, depth, expanded: true });
      for (const child of node.children) showMatches(child, depth + 1);
      if (rows.length > start + 1) return;
      // No descendant matched, so the row that was added for this node is removed.
      rows.length = start;
    }
    if (node.words !== undefined && matches(node.words)) show(node, depth);
  };
  const addRows = filter.trim() ? showMatches : show;
  for (const node of nodes) addRows(node, 0);
  return rows;
}

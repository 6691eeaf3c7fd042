import type { FileKind } from './files';

/** A file's id is its path in the workspace, with forward slashes. */
export const workspaceId = 'lather.yaml';
export const collectionsRoot = 'collections';
export const mocksRoot = 'mocks';
export const folderFileName = 'folder.yaml';

export const serviceId = (service: string): string => `services/${service}/service.yaml`;
export const serviceOf = (id: string): string => id.split('/')[1] ?? '';
export const directoryOf = (id: string): string => id.slice(0, Math.max(0, id.lastIndexOf('/')));

/** Undefined for anything that is not one of the workspace's own files, such as a path that leaves it. */
export function kindOf(id: string): FileKind | undefined {
  const steps = id.split('/');
  if (!id.endsWith('.yaml') || steps.some((step) => step === '' || step.startsWith('.') || /[\\\0]/.test(step)))
    return undefined;
  if (id === workspaceId) return 'workspace';
  if (steps[0] === 'services') return steps.length === 3 && steps[2] === 'service.yaml' ? 'service' : undefined;
  if (steps[0] === 'environments') return steps.length === 2 ? 'environment' : undefined;
  if (steps[0] === mocksRoot) return steps.length === 2 ? 'mock' : undefined;
  if (steps[0] !== collectionsRoot) return undefined;
  if (steps.at(-1) === folderFileName) return steps.length > 2 ? 'folder' : undefined;
  return 'request';
}

let collator: Intl.Collator | undefined;

/** The order of siblings, in the sidebar and in a run: those with a position first, and the rest by name. */
export function inOrder(a: { name: string; position?: number }, b: { name: string; position?: number }): number {
  const byPosition = (a.position ?? Number.MAX_VALUE) - (b.position ?? Number.MAX_VALUE);
  if (byPosition) return byPosition;
  // The locale is fixed, so that a run takes the same order on every machine.
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a.name, b.name);
}

/** The folders around a request or a folder, outermost first. */
export function foldersAbove(id: string): string[] {
  const steps = directoryOf(id).split('/');
  if (steps[0] !== collectionsRoot) return [];
  const all = steps.slice(1).map((_step, index) => [...steps.slice(0, index + 2), folderFileName].join('/'));
  return all.filter((folder) => folder !== id);
}

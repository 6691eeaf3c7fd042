import {
  ArrowLeftRight,
  Drama,
  GitCompare,
  History,
  Layers,
  ListChecks,
  Stethoscope,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { foldersAbove } from '#shared/workspace/ids';
import { KindIcon } from '../parts/kind-icon';
import { documentAt, fileAt } from '../state/documents';
import { viewOf, type TabView } from '../state/tab-kinds';
import { useWorkspace } from '../state/workspace';

const tools: Record<Exclude<TabView['kind'], 'file'>, [title: string, icon: LucideIcon]> = {
  bridge: ['Bridge', ArrowLeftRight],
  compare: ['Comparison', GitCompare],
  doctor: ['Doctor', Stethoscope],
  environments: ['Environments', Layers],
  history: ['History', History],
  mocks: ['All mocks', Drama],
  problems: ['Problems', TriangleAlert],
  runner: ['Runner', ListChecks],
};

export interface TabLabel {
  id: string;
  name: string;
  icon: ReactNode;
  /** What tells it from other tabs of the same name. */
  detail?: string;
  /** With its folders and its operation. */
  fullName: string;
}

/** `traits` are what might tell it from another of its name, the most telling first. */
function describe(id: string): TabLabel & { traits: (string | undefined)[] } {
  const view = viewOf(id);
  if (view.kind !== 'file') {
    const [name, Icon] = tools[view.kind];
    return { id, name, icon: <Icon className="dim" />, fullName: name, traits: [] };
  }
  const { byId } = useWorkspace.getState();
  const entry = byId.get(id);
  const name = documentAt(id)?.content.name ?? entry?.name ?? id;
  const { operation, service } = fileAt('request', id) ?? entry ?? {};
  const folders = foldersAbove(id)
    .filter((each) => each !== id)
    .map((each) => byId.get(each)?.name);
  const path = [...folders, name].join(' / ');
  return {
    id,
    name,
    icon: <KindIcon kind={entry?.kind ?? 'request'} stepKind={entry?.stepKind} />,
    fullName: operation ? `${path} (${service} ${operation})` : path,
    traits: [operation, folders.at(-1), service, folders.join(' / '), entry?.kind],
  };
}

export function labelsOf(ids: readonly string[]): TabLabel[] {
  const all = ids.map(describe);
  return all.map((label) => {
    const namesakes = all.filter((other) => other !== label && other.name === label.name);
    const isUnique = (trait: string | undefined, index: number): boolean =>
      Boolean(trait) && trait !== label.name && namesakes.every(({ traits }) => traits[index] !== trait);
    return { ...label, detail: namesakes.length > 0 ? label.traits.find(isUnique) : undefined };
  });
}

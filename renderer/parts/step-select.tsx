import type { ReactNode } from 'react';
import type { Entry } from '#shared/contract/workspace';
import { childrenOf, parentOf, useWorkspace } from '../state/workspace';
import { Select } from '../ui/controls';

interface StepSelectProps {
  /** The step whose siblings are offered. */
  id: string;
  value: string | undefined;
  onChange: (name: string | undefined) => void;
  /** What it means to choose none. */
  none: string;
  offers?: (sibling: Entry, isEarlier: boolean) => boolean;
}

/** Chooses another step of the same folder by its name. */
export function StepSelect({ id, value, onChange, none, offers = () => true }: StepSelectProps): ReactNode {
  const entries = useWorkspace((state) => state.entries);
  const siblings = childrenOf(parentOf(id));
  const own = siblings.findIndex((each) => each.id === id);
  const names = siblings.filter((each, index) => index !== own && offers(each, index < own)).map(({ name }) => name);
  const options: [string | undefined, string][] = [
    [undefined, none],
    ...names.map((name): [string, string] => [name, name]),
  ];
  if (value !== undefined && !names.includes(value))
    options.push([value, entries.some(({ name }) => name === value) ? value : `${value} (not found)`]);
  return <Select value={value} options={options} onChange={onChange} />;
}

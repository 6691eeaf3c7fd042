import type { ReactNode } from 'react';
import { SidePanel } from '../../ui/side-panel';

export function FindPanel(): ReactNode {
  return <SidePanel title="Find">{null}</SidePanel>;
}

import type { ReactNode } from 'react';
import { SidePanel } from '../../ui/side-panel';

export function RunsPanel(): ReactNode {
  return <SidePanel title="Runs">{null}</SidePanel>;
}

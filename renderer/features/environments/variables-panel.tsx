import type { ReactNode } from 'react';
import { SidePanel } from '../../ui/side-panel';

export function VariablesPanel(): ReactNode {
  return <SidePanel title="Variables">{null}</SidePanel>;
}

import type { ReactNode } from 'react';
import type { Provenance } from '#shared/contract/editing';
import { openTab } from '../state/tabs';
import { Button } from '../ui/controls';

/** Whether something in force at a level was set further out. */
export function isInherited(from: Provenance | undefined, id: string): from is Provenance {
  return from !== undefined && from.layer !== 'request' && from.id !== id;
}

export function From({ from, pane }: { from: Provenance; pane: string }): ReactNode {
  const openOrigin = (): void => {
    if (from.id) openTab(from.id, { pane });
  };
  return (
    <Button look="link" onClick={openOrigin}>
      from {from.name}
    </Button>
  );
}

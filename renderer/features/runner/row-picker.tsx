import type { ReactNode } from 'react';
import type { Tab } from '#shared/workspace/session';

export function RowPicker(_props: { tab: Tab }): ReactNode {
  return null;
}

import type { ReactNode } from 'react';

export function EnvironmentsTab(): ReactNode {
  return null;
}

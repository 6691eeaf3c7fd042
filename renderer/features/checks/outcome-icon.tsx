import { Check, Minus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Outcome } from '#shared/runs';

const icons = { passed: Check, failed: X, skipped: Minus };

export const outcomeTones: Record<Outcome, string> = { passed: 'ok', failed: 'error', skipped: 'dim' };

export function OutcomeIcon({ outcome }: { outcome: Outcome }): ReactNode {
  const Icon = icons[outcome];
  return <Icon className={outcomeTones[outcome]} role="img" aria-label={outcome} />;
}

import type { Place } from './errors';

export type Severity = 'error' | 'warning' | 'info';

/** Something wrong or odd in a message or a definition, which did not stop Lather from reading it. */
export interface Finding extends Place {
  rule: string;
  severity: Severity;
  message: string;
  line: number;
  /** How many characters from the column to underline. */
  length?: number;
  /** The local name of the element concerned, for remedies that map it. */
  element?: string;
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === 'error');
}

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
  /** Set where an exchange's finding is about its request. */
  part?: 'request';
  /** From the doctor's rule: the stacks that it breaks, and the real one on which that was seen. */
  breaks?: string[];
  reproducedOn?: string;
  /** What the rule's repair does, if it would change this message. */
  repair?: string;
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === 'error');
}

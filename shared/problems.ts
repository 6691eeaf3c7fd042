import { toErrorData, type Place } from './errors';
import type { PathStep } from './values';

/** Something that makes a run's result meaningless (an error), or that is probably a mistake (a warning). */
export interface Problem extends Place {
  rule: string;
  severity: 'error' | 'warning';
  message: string;
  /** What to do about it. */
  hint?: string;
  /** The key in the file that it is about, such as `['checks', 2]`. */
  key?: PathStep[];
}

/** Where in the workspace a problem is. */
export type ProblemPlace = Pick<Problem, 'file' | 'line' | 'key'>;

export function warning(rule: string, message: string, hint?: string, place: ProblemPlace = {}): Problem {
  return { rule, severity: 'warning', message, hint, ...place };
}

/** An error that was thrown, as a problem. `place` serves where the error names no file itself. */
export function problemFrom(failure: unknown, place: ProblemPlace = {}): Problem {
  const { code, message, hint, file, line } = toErrorData(failure);
  return { rule: code, severity: 'error', message, hint: hint || undefined, ...(file ? { file, line } : place) };
}

/** Two problems with the same key are duplicates, and only one is shown. */
export function problemKey({ file, key, message }: Problem): string {
  return JSON.stringify([file, key, message]);
}

export function withoutRepeats(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [problemKey(problem), problem])).values()];
}

/** As compilers write it: `file:line: warning: message hint`. */
export function describeProblem({ file, line, severity, message, hint }: Problem): string {
  const place = file && (line ? `${file}:${line}` : file);
  return [place, severity, hint ? `${message} ${hint}` : message].filter(Boolean).join(': ');
}

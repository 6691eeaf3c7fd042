import type { Finding, Severity } from '#shared/findings';

const mostWarnings = 500;

/** The text of one XML document, with what was tolerated while reading it. */
export class Source {
  readonly findings: Finding[] = [];
  /** In a malformed document, the start of the innermost element that was open when reading stopped. */
  interrupted?: number;
  private readonly reported = new Set<string>();
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {}

  /** The line and column of an offset, both counted from 1. */
  position(offset: number): { line: number; column: number } {
    this.lineStarts ??= findLineStarts(this.text);
    const starts = this.lineStarts;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  offsetOf({ line, column }: { line: number; column: number }): number {
    this.lineStarts ??= findLineStarts(this.text);
    const start = this.lineStarts[line - 1];
    return start === undefined ? this.text.length : start + column - 1;
  }

  finding(offset: number, rule: string, severity: Severity, message: string): Finding {
    return { rule, severity, message, ...this.position(offset), ...(this.file ? { file: this.file } : {}) };
  }

  /** Records a finding. Each message is recorded only once, because documents tend to repeat their mistakes. */
  report(offset: number, rule: string, severity: Severity, message: string, element?: string): void {
    if (this.reported.has(message) || (severity !== 'error' && this.findings.length >= mostWarnings)) return;
    this.reported.add(message);
    this.findings.push({ ...this.finding(offset, rule, severity, message), ...(element ? { element } : {}) });
  }
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  const lineBreak = /\r\n?|\n/g;
  while (lineBreak.test(text)) starts.push(lineBreak.lastIndex);
  return starts;
}

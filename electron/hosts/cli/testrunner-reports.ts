import { join } from 'node:path';
import { remember } from '#shared/collections';
import type { RunTotals, StepResult } from '#shared/runs';
import { plural } from '#shared/text';
import { junitReporter } from '../../runner/reports/junit';
import type { Reporter } from '../../runner/reports/reporter';
import { spoolForReport } from '../../runner/reports/report-file';

import { unusedName } from '../../workspace/file-names';

/** A report's name as testrunner makes it: a space becomes `_`, and all but letters and digits is dropped. */
export const stemOf = (suite: string): string => `TEST-${suite.replace(/\s/g, '_').replace(/[^\p{L}\p{Nd}_]/gu, '')}`;

/** A JUnit file for each suite that runs. */
export function junitBySuite(folder: string, project: string, [first = '']: readonly string[]): Reporter {
  // This proves before the run that the folder can be written to.
  spoolForReport(join(folder, `${stemOf(first)}.xml`)).close();
  const files: string[] = [];
  const suites = new Map<string, { reporter: Reporter; duration: number }>();
  return {
    add(result, messages) {
      const [name = ''] = result.folders;
      const suite = remember(suites, name, () => {
        const file = unusedName(stemOf(name), '.xml', files);
        files.push(file);
        return { reporter: junitReporter(join(folder, file), project), duration: 0 };
      });
      suite.duration += result.duration;
      suite.reporter.add(result, messages);
    },
    async finish(totals) {
      for (const { reporter, duration } of suites.values()) await reporter.finish({ ...totals, duration });
    },
  };
}

/** Counts a run in SoapUI's terms. */
export class Summary implements Reporter {
  /** The run came to its end, and was not cancelled. */
  completed = false;
  private readonly suites = new Set<string>();
  private readonly cases = new Set<string>();
  private readonly failedCases = new Set<string>();
  private readonly checks = { passed: 0, failed: 0, skipped: 0 };

  add({ id, folders, outcome, checks }: StepResult): void {
    const [suite = '', testCase] = folders;
    for (const check of checks) this.checks[check.outcome]++;
    if (testCase === undefined || (outcome === 'skipped' && checks.length === 0)) return;
    // Two cases may have one name, so the case's own folder tells them apart.
    const key = id
      .split('/')
      .slice(0, 1 - folders.length)
      .join('/');
    this.suites.add(suite);
    this.cases.add(key);
    if (outcome === 'failed') this.failedCases.add(key);
  }

  async finish({ cancelled }: RunTotals): Promise<void> {
    this.completed = !cancelled;
  }

  lines(): string[] {
    const { passed, failed, skipped } = this.checks;
    return [
      `${plural(this.suites.size, 'test suite')}, ${plural(this.cases.size, 'test case')} (${this.failedCases.size} failed)`,
      `${plural(passed + failed + skipped, 'assertion')} (${failed} failed, ${skipped} not converted)`,
    ];
  }
}

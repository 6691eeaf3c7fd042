import { remember } from '#shared/collections';
import { describeProblem, problemKey, type Problem } from '#shared/problems';
import { checkMessage, stepTitle, type CheckResult, type RunTotals, type StepResult } from '#shared/runs';
import { shorten } from '#shared/text';
import { element, text, writeXml, type ElementNode, type XmlNode } from '../../soap/xml/writer';
import { InheritedNotes, noteTitle, ownNote, type Note } from './notes';
import { spoolForReport, writeReport } from './report-file';
import { cut, errorText, factsOf, longestValue, transcriptsOf, visible } from './report-text';
import type { Messages, Reporter } from './reporter';

interface Counts {
  tests: number;
  failures: number;
  errors: number;
  skipped: number;
  duration: number;
}

const noCounts = (): Counts => ({ tests: 0, failures: 0, errors: 0, skipped: 0, duration: 0 });
const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

/** Uses only what the schema of Jenkins's xUnit plugin, junit-10.xsd, allows: it is the strictest reader. */
export function junitReporter(file: string, runName: string): Reporter {
  const spool = spoolForReport(file);
  const timestamp = new Date().toISOString().replace(/\.\d+Z$/, 'Z');
  const suites = new Map<string, Counts>();
  const suiteNotes = new Map<string, InheritedNotes>();
  const all = noCounts();
  const names = new CaseNames();
  const stepWarnings = new Set<string>();

  function* document(totals: RunTotals): Generator<string> {
    const own = (totals.warnings ?? []).filter((each) => !stepWarnings.has(problemKey(each)));
    const failure = runFailure(totals, own);
    const extra = failure ? 1 : 0;
    const whole = { ...all, tests: all.tests + extra, failures: all.failures + extra, duration: totals.duration };
    const properties = totals.environment && environmentProperty(totals.environment);
    yield '<?xml version="1.0" encoding="UTF-8"?>\n';
    yield `${startTag('testsuites', attributesOf(runName, whole))}\n`;
    for (const [name, counts] of suites) {
      yield `  ${startTag('testsuite', { ...attributesOf(name, counts), skipped: String(counts.skipped), timestamp })}\n`;
      if (properties) yield `    ${writeXml(properties, { margin: '    ' })}\n`;
      yield* spool.read(name);
      const notes = suiteNotes.get(name)?.all() ?? [];
      if (notes.length > 0) yield `    ${writeXml(notesOutput(notes), { margin: '    ' })}\n`;
      yield '  </testsuite>\n';
    }
    if (failure || own.length > 0) yield `  ${writeXml(runSuite(failure, own), { margin: '  ' })}\n`;
    yield '</testsuites>\n';
  }

  return {
    add(result, messages) {
      for (const each of result.warnings ?? []) stepWarnings.add(problemKey(each));
      const path = result.folders.length > 0 ? result.folders : [runName];
      const suite = path.join(' / ');
      const counts = suites.get(suite) ?? noCounts();
      suites.set(suite, counts);
      remember(suiteNotes, suite, () => new InheritedNotes()).add(result);
      for (const each of [counts, all]) {
        each.tests++;
        each.duration += result.duration;
        if (result.outcome === 'skipped') each.skipped++;
        if (result.outcome === 'failed') {
          if (result.error) each.errors++;
          else each.failures++;
        }
      }
      // Jenkins takes the dots in a class name for the levels of its tree.
      const classname = visible(path.map((name) => name.replaceAll('.', '_')).join('.'));
      const testCase = element(
        'testcase',
        { classname, name: names.titleOf(classname, result), time: seconds(result.duration) },
        [...verdictOf(result), ...outputOf(result, messages), ...warningsOf(result.warnings)],
      );
      spool.add(`    ${writeXml(testCase, { margin: '    ' })}\n`, suite);
    },
    finish: (totals) => writeReport(file, spool, document(totals)),
  };
}

const environmentProperty = (name: string): ElementNode =>
  element('properties', {}, [element('property', { name: 'environment', value: visible(name) })]);

/** Why the run fails apart from its steps. A CI server goes by the report, so that must be a failed case too. */
function runFailure({ cancelled, reason, strict }: RunTotals, warnings: readonly Problem[]): string | undefined {
  if (cancelled) return 'The run was cancelled.';
  return reason ?? (strict && warnings.length > 0 ? 'Strict mode makes a warning a failure.' : undefined);
}

/** What concerns the run as a whole, and no one step. */
function runSuite(failure: string | undefined, warnings: readonly Problem[]): ElementNode {
  const name = 'The run as a whole';
  const count = failure ? 1 : 0;
  const details = text(visible([failure, ...warnings.map(describeProblem)].join('\n')));
  const failed = element('testcase', { classname: 'Lather', name, time: '0.000' }, [
    element('failure', { message: failure, type: 'lather.run' }, [details]),
  ]);
  return element('testsuite', attributesOf(name, { ...noCounts(), tests: count, failures: count }), [
    ...(failure ? [failed] : []),
    ...warningsOf(warnings),
  ]);
}

/** Jenkins and GitLab publish any file that the output names in this way, and a response must not choose one. */
const asOutput = (output: string): XmlNode => text(visible(output).replaceAll('[[ATTACHMENT|', '[[ ATTACHMENT|'));

function notesOutput(notes: readonly Note[]): ElementNode {
  return element('system-out', {}, [asOutput(notes.map((note) => `${noteTitle(note)}:\n${note.text}`).join('\n\n'))]);
}

function warningsOf(warnings: readonly Problem[] = []): ElementNode[] {
  return warnings.length > 0 ? [element('system-err', {}, [asOutput(warnings.map(describeProblem).join('\n'))])] : [];
}

/**
 * Makes case names unique, since GitLab keeps only one case for a class and a name. It stores one for each step, not
 * row.
 */
class CaseNames {
  private readonly taken = new Set<string>();
  private readonly steps = new Map<string, { name: string; rows: number[] }>();

  titleOf(classname: string, result: StepResult): string {
    const { id, rows } = result;
    const earlier = this.steps.get(id);
    // The title tells a later round, or a step that another ran, from the step's own first result.
    if (result.round || result.calledBy !== undefined)
      return visible(stepTitle({ ...result, name: earlier?.name ?? result.name }));
    const name = earlier && comesAfter(rows, earlier.rows) ? earlier.name : this.take(classname, visible(result.name));
    this.steps.set(id, { name, rows: [...rows] });
    return stepTitle({ ...result, name });
  }

  private take(classname: string, wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(`${classname}\0${name}`); count++) name = `${wanted} (${count})`;
    this.taken.add(`${classname}\0${name}`);
    return name;
  }
}

function comesAfter(rows: number[], earlier: number[]): boolean {
  const level = rows.findIndex((row, index) => row !== earlier[index]);
  return (rows[level] ?? 0) > (earlier[level] ?? 0);
}

function attributesOf(name: string, { tests, failures, errors, duration }: Counts): Record<string, string> {
  return {
    name: visible(name),
    tests: String(tests),
    failures: String(failures),
    errors: String(errors),
    time: seconds(duration),
  };
}

function startTag(name: string, attributes: Record<string, string>): string {
  return writeXml(element(name, attributes)).replace(/\/>$/, '>');
}

function verdictOf({ outcome, reason, error, checks, warnings = [] }: StepResult): ElementNode[] {
  if (outcome === 'passed') return [];
  if (outcome === 'skipped') return [element('skipped', { message: reason && visible(reason) })];
  const failed = checks.filter((check) => check.outcome === 'failed');
  const message = visible(
    shorten(error?.message ?? (failed.map(checkMessage).join('; ') || reason || 'The step failed.'), 500),
  );
  // GitLab shows the text and not the message, so the text says everything.
  const details = [
    ...(error ? [errorText(error)] : []),
    ...failed.map(checkText),
    ...warnings.map(describeProblem),
  ].join('\n\n');
  // The type has a prefix, because GitLab's reader converts the content for some bare types, such as "file".
  const type = `lather.${error?.code ?? (failed.length > 0 ? 'check' : 'strict')}`;
  return [element(error ? 'error' : 'failure', { message, type }, [text(visible(details) || message)])];
}

function checkText({ name, message, expected, actual }: CheckResult): string {
  const aligned = (value: string): string => cut(value, longestValue).replaceAll('\n', `\n${' '.repeat(12)}`);
  return `${message ?? name}\n  Expected: ${aligned(expected)}\n  Actual:   ${aligned(actual)}`;
}

function outputOf(result: StepResult, messages?: Messages): ElementNode[] {
  const transcripts = transcriptsOf(result, result.outcome === 'failed' ? messages : undefined);
  if (result.outcome === 'passed' && result.reason) transcripts.unshift(['Outcome', result.reason]);
  const note = ownNote(result);
  if (note) transcripts.unshift(['Notes', note]);
  if (transcripts.length === 0) return [];
  const output = [[result.id, ...factsOf(result)].join(', '), ...transcripts.map((each) => each.join(':\n'))];
  return [element('system-out', {}, [asOutput(output.join('\n\n'))])];
}

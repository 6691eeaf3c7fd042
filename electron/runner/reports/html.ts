import { createHash } from 'node:crypto';
import type { Outcome, RunTotals } from '#shared/runs';
import { formatDuration, plural } from '#shared/text';
import { noteList, stepBody, stepLine, warningList } from './html-step';
import { reportStyle } from './html-style';
import { markup, type Markup } from './markup';
import { InheritedNotes } from './notes';
import { spoolForReport, writeReport } from './report-file';
import type { Reporter } from './reporter';
import { TimeChart } from './time-chart';

const outcomes: Outcome[] = ['failed', 'passed', 'skipped'];

/** Past these, failures and folders start closed, so that a long report opens quickly. */
const mostOpenFailures = 50;
const mostOpenSteps = 200;

/** One page that needs no script and no network: the failures in full, and then every step by its folder. */
export function htmlReporter(file: string, runName: string): Reporter {
  const spool = spoolForReport(file);
  const folders = new Map<string, Record<Outcome, number>>();
  const chart = new TimeChart();
  const notes = new InheritedNotes();
  let failures = 0;

  function* page(totals: RunTotals): Generator<string> {
    const style = reportStyle(chart.slowest);
    const hash = createHash('sha256').update(style).digest('base64');
    const policy = `default-src 'none'; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'`;
    yield markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${policy}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${verdictOf(totals)}: ${runName}</title>`.source;
    yield `<style>${style}</style></head><body>\n${header(runName, totals, chart).source}\n<main>`;
    yield noteList(notes.all().filter(({ layer }) => layer !== 'folder')).source;
    if (totals.warnings?.length) yield markup`<h2 id="warnings">Warnings</h2>${warningList(totals.warnings)}`.source;
    if (failures > 0) yield '<h2 id="failures">Failures</h2>\n';
    yield* spool.read('failures');
    yield `<h2>All steps</h2>\n${folders.size === 0 ? '<p>No step was run.</p>' : ''}`;
    for (const [folder, counts] of folders) {
      const open = counts.passed + counts.failed + counts.skipped <= mostOpenSteps;
      const tally = outcomes
        .filter((outcome) => counts[outcome] > 0)
        .map(
          (outcome) => markup` <span class="outcome ${outcome}">${plural(counts[outcome], outcome, outcome)}</span>`,
        );
      yield markup`<details class="folder"${open && ' open'}>
        <summary class="row"><b class="name">${folder}</b>${tally}</summary>`.source;
      yield* spool.read(`folder ${folder}`);
      yield '</details>\n';
    }
    yield '</main></body></html>\n';
  }

  return {
    add(result, messages) {
      const { outcome } = result;
      const folder = result.folders.join(' / ') || runName;
      const counts = folders.get(folder) ?? { passed: 0, failed: 0, skipped: 0 };
      folders.set(folder, counts);
      counts[outcome]++;
      chart.add(result);
      const keep = (section: string, { source }: Markup): void => spool.add(`${source}\n`, section);
      const folderNotes = notes.add(result).filter(({ layer }) => layer === 'folder');
      if (folderNotes.length > 0) keep(`folder ${folder}`, noteList(folderNotes));
      const body = stepBody(result, messages);
      if (outcome === 'failed') {
        failures++;
        const id = `failure-${failures}`;
        const failure = markup`<details class="failure failed" id="${id}"${failures <= mostOpenFailures && ' open'}>
          <summary class="row">${stepLine(result, folder)}</summary>${body}</details>`;
        keep('failures', failure);
        keep(`folder ${folder}`, markup`<a class="row failed" href="#${id}">${stepLine(result)}</a>`);
      } else {
        const step = markup`<details class="${outcome}"><summary class="row">${stepLine(result)}</summary>${body}</details>`;
        keep(`folder ${folder}`, step);
      }
    },
    finish: (totals) => writeReport(file, spool, page(totals)),
  };
}

function verdictOf({ cancelled, failed, passed, outcome }: RunTotals): string {
  if (cancelled) return 'Cancelled';
  if (failed > 0 || outcome === 'failed') return 'Failed';
  return passed > 0 ? 'Passed' : 'Nothing ran';
}

function header(runName: string, totals: RunTotals, chart: TimeChart): Markup {
  const written = new Date().toISOString().slice(0, 16).replace('T', ' ');
  const tiles = outcomes.map(
    (outcome) => markup`<div class="${totals[outcome] > 0 && outcome}"><b>${totals[outcome]}</b> ${outcome}</div>`,
  );
  return markup`<header>
    <p><b>Lather</b> · ${verdictOf(totals)} · ${written} UTC${totals.environment && ` · Environment: ${totals.environment}`}</p>
    <h1>${runName}</h1>
    ${totals.reason && markup`<p class="error">${totals.reason}</p>`}
    <div class="totals">${tiles}<div><b>${formatDuration(totals.duration)}</b> in all</div></div>
    ${chart.draw()}
  </header>`;
}

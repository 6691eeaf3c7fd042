import { describeProblem, type Problem } from '#shared/problems';
import { stepTitle, whyNotPassed, type CheckResult, type Outcome, type StepResult } from '#shared/runs';
import { formatDuration, shorten } from '#shared/text';
import { markup, type Markup } from './markup';
import { noteTitle, ownNote, type Note } from './notes';
import { cut, errorText, factsOf, longestValue, transcriptsOf } from './report-text';
import type { Messages } from './reporter';

const outcomeWords: Record<Outcome, string> = { passed: 'Passed', failed: 'Failed', skipped: 'Skipped' };
const phaseWords = { setup: 'Set-up', teardown: 'Tear-down' };

/** The content of a step's one line. */
export function stepLine(result: StepResult, folder?: string): Markup {
  const { outcome, duration, phase } = result;
  const reason = shorten(whyNotPassed(result) ?? '', 300);
  const remarks = [folder, phase && phaseWords[phase], reason].filter(Boolean).join(' · ');
  const time = markup`<svg class="bar" aria-hidden="true"><rect width="${duration.toFixed(1)}" height="6"/></svg>
    <span class="time">${formatDuration(duration)}</span>`;
  return markup`<span class="outcome">${outcomeWords[outcome]}</span> 
    <span class="name">${stepTitle(result)} ${remarks && markup`<small>${remarks}</small>`}</span> 
    ${outcome !== 'skipped' && time}`;
}

export function stepBody(result: StepResult, messages?: Messages): Markup {
  const { id, error, checks, warnings = [] } = result;
  const table = markup`<table>
    <tr><th>Result</th><th>Check</th><th>Expected</th><th>Actual</th></tr>${checks.map(checkRow)}
  </table>`;
  const transcripts = transcriptsOf(result, messages).map(
    ([title, text]) => markup`<details class="transcript"><summary>${title}</summary>${preformatted(text)}</details>`,
  );
  const note = ownNote(result);
  return markup`<div class="body">
    <p class="facts">${[...factsOf(result), id].join(' · ')}</p>
    ${error && markup`<p class="error">${errorText(error)}</p>`}
    ${note && markup`<p class="note">${note}</p>`}
    ${warningList(warnings)}
    ${checks.length > 0 && table}
    ${transcripts}
  </div>`;
}

export function noteList(notes: readonly Note[]): Markup {
  const items = notes.map((note) => markup`<p class="note"><small>${noteTitle(note)}</small>${note.text}</p>`);
  return markup`${items.length > 0 && markup`<div class="notes">${items}</div>`}`;
}

export function warningList(warnings: readonly Problem[]): Markup | false {
  const items = warnings.map((each) => markup`<li>${describeProblem(each)}</li>`);
  return items.length > 0 && markup`<ul class="warnings">${items}</ul>`;
}

/** HTML drops a line break that comes straight after `<pre>`. */
function preformatted(content: string | Markup): Markup {
  return markup`<pre><samp>${content}</samp></pre>`;
}

function checkRow({ name, outcome, expected, actual, from }: CheckResult): Markup {
  const values = [expected, actual].map((value) => cut(value, longestValue));
  const cells = outcome === 'failed' ? markDifference(values) : values;
  return markup`<tr class="${outcome}">
    <td class="outcome">${outcomeWords[outcome]}</td><td>${name}${from && markup` <small>from ${from}</small>`}</td>
    ${cells.map((cell) => markup`<td>${preformatted(cell)}</td>`)}
  </tr>`;
}

/** Marks what lies between the common start and end of two texts, if they are alike enough for that to help. */
function markDifference(texts: string[]): (string | Markup)[] {
  const [first = [], second = []] = texts.map((text) => Array.from(text));
  const shortest = Math.min(first.length, second.length);
  let start = 0;
  let end = 0;
  while (start < shortest && first[start] === second[start]) start++;
  while (start + end < shortest && first.at(-1 - end) === second.at(-1 - end)) end++;
  if (start + end < Math.max(first.length, second.length) / 2) return texts;
  return [first, second].map((characters) => {
    const part = (from: number, to?: number): string => characters.slice(from, to).join('');
    const after = characters.length - end;
    return markup`${part(0, start)}<mark>${part(start, after)}</mark>${part(after)}`;
  });
}

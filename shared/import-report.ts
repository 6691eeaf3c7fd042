// The wording and the grouping of an import's report, for the command line and the window alike.
import { remember } from './collections';
import type { Cause, ImportReport, Place, WholeCases } from './contract/imports';
import { listOf, plural } from './text';

/** The first sentence of a reason, without the names that differ from place to place. */
function causeOf(why: string): string {
  return why
    .replace(/^\$\{.*?[}…](?= (?:is|has|comes|takes|cannot) )/s, 'An expansion')
    .replace(/^\S+(?= is set by a transfer)/, 'A variable')
    .replace(/comes from .*?, which/s, 'comes from a step which')
    .replace(/^Its file .*?(?= is not in| has no rows| cannot be read)/s, 'Its file')
    .replace(/(?<=\.) [A-Z$].*/s, '');
}

/** The cause with the most places comes first. */
export function groupByCause(places: readonly Place[]): Cause[] {
  const groups = new Map<string, Place[]>();
  for (const place of places) remember(groups, causeOf(place.why), () => []).push(place);
  return Array.from(groups, ([cause, own]) => {
    const why = own[0]?.why ?? cause;
    return { cause: own.every((each) => each.why === why) ? why : cause, places: own };
  }).sort((a, b) => b.places.length - a.places.length);
}

/** The report with more that did not carry over. */
export function withSkipped(report: ImportReport, more: ImportReport['skipped']): ImportReport {
  return { ...report, skipped: [...report.skipped, ...more], causes: [...report.causes, ...groupByCause(more)] };
}

/** What a place's own reason says beyond its cause. */
export function detailOf({ why }: Place, { cause }: Cause): string {
  if (why.startsWith(cause)) return why.slice(cause.length).trim();
  return why.replace(cause.replace(/^An expansion/, ''), '.');
}

export function countsOf(report: ImportReport): string {
  const counts = (['service', 'request', 'mock', 'environment'] as const)
    .filter((noun) => report[`${noun}s`] > 0)
    .map((noun) => plural(report[`${noun}s`], noun));
  return `Imported ${listOf(counts, 'and') || 'no requests'} from the ${report.format}`;
}

export function wholeSentence({ whole, total }: WholeCases): string {
  return `${whole} of ${plural(total, 'test case')} ${whole === 1 || total === 1 ? 'is' : 'are'} whole.`;
}

export const mostClassesNamed = 20;

const needing = (count: number): string => `${plural(count, 'case')} ${count === 1 ? 'needs' : 'need'}`;

/** How each need is met, which differs between the window and the command line. */
export interface Advice {
  groovy: string;
  environment: string;
  classes: string;
  root: (folder: string) => string;
}

/** What the cases need before they can run, and how to give it. */
export function needsOf({ cases, wantedRoot }: Pick<ImportReport, 'cases' | 'wantedRoot'>, advice: Advice): string[] {
  const { needGroovy = 0, needEnvironment = 0, needClasses = 0, classes = [] } = cases ?? {};
  const needs: string[] = [];
  if (needGroovy > 0) needs.push(`${needing(needGroovy)} Java and Groovy. ${advice.groovy}`);
  if (needEnvironment > 0)
    needs.push(
      `${needing(needEnvironment)} your consent to read variables of the operating system, with \${#Env#…}. ` +
        advice.environment,
    );
  if (needClasses > 0)
    needs.push(
      `${needing(needClasses)} your team's classes: ${listOf(classes, 'and', mostClassesNamed)}. ` + advice.classes,
    );
  if (wantedRoot) {
    const { folder, files } = wantedRoot;
    needs.push(
      `${plural(files.length, 'file')} outside the project's folder ${files.length === 1 ? 'was' : 'were'} not read. ` +
        advice.root(folder),
    );
  }
  return needs;
}

/** A cause and its places, of which at most `most` are named. */
export function causeLines(group: Cause, most = Infinity, whereAllAre = ''): string[] {
  const { cause, places } = group;
  const lines = places.slice(0, most).map((place) => {
    const detail = detailOf(place, group);
    return `  ${place.what}${detail && `: ${detail}`}${place.id === undefined ? '' : ` (${place.id})`}`;
  });
  const rest = places.length > most ? [`  There are ${places.length - most} more. ${whereAllAre}`.trimEnd()] : [];
  return [places.length > 1 ? `${cause} (${places.length} places)` : cause, ...lines, ...rest];
}

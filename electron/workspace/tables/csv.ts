import { CsvError, parse, type Options } from 'csv-parse/sync';
import type { Limits } from '#shared/limits';
import { plural } from '#shared/text';
import { Grid, isBlank } from './grid';
import { badTable, type Cells } from './table';

/** In the order of preference: a comma is the likeliest to be part of a value. */
const delimiters = new Map([
  ['\t', 'tab'],
  [';', 'semicolon'],
  ['|', 'pipe'],
  [',', 'comma'],
]);

/** Text has no NUL, so with this each line is one value. */
const noDelimiter = '\0';
const tolerant: Options = { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, relax_quotes: true };

export function readCsv(
  file: string,
  whole: string,
  given: string | undefined,
  limits: Limits,
): Cells & { layout: string } {
  const declaration = /^("?)sep=([^\r\n])\1[,;\t]*(?:\r\n?|\n)/i.exec(whole);
  const text = whole.slice(declaration?.[0].length);
  const delimiter = given ? delimiterNamed(file, given) : (declaration?.[2] ?? detectDelimiter(file, text));
  const name = delimiters.get(delimiter);
  const padding = paddingOf(firstRows(text, delimiter)[0] ?? []);
  const grid = new Grid(file, limits);
  let line = declaration ? 2 : 1;
  let titleCells = 0;

  const addRecord = (cells: string[]): null => {
    const isRagged = cells.length < grid.width || !cells.slice(titleCells).every(isBlank);
    if (grid.width === 0) titleCells = cells.length;
    else if (isRagged && !cells.every(isBlank)) {
      const message = `Line ${line} has ${plural(cells.length, 'value')}, but there ${grid.width === 1 ? 'is' : 'are'} ${plural(grid.width, 'column')}.`;
      const hint =
        `Give each row a value for each title, and put quotes round a value that holds a ${name ?? delimiter}. ` +
        `If that is not the delimiter, set the table's delimiter option.`;
      throw badTable(file, message, hint, line);
    }
    grid.add(cells.map(withoutTextFormula), line);
    // The parser's own count takes a quoted CRLF for two lines.
    line += cells.reduce((sum, cell) => sum + (cell.match(/\r\n?|\n/g)?.length ?? 0), 1);
    return null;
  };

  try {
    parse(text, { ...tolerant, ...padding, delimiter, on_record: addRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed' : 'is misplaced';
    const hint = 'Put quotes round the whole value, and double each quote inside it.';
    throw badTable(file, `A quote in line ${line} ${cause}.`, hint, line);
  }
  const separators = name ? `${name}s` : `"${delimiter}" between values`;
  const layout = delimiter === noDelimiter ? 'one column' : separators;
  return { columns: grid.columns, rows: grid.rows, layout };
}

/** `="007"` is how an export keeps Excel from dropping the zeros. */
function withoutTextFormula(cell: string): string {
  return /^="((?:[^"]|"")*)"$/.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell;
}

function delimiterNamed(file: string, given: string): string {
  if (given === 'none') return noDelimiter;
  if (/["\r\n]/.test(given))
    throw badTable(file, 'A quote or a line break cannot be the delimiter.', 'Use one such as ; or tab.');
  return given === '\\t' ? '\t' : ([...delimiters].find(([, name]) => name === given)?.[0] ?? given);
}

/** In a file typed as `id, name`, the spaces belong to the delimiter. In any other they belong to the value. */
function paddingOf(titles: string[]): Options {
  const ltrim = titles.length > 1 && titles.slice(1).every((title) => title.startsWith(' '));
  return { ltrim, rtrim: ltrim && titles.slice(0, -1).every((title) => title.endsWith(' ')) };
}

function firstRows(text: string, delimiter: string): string[][] {
  const rows = parse(text.slice(0, 200_000), { ...tolerant, delimiter, to: 200, skip_records_with_error: true });
  return rows.filter((cells) => cells.some((cell) => /[^\s,;|]/.test(cell)));
}

/** The titles decide, since values hold commas far more often. The rows settle a tie. */
function detectDelimiter(file: string, text: string): string {
  const trials = Array.from(delimiters, ([delimiter, name]) => {
    const [titles = [], ...rows] = firstRows(text, delimiter);
    const fitting = rows.filter((cells) => cells.length === titles.length).length / (rows.length || 1);
    const cutsQuotes = titles.some((title) => title.split('"').length % 2 === 0);
    return { delimiter, name, titles, rows, fit: fitting - Number(cutsQuotes) };
  });
  const [best] = trials.filter(({ titles }) => titles.length > 1).sort((one, other) => other.fit - one.fit);
  if (best) return best.delimiter;

  // A heading above the titles must not make one column of a whole table. "Smith, Ann" and "1,5" are no titles.
  const hidden = trials.find(({ rows }) => {
    const [titles = [], ...below] = rows.slice(rows.findIndex((cells) => cells.length > 1));
    const areTitles = titles.length > 1 && titles.every((title) => /^[\p{L}_]/u.test(title));
    return areTitles && below.length > 0 && below.every((cells) => cells.length === titles.length);
  });
  if (!hidden) return noDelimiter;
  const message = `The first line has one title, but the lines below are divided by ${hidden.name}s.`;
  const hint = "Remove what stands above the titles. If there is one column, set the table's delimiter option to none.";
  throw badTable(file, message, hint, 1);
}

import type { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { DataSource } from '#shared/workspace/step';
import { readUserFile } from '../../base/read-file';
import { badTable, type Table } from './table';
import { decodeTable } from './table-text';

export type { Table };

type TableOptions = Pick<DataSource, 'sheet' | 'charset' | 'delimiter'>;

/** Reads CSV, JSON or xlsx. The content decides which, since exports are often given the wrong extension. */
export async function readTable(path: string, options: TableOptions, limits: Limits): Promise<Table> {
  const table = await readContent(path, await readUserFile(path, limits, 'messageMegabytes'), options, limits);
  if (table.rows.length > 0) return table;
  const message = table.columns.length > 0 ? 'The table has titles but no rows.' : 'The table has no rows.';
  throw badTable(path, message, 'Give it a row of values for each time that the steps should run.');
}

async function readContent(path: string, bytes: Buffer, options: TableOptions, limits: Limits): Promise<Table> {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === 'd0cf11e0') throw compoundFileRefusal(path, bytes);
  if (signature === '504b0304') return (await import('./xlsx')).readXlsx(path, bytes, options.sheet, limits);

  const { text, charset, warning } = await decodeTable(path, bytes, options.charset);
  if (/^\s*<(\?xml|!doctype|html|table)\b/i.test(text))
    throw badTable(path, 'This is XML or HTML, not a table.', 'Open it in a spreadsheet and save it as xlsx or CSV.');
  if (/^\s*```/.test(text))
    throw badTable(path, 'The table is inside a Markdown code fence.', 'Remove the lines with ``` around it.');
  const conflict = /^<{7}( |$)/m.exec(text);
  if (conflict) {
    const line = text.slice(0, conflict.index).split('\n').length;
    throw badTable(path, 'The table has an unresolved merge conflict.', 'Keep one side, and remove the markers.', line);
  }
  const described = (description: string): Pick<Table, 'description' | 'warning'> =>
    warning ? { description: `${description}. ${warning}`, warning } : { description };
  // A title may be in brackets, as SQL Server writes it.
  if (/^\s*(\{\s*["'}]|\[\s*([[\]{"]|\d+\s*,|$))/.test(text) || (/\.json$/i.test(path) && /^\s*[[{/]/.test(text)))
    return { ...(await import('./json')).readJson(path, text, limits), ...described(`JSON in ${charset}`) };
  const { layout, ...cells } = (await import('./csv')).readCsv(path, text, options.delimiter, limits);
  return { ...cells, ...described(`CSV in ${charset}, with ${layout}`) };
}

/** Office uses this older container for .xls, and to wrap an xlsx that has a password. */
function compoundFileRefusal(path: string, bytes: Buffer): LatherError {
  return bytes.includes('EncryptedPackage', 0, 'utf16le')
    ? badTable(path, 'The workbook is encrypted.', 'Save a copy without a password.')
    : badTable(path, 'This is an Office 97-2003 file (.xls).', 'Save it as xlsx or CSV.');
}

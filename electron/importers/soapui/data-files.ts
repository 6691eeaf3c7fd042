import { parse } from 'csv-parse/sync';
import { messageOf } from '#shared/errors';
import { decodeXmlBytes, latin1 } from '../../soap/xml/charset';
import { child, childrenNamed } from '../../soap/xml/element';
import { attributeAt, flagAt, textAt, type Config } from './config';
import { Translator } from './expansions';
import { readNearbyFile, rootAdvice } from './nearby-files';
import type { Pairs } from './reading';
import type { Site } from './site';

const notNearby = (file: string, { reading }: Site): string =>
  `Its file ${file} is not in the project's folder, so it was not read.${rootAdvice(reading, file)}`;

export const columnsOf = (config: Config): string[] => childrenNamed(config, 'property').map(({ text }) => text.trim());

/**
 * The rows of a data source step, or why they cannot be read. The file has no header row: the step names the columns.
 */
export async function rowsOf(config: Config, site: Site): Promise<string[][] | string> {
  const source = child(config, 'dataSource');
  const options = child(source, 'configuration');
  const type = attributeAt(source, 'type');
  if (type !== 'File')
    return `A data source of the type ${type || 'unknown'} is not converted. Give the folder a table.`;
  if (textAt(config, 'startRow').trim() || textAt(config, 'endRow').trim())
    return 'A data source with a start or an end row is not converted. Give the folder a table.';
  const file = new Translator(site).constant(textAt(options, 'fileName'));
  const bytes = await readNearbyFile(site.reading, file);
  if (!bytes) return notNearby(file, site);
  try {
    const rows: string[][] = parse(decodeXmlBytes(bytes, textAt(options, 'charset').trim() || undefined).text, {
      delimiter: textAt(options, 'separator').replace('\\t', '\t') || ',',
      record_delimiter: ['\r\n', '\n', '\r'],
      quote: flagAt(options, 'quotedValues') ? '"' : false,
      trim: flagAt(options, 'trim') || flagAt(config, 'trimValues'),
      relax_column_count: true,
      skip_empty_lines: true,
    });
    return rows.length > 0 ? rows : `Its file ${file} has no rows.`;
  } catch (error) {
    return `Its file ${file} cannot be read. ${messageOf(error)}`;
  }
}

const controls = new Map(Object.entries({ t: '\t', n: '\n', r: '\r', f: '\f' }));

const unescaped = (text: string): string =>
  text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_whole, code: string | undefined, character: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (controls.get(character) ?? character),
  );

/** What a Properties step loads from its Java properties file, or why it cannot. */
export async function loadedProperties(written: string, site: Site): Promise<Pairs | string> {
  const file = new Translator(site).constant(written);
  const bytes = await readNearbyFile(site.reading, file);
  if (!bytes) return notNearby(file, site);
  const { text, finding } = decodeXmlBytes(bytes);
  return (finding ? latin1(bytes) : text)
    .replace(/^[ \t]*[#!].*/gm, '')
    .replace(/\\(?:(\\)|\r?\n[ \t]*)/g, (whole, backslash?: string) => (backslash ? whole : ''))
    .split(/\r\n?|\n/)
    .flatMap((line) => {
      const [, name, value = ''] = /^\s*((?:\\.|[^\s=:\\])+)\s*[=:]?\s*(.*)/.exec(line) ?? [];
      return name ? [[unescaped(name), unescaped(value)] as const] : [];
    });
}

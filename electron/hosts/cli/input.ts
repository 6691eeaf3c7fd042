import type { Limits } from '#shared/limits';
import { readUserFile, readWithin } from '../../base/read-file';
import { browserViewNote, withoutBrowserView } from '../../soap/xml/browser-view';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { warn } from './output';

/** A file's bytes; `-` is standard input. */
export function readInput(path: string, limits: Limits): Promise<Buffer> {
  return path === '-'
    ? readWithin(process.stdin, 'The input', limits, 'messageMegabytes')
    : readUserFile(path, limits, 'messageMegabytes');
}

/** Reads XML that is to be sent. Warns if its charset was guessed, or if a browser's markup was removed from it. */
export async function readXmlInput(path: string, limits: Limits): Promise<string> {
  const { text, finding } = decodeXmlBytes(await readInput(path, limits));
  if (finding) warn(`${path}, line ${finding.line}: ${finding.message}`);
  const xml = withoutBrowserView(text);
  if (xml !== text) warn(`${path}: ${browserViewNote}`);
  return xml;
}

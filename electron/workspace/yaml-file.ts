import { createHash } from 'node:crypto';
import { isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser, type Document } from 'yaml';
import type * as z from 'zod';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { formatPath, type PathStep } from '#shared/values';
import { decodeXmlBytes } from '../soap/xml/charset';
import { editYaml } from './yaml/edit-yaml';
import { renderYaml } from './yaml/render';

/** Names a file's exact content, so that a save can tell whether someone else has changed it since. */
export function revisionOf(bytes: Uint8Array): string {
  return createHash('sha1').update(bytes).digest('hex').slice(0, 16);
}

/** A code page that scores this many bits below the best guess fits the text worse, and is not merely less common. */
const closeGuessBits = 4;

/** The file's text. A wrong guess at a code page would become permanent with the next save, so a doubt is refused. */
function decodeYaml(bytes: Uint8Array, file: string): { text: string; charset: string } {
  const evident = bytes[0] === 0xff || bytes[0] === 0xfe || bytes[0] === 0 || bytes[1] === 0;
  const { text, charset, finding, guesses = [] } = decodeXmlBytes(bytes, evident ? undefined : 'utf-8');
  const isWestern = guesses[0]?.charset === 'Windows-1252';
  const likely = guesses.filter(({ behind }) => !isWestern || behind < closeGuessBits).map(({ charset }) => charset);
  if (!finding) return { text, charset };
  if (likely.length === 1) return { text, charset: likely[0] ?? charset };
  const message =
    likely.length > 1
      ? `The file is not in UTF-8, and its code page may be ${listOf(likely)}.`
      : 'The file is in neither UTF-8 nor UTF-16.';
  throw new LatherError('invalid-file', message, 'Save it as UTF-8.', { file, line: finding.line });
}

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

export function yamlText(bytes: Uint8Array, file: string): string {
  return withLineFeeds(decodeYaml(bytes, file).text);
}

const hint = 'Correct the file in an editor. Lather will not overwrite it.';

const deepestYaml = 500;

/** The library builds values by recursion, and at the end of the stack V8 can abort instead of throwing. */
function refuseDeepNesting(text: string, file: string): void {
  if (text.split(/[[{]|[-?:]\s/, deepestYaml).length < deepestYaml) return;
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    // `next` is a generator, so the parser only advances when its results are read.
    Array.from(parser.next(lexeme));
    if (parser.stack.length <= deepestYaml) continue;
    const line = text.slice(0, parser.offset).split('\n').length;
    throw new LatherError('limit', `The file is nested more than ${deepestYaml} levels deep.`, hint, { file, line });
  }
}

export function parseYaml<Content>(text: string, schema: z.ZodType<Content>, file: string): Content {
  refuseDeepNesting(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });
  const fail = (message: string, offset = 0): LatherError =>
    new LatherError('invalid-file', message, hint, { file, line: lineCounter.linePos(offset).line || 1 });

  const conflict = /^<{7} /m.exec(text);
  if (conflict) throw fail('The file has an unresolved merge conflict.', conflict.index);
  const [syntax] = document.errors;
  if (syntax?.code === 'MULTIPLE_DOCS')
    throw fail('The file holds more than one document. Give each its own file.', syntax.pos[0]);
  if (syntax) throw fail(`The file is not valid YAML: ${syntax.message}.`, syntax.pos[0]);

  let result = schema.safeParse(toPlain(document, fail));
  // People write `port: 0800` or `soapVersion: 1.2` and mean the text. It is taken exactly as written.
  let hasConverted = false;
  for (const issue of result.error?.issues ?? []) {
    const node = document.getIn(issue.path, true);
    if (!wantsText(issue) || !isScalar(node) || typeof node.value === 'string') continue;
    node.value = node.source ?? '';
    hasConverted = true;
  }
  if (hasConverted) result = schema.safeParse(toPlain(document, fail));
  if (result.success) return result.data;

  const [issue] = result.error.issues;
  const path = issue?.path.filter((step) => typeof step !== 'symbol') ?? [];
  const nearest = path.map((_step, index) => document.getIn(path.slice(0, index + 1), true)).findLast(isNode);
  const start = nearest?.range?.[0];
  if (issue?.code === 'invalid_value' && !document.hasIn(path))
    throw fail(`${formatPath(path)} is missing. It must be ${listOf(issue.values.map(String), 'or', 20)}.`, start);
  if (start !== undefined && text.startsWith('{{', start))
    throw fail(`${formatPath(path)}: a text that starts with {{ needs quotation marks around it.`, start);
  throw fail(
    `${formatPath(path) || 'The file'}: ${issue?.message.replace(/^Invalid input: /, '').replace(', received undefined', ', but it is missing')}.`,
    start,
  );
}

/** Gives the line of a key, or of the nearest one around it that the text has. */
export function linesIn(text: string): (key: readonly PathStep[]) => number {
  const lineCounter = new LineCounter();
  const { contents } = parseDocument(text, { lineCounter, logLevel: 'error' });
  return (key) => {
    let node: unknown = contents;
    let offset = 0;
    for (const step of key) {
      const pair = isMap(node) ? node.items.find((each) => String(each.key) === String(step)) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const start = pair?.key ?? node;
      if (isNode(start)) offset = start.range?.[0] ?? offset;
    }
    return lineCounter.linePos(offset).line || 1;
  };
}

function toPlain(document: Document, fail: (message: string) => LatherError): unknown {
  try {
    return document.toJS();
  } catch {
    throw fail('The file has YAML aliases that multiply or lead nowhere.');
  }
}

function wantsText(issue: z.core.$ZodIssue): boolean {
  if (issue.code === 'invalid_type') return issue.expected === 'string';
  return issue.code === 'invalid_value' && typeof issue.values[0] === 'string';
}

/** The content as the YAML of a new file. */
export function writeYaml(content: Record<string, unknown>): string {
  return `${renderYaml(JSON.parse(JSON.stringify(content)))}\n`;
}

/** A file's new bytes, which differ from the present ones only where the content does. */
export async function changedYaml(
  present: Buffer,
  content: object,
  read: (text: string) => unknown,
  file: string,
): Promise<Buffer> {
  const { text: decoded, charset } = decodeYaml(present, file);
  const text = editYaml(decoded, content, (each) => read(withLineFeeds(each)), file);
  if (text === decoded) return present;
  const mark = /^(?:efbbbf|fffe0000|0000feff|fffe|feff)?/.exec(present.toString('hex', 0, 4))?.[0] ?? '';
  const withMark = (bytes: Buffer): Buffer => Buffer.concat([Buffer.from(mark, 'hex'), bytes]);
  if (/^utf-?8$/i.test(charset)) return withMark(Buffer.from(text));
  const { default: iconv } = await import('iconv-lite');
  const isKnown: boolean = iconv.encodingExists(charset);
  const bytes = isKnown ? withMark(iconv.encode(text, charset, { addBOM: false })) : undefined;
  // An old code page may lack a character, or no longer be told from other code pages. UTF-8 always reads back.
  return bytes && readsAs(bytes, text, file) ? bytes : Buffer.from(text);
}

function readsAs(bytes: Buffer, text: string, file: string): boolean {
  try {
    return decodeYaml(bytes, file).text === text;
  } catch (error) {
    if (error instanceof LatherError) return false;
    throw error;
  }
}

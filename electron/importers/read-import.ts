import { isUtf8 } from 'node:buffer';
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, parse, resolve, sep } from 'node:path';
import { isRecord } from '#shared/collections';
import { LatherError, messageOf } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { evidentUnicode, guessCodePages } from '../base/guess-charset';
import { readUserFile } from '../base/read-file';
import { isDescriptor } from '../soap/mapping/descriptor';
import { holdsMetadata } from '../soap/wsdl/metadata-sections';
import { withoutBrowserView } from '../soap/xml/browser-view';
import { decodeXmlBytes } from '../soap/xml/charset';
import { describeContent } from '../soap/xml/describe-content';
import { readDefinitionXml } from '../soap/xml/read-definition';
import { looksLikeCurl, readCurl } from './curl';
import type { Imported } from './imported';
import { readPostmanCollection, readPostmanEnvironment } from './postman/read-postman';
import { readHar, readHttpRequest, readPastedEnvelope } from './traffic';
import { rootNameOf } from '../soap/xml/scan';

/** A file or folder, or bytes with no place of their own. Pasted text is in UTF-8, whatever it says of itself. */
export type ImportInput = { path: string } | { bytes: Buffer; name?: string; pasted?: boolean };

/** A definition is only recognised here, since loading one may need credentials and questions. */
export type Recognised = Imported | { definition: 'wsdl' | 'descriptor'; bytes: Buffer };

/** Decodes text that does not declare its charset. */
async function plainText(bytes: Buffer, file: string | undefined): Promise<{ text: string; note?: string }> {
  const unicode = evidentUnicode(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const { charset: likely, finding } = decodeXmlBytes(bytes, 'utf-8');
  if (!unicode && likely === 'UTF-8')
    throw new LatherError(
      'invalid-file',
      'The file is in UTF-8, but has bytes that are not.',
      'Correct them, or export it again.',
      { file, line: finding?.line },
    );
  const candidates = unicode ? [unicode] : await guessCodePages(bytes);
  const charset = candidates.length === 1 ? candidates[0] : candidates.find((each) => /1252/.test(each));
  if (!charset)
    throw new LatherError(
      'invalid-file',
      'The file is not in UTF-8, and its code page cannot be told.',
      'Save it as UTF-8.',
      { file },
    );
  const { default: iconv } = await import('iconv-lite');
  return {
    text: iconv.decode(bytes, charset),
    note: unicode ? undefined : `The file is not in UTF-8, and was read as ${charset}.`,
  };
}

function readJson(text: string, name: string, file: string | undefined): Imported | undefined {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? text.length);
    throw new LatherError('invalid-file', 'The file is not valid JSON.', 'Correct it there, or export it again.', {
      file,
      line: text.slice(0, offset).split('\n').length,
    });
  }
  // Postman's API wraps what its export does not.
  const content = isRecord(json) ? (json.collection ?? json.environment ?? json) : undefined;
  if (!isRecord(content)) return undefined;
  if ('log' in content) return readHar(content, name);
  if ('info' in content && 'item' in content) return readPostmanCollection(content);
  if ('values' in content) return readPostmanEnvironment(content);
  if (!('requests' in content)) return undefined;
  throw new LatherError(
    'invalid-file',
    "This collection is in Postman's format 1.",
    'Export it again as Collection v2.1.',
    { file },
  );
}

/** Reads a file that a curl command names. The command may come from anyone, so only files beside it are read. */
async function readBeside(command: string | undefined, named: string, limits: Limits): Promise<Buffer | undefined> {
  if (command === undefined) return undefined;
  const folder = await realpath(dirname(command));
  const wanted = resolve(folder, named);
  // Merely looking at a path on another computer would connect to it.
  if (parse(wanted).root !== parse(folder).root) return undefined;
  // A path that cannot be resolved counts as not being beside the command, which the import's report says.
  const path = await realpath(wanted).catch(() => '');
  const isBeside = path.startsWith(folder + sep) && !path.slice(folder.length).includes(`${sep}.`);
  return isBeside ? readUserFile(path, limits, 'messageMegabytes') : undefined;
}

export const rootNeedsProject = (): LatherError =>
  new LatherError('usage', '--root is for a SoapUI project, and this is not one.', 'Leave it out.');

const firstElement = (text: string): string | undefined => rootNameOf(text.slice(0, 256 * 1024));

/** Recognises the format of the input by its content, and reads it. A SoapUI project may read files under `allowedRoot`. */
export async function readImport(input: ImportInput, limits: Limits, allowedRoot?: string): Promise<Recognised> {
  const readSoapUi = async (): Promise<Imported> =>
    (await import('./soapui/read-project')).readSoapUiProject(input, limits, allowedRoot);
  const path = 'path' in input ? input.path : undefined;
  // If the path cannot be looked up, reading it as a file reports the reason below.
  const stats = path === undefined ? undefined : await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) return readSoapUi();
  const bytes = 'path' in input ? await readUserFile(input.path, limits, 'messageMegabytes') : input.bytes;
  const pasted = 'pasted' in input && input.pasted === true;
  const decoded = decodeXmlBytes(bytes, pasted ? 'utf-8' : undefined);
  const xml = withoutBrowserView(decoded.text);
  const root = firstElement(xml);
  if (root?.startsWith('soapui-')) return readSoapUi();
  if (allowedRoot !== undefined) throw rootNeedsProject();
  if (root === 'definitions' || root === 'description' || holdsMetadata(xml, limits))
    return { definition: 'wsdl', bytes };
  if (root === 'Envelope') return readPastedEnvelope(decoded);
  if (/^\s*(?:[A-Z]+ \S+ HTTP\/|HTTP\/[\d.]+ \d)/.test(xml.slice(0, 8192)))
    return readHttpRequest(bytes, pasted, limits);
  const element = root === undefined ? undefined : readDefinitionXml(xml, limits).root;
  if (isDescriptor(element)) return { definition: 'descriptor', bytes };

  const isJson = /^\s*[{[]/.test(xml);
  if (root === undefined && (isJson || looksLikeCurl(xml))) {
    const { text, note } = await plainText(bytes, path);
    const name =
      basename(path ?? ('name' in input ? input.name : undefined) ?? 'Traffic').replace(/\.\w+$/, '') || 'Traffic';
    const imported = isJson
      ? readJson(text, name, path)
      : await readCurl(text, (named) => readBeside(path, named, limits));
    if (imported) return { ...imported, notes: note ? [note, ...imported.notes] : imported.notes };
  }
  throw new LatherError(
    'unknown-format',
    `This is ${describeContent(xml, element).description}, which cannot be imported.`,
    'Give a SoapUI project, a Postman collection or environment, a HAR file, a curl command, an HTTP request, an envelope, a WSDL or a deployment descriptor.',
    { file: path },
  );
}

import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { readUserFile } from '../../base/read-file';
import { withoutBrowserView } from '../../soap/xml/browser-view';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { describeContent } from '../../soap/xml/describe-content';
import { applyEdits, insertChild } from '../../soap/xml/edits';
import type { XmlElement } from '../../soap/xml/element';
import { readMessageXml } from '../../soap/xml/read-message';
import { SizeBudget, textAt } from './config';

export type ProjectSource = { path: string } | { bytes: Uint8Array };

export interface ProjectFile {
  root: XmlElement;
  /** The project's folder, if it was read from the disk. */
  folder?: string;
  /** Its file, or the folder of a composite project. */
  path?: string;
  /** Warnings about how the project's text was decoded. */
  warnings: string[];
}

const settingsFile = 'settings.xml';
const memberOf = new Map([
  ['interface', 'operation'],
  ['testSuite', 'testCase'],
  ['mockService', 'mockOperation'],
  ['restMockService', 'restMockAction'],
]);

/** Parses strictly. The readable part of a broken project would be a smaller project, whose tests might all pass. */
function parse(bytes: Uint8Array, file: string | undefined, limits: Limits, warnings: string[]): XmlElement {
  const { text, finding } = decodeXmlBytes(bytes);
  if (finding) warnings.push(`${file ? `${basename(file)}: ` : ''}${finding.message}`);
  const { root, source } = readMessageXml(withoutBrowserView(text), { file, nestingLevels: limits.nestingLevels });
  const fault = source.findings.find(({ rule }) => rule === 'not-well-formed');
  if (root && !fault) return root;
  if (!root || !fault) throw notAProject(describeContent(text, root).description, file);
  const { message, line, column } = fault;
  const hint = 'Look for a merge conflict or a copy that was cut short, or save the project again in SoapUI.';
  throw new LatherError('not-xml', message, hint, { file, line, column });
}

function notAProject(description: string, file: string | undefined): LatherError {
  const hint =
    'Choose the file that SoapUI saved, usually NAME-soapui-project.xml, or the folder of a composite project.';
  return new LatherError('invalid-file', `This is ${description}, not a SoapUI project.`, hint, { file });
}

function requireProject(root: XmlElement, file: string | undefined): void {
  if (root.local === 'soapui-workspace') {
    const message = 'This is a SoapUI workspace, which only lists where its projects are.';
    throw new LatherError('invalid-file', message, 'Choose one of the project files that it names.', { file });
  }
  if (root.local !== 'soapui-project') throw notAProject(describeContent(root.source.text, root).description, file);
  if (textAt(root, 'encryptedContent').trim() !== '') {
    const hint = 'Open it in SoapUI, clear its Project Password, and save a copy.';
    throw new LatherError('invalid-file', 'This SoapUI project is encrypted.', hint, { file });
  }
}

export async function openProject(source: ProjectSource, limits: Limits): Promise<ProjectFile> {
  const warnings: string[] = [];
  if ('bytes' in source) {
    const root = parse(source.bytes, undefined, limits, warnings);
    requireProject(root, undefined);
    return { root, warnings };
  }
  const path = resolve(source.path);
  // If the path cannot be looked up, reading it as a file reports the reason below.
  const stats = await stat(path).catch(() => undefined);
  const isFolder = stats?.isDirectory() ?? false;
  const file = isFolder ? join(path, settingsFile) : path;
  const sizeBudget = new SizeBudget(limits);
  const read = async (each: string): Promise<XmlElement> => {
    const bytes = await readUserFile(each, limits, 'messageMegabytes');
    sizeBudget.spend(bytes.length);
    return parse(bytes, each, limits, warnings);
  };
  const root = await read(file);
  requireProject(root, file);
  const folder = dirname(file);
  if (basename(file) !== settingsFile) return { root, folder, path, warnings };
  const whole = withChildren(root, await compositeMembers(folder, read, limits));
  return { root: readMessageXml(whole, limits).root ?? root, folder, path: folder, warnings };
}

function withChildren(parent: XmlElement, children: readonly string[]): string {
  const edit = insertChild(parent, parent.children.at(-1), children.join(''));
  return applyEdits(parent.source.text.slice(0, parent.end), [edit]).slice(parent.start);
}

/** The interfaces, suites and mocks of a composite project, each as the XML that a single file would hold. */
async function compositeMembers(
  folder: string,
  read: (file: string) => Promise<XmlElement>,
  limits: Limits,
): Promise<string[]> {
  const linesOf = (file: string): Promise<string[]> =>
    readUserFile(file, limits, 'definitionMegabytes').then(
      (bytes) =>
        decodeXmlBytes(bytes)
          .text.split('\n')
          .map((line) => line.trim()),
      // These lists are optional, and only give an order. Without them, members are sorted by name.
      () => [],
    );
  // The lists only order what is there, and links are not followed, so neither can lead out of the folder.
  const listed = async (directory: string, kind: 'isFile' | 'isDirectory', order: string[]): Promise<string[]> => {
    const rank = (name: string): number => (order.includes(name) ? order.indexOf(name) : order.length);
    const entries = await readdir(directory, { withFileTypes: true });
    return entries
      .flatMap((entry) => (entry[kind]() && !entry.name.startsWith('.') ? entry.name : []))
      .sort()
      .sort((a, b) => rank(a) - rank(b));
  };
  const content = (await linesOf(join(folder, 'project.content'))).map((line) => line.split(/[\\/]/));
  const members: string[] = [];
  for (const name of await listed(folder, 'isDirectory', await linesOf(join(folder, 'element.order')))) {
    const directory = join(folder, name);
    const order = [
      ...(await linesOf(join(directory, 'element.order'))),
      ...content.flatMap(([owner, file]) => (owner === name && file) || []),
    ];
    const files = await listed(directory, 'isFile', order);
    const holder = files.includes(settingsFile) ? await read(join(directory, settingsFile)) : undefined;
    if (!holder || !memberOf.has(holder.local)) continue;
    const children: string[] = [];
    for (const file of files.filter((each) => each !== settingsFile && /\.xml$/i.test(each))) {
      const { local, source, start, end } = await read(join(directory, file));
      if (local === memberOf.get(holder.local)) children.push(source.text.slice(start, end));
    }
    members.push(withChildren(holder, children));
  }
  return members;
}

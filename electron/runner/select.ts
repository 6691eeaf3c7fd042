import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Entry } from '#shared/contract/workspace';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { collectionsRoot, directoryOf, foldersAbove } from '#shared/workspace/ids';
import { suggestion } from '../soap/xml/suggestion';

const normalizePath = (path: string): string =>
  path
    .normalize('NFC')
    .replaceAll('\\', '/')
    .replace(/^\.\/|\/+$/g, '');

/** Finds the ids for paths. A path is a file, from the workspace or the current folder, or the names in the window. */
export function selectByPaths(root: string, entries: readonly Entry[], paths: readonly string[]): string[] {
  const names = new Map(entries.map(({ id, name }) => [id, name]));
  const projects = new Set(entries.filter(({ step }) => step?.sharded).map(({ id }) => id));
  const candidates = entries
    .filter(({ kind }) => kind === 'request' || kind === 'folder')
    .map(({ id, kind }) => {
      const files = [id, kind === 'folder' ? directoryOf(id) : id.replace(/\.yaml$/, '')].map(normalizePath);
      const [collection, ...inner] = [...foldersAbove(id), id];
      const titleOf = (ids: (string | undefined)[]): string => ids.map((each) => names.get(each ?? '')).join('/');
      // The suites of an imported project can be named as if they were collections.
      const isInProject = inner.length > 0 && projects.has(collection ?? '');
      const shortPaths = [normalizePath(titleOf(inner)), ...files.map((file) => file.replace(/\/[^/]+/, ''))];
      return { id, files, title: titleOf([collection, ...inner]), shortPaths: isInProject ? shortPaths : [] };
    });
  return paths.flatMap((path) => {
    const fromHere = relative(root, resolve(path));
    const outside = isAbsolute(fromHere) || fromHere.split(sep)[0] === '..';
    const files = [path, `${collectionsRoot}/${path}`, ...(outside ? [] : [fromHere])].map(normalizePath);
    const byFile = candidates.filter((each) => each.files.some((file) => files.includes(file)));
    const byTitle = candidates.filter(({ title }) => normalizePath(title) === normalizePath(path));
    const everything = files.includes(collectionsRoot) ? candidates : [];
    const inProject = candidates.filter((each) => each.shortPaths.some((short) => files.includes(short)));
    const found = [byFile, byTitle, everything, inProject].find((each) => each.length > 0);
    if (found) return found.map(({ id }) => id);
    const titles = candidates.map(({ title }) => title);
    const collections = candidates.filter(({ id }) => foldersAbove(id).length === 0).map(({ title }) => `"${title}"`);
    throw new LatherError(
      'not-found',
      `The workspace has no collection, folder or request "${path}".`,
      suggestion(normalizePath(path), titles) ??
        (collections.length > 0 ? `It has ${listOf(collections, 'and')}.` : 'It has no collections.'),
    );
  });
}

/** The id of the environment with this name or, if none has it, with this file. A renamed one keeps its file. */
export function selectEnvironment(entries: readonly Entry[], wanted: string): string {
  const environments = entries.filter(({ kind }) => kind === 'environment');
  const folded = (text: string): string => text.normalize('NFC').toLowerCase();
  const [found, ...others] =
    [
      environments.filter(({ name }) => name === wanted),
      environments.filter(({ name }) => folded(name) === folded(wanted)),
      environments.filter(({ id }) => id === normalizePath(wanted) || id === `environments/${wanted}.yaml`),
    ].find((matches) => matches.length > 0) ?? [];
  if (found && others.length === 0) return found.id;
  if (found) {
    const files = listOf([found, ...others].map(({ id }) => id));
    const message = `More than one environment is named "${wanted}".`;
    throw new LatherError('usage', message, `Rename one, or give its file: ${files}.`);
  }
  const known = listOf(environments.map(({ name }) => name));
  throw new LatherError(
    'not-found',
    `The workspace has no environment "${wanted}".`,
    known ? `Choose ${known}.` : 'It has none.',
  );
}

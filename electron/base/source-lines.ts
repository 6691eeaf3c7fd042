import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { remember } from '#shared/collections';

const maps = new Map<string, SourceMap | null>();

function readMap(file: string): SourceMap | null {
  try {
    return new SourceMap(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    // The frame is not in one of Lather's bundles, and stays as it is.
    return null;
  }
}

/** A frame's address, with the bundle's path within `dist` and the position in it. */
const frame =
  /(?:file:|lather:|http:|[A-Za-z]:\\|\/)[^()\n]*?[\\/]((?:node|assets)[\\/][\w.-]+\.js|main\.cjs):(\d+):(\d+)/g;

/**
 * Rewrites a stack so that it points to lines of the source. Node can do that itself, but then it reads the maps of all
 * bundles at every start.
 */
export function withSourceLines(stack: string, dist: string): string {
  return stack.replace(frame, (written, bundle: string, line: string, column: string) => {
    const file = join(dist, bundle.startsWith('assets') ? 'renderer' : '', `${bundle}.map`);
    const entry = remember(maps, file, () => readMap(file))?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!entry || !('originalSource' in entry)) return written;
    return `${entry.originalSource.replace(/^(\.\.\/)+/, '')}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}

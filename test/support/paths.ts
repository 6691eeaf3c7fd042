import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Tests and tools are started from the project's folder. */
export const root = resolve('.');
export const lather = join(root, 'dist/node/lather.js');

/** Public WSDLs, messages and captured traffic, which are read in place and are not part of the project. */
export const outside = resolve(root, '../shared');
export const corpus = join(outside, 'corpus');
export const hasCorpus = existsSync(join(corpus, 'index.tsv'));

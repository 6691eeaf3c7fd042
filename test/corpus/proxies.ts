import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { GeneratedFile } from '#shared/contract/proxy';
import { messageOf } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { embedDocuments, loadEmbedded } from '../../electron/codegen/embedded-documents';
import { generateProxy } from '../../electron/codegen/generate';
import { openDefinition } from '../../electron/sources/open-definition';
import { corpus } from '../support/paths';
import { addFiles, compile, createProject } from '../support/proxy';

const batchSize = 40;

/** Generates the proxy of each WSDL and compiles it under `strict`. Gives what went wrong, by path. */
export async function compileProxies(paths: string[]) {
  const failures = new Map<string, string>();
  for (let start = 0; start < paths.length; start += batchSize) {
    const batch = paths.slice(start, start + batchSize);
    const project = createProject(mkdtempSync(join(tmpdir(), 'lather-proxies-')));
    try {
      for (const [index, path] of batch.entries()) {
        await filesOf(path).then(
          (files) => addFiles(join(project, `proxy${index}`), files),
          (error) => failures.set(path, messageOf(error)),
        );
      }
      for (const line of (await compile(project)).split('\n').filter((each) => /^\S/.test(each))) {
        const index = /proxy(\d+)\//.exec(line)?.[1];
        // A complaint about no proxy in particular counts against them all.
        for (const path of index ? [batch[Number(index)]] : batch) if (!failures.has(path)) failures.set(path, line);
      }
    } finally {
      rmSync(project, { recursive: true });
    }
  }
  return failures;
}

/** At run time a client has only its embedded documents, so those must describe the very same service. */
async function filesOf(path: string) {
  const definition = await openDefinition(join(corpus, path), { timeout: 1, limits: defaultLimits, offline: true });
  const { files } = generateProxy({ definition });
  const again = generateProxy({ definition: await loadEmbedded(embedDocuments(definition), defaultLimits) }).files;
  const differs = ({ path: name, text }: GeneratedFile, index: number) =>
    name !== 'documents.ts' && text !== again[index]?.text;
  const different = files.find(differs);
  if (different) throw new Error(`Its embedded documents give another ${different.path}.`);
  return files;
}

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Imported } from '../../electron/importers/imported';
import { readImport } from '../../electron/importers/read-import';
import { writeImport } from '../../electron/importers/write-import';
import { scanWorkspace } from '../../electron/workspace/scan';
import { Workspace } from '../../electron/workspace/workspace';
import { corpus, hasCorpus } from '../support/paths';
import { temporaryFolder } from '../support/soap';

const requestsIn = (item) => item.item?.flatMap(requestsIn) ?? [item];

test.skipIf(!hasCorpus)('every Postman collection imports, with each request present as what it is', async () => {
  const folder = join(corpus, 'postman');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /collection/i.test(name));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const workspace = await Workspace.open(temporaryFolder(), 'Test');
    const { report } = await writeImport(
      workspace,
      (await readImport({ path: join(folder, file) }, defaultLimits)) as Imported,
    );
    const { entries } = await scanWorkspace(workspace);
    const all = requestsIn(JSON.parse(readFileSync(join(folder, file), 'utf8').replace(/^\ufeff/, '')));
    const soap = all.filter(({ request }) => /<\/[\w-]*:?Envelope>|\{\{footer\}\}/.test(request.body?.raw ?? ''));
    const present = entries.filter(({ stepKind }) => stepKind === 'soap');
    expect(entries.filter(({ error }) => error)).toEqual([]);
    expect(present.map(({ name }) => name).sort()).toEqual(soap.map(({ name }) => name.trim()).sort());
    expect(entries.filter(({ stepKind }) => stepKind === 'http').length).toBe(all.length - soap.length);
    expect(report.skipped.filter(({ what }) => what.startsWith('The request'))).toEqual([]);
  }
});

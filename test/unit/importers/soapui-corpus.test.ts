import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { stepKindOf } from '#shared/workspace/step';
import { readSoapUiProject } from '../../../electron/importers/soapui/read-project';
import { writeImport } from '../../../electron/importers/write-import';
import { startMocks } from '../../../electron/mock/workspace-mocks';
import { planRun } from '../../../electron/runner/plan';
import { Run } from '../../../electron/runner/run';
import { scanWorkspace } from '../../../electron/workspace/scan';
import { variablesOf } from '../../../electron/workspace/variables';
import { Workspace } from '../../../electron/workspace/workspace';
import { corpus, hasCorpus } from '../../support/paths';
import { temporaryFolder } from '../../support/soap';
import { requestsIn } from '../../support/soapui';

const folder = join(corpus, 'soapui');
const projects = (hasCorpus ? readdirSync(folder) : []).flatMap((source) =>
  readdirSync(join(folder, source)).flatMap((name) => (name.endsWith('.xml') ? `${source}/${name}` : [])),
);

describe.skipIf(!hasCorpus)('real SoapUI projects', () => {
  test.each(projects)('%s imports, and its suites run against its mock', async (name) => {
    const path = join(folder, name);
    const imported = await readSoapUiProject({ path }, defaultLimits);
    const workspace = await Workspace.open(temporaryFolder(), 'Corpus');
    const { report, secrets } = await writeImport(workspace, imported);
    const text = readFileSync(path, 'utf8');
    expect(report.requests).toBe(text.match(/<con:call |<con:testStep [^>]*type="(http|rest)?request"/g).length);
    expect(report.mocks).toBe(text.match(/<con:mockService /g)?.length ?? 0);
    expect(requestsIn(imported.collections).filter((each) => stepKindOf(each) === 'soap' && !each.service)).toEqual([]);
    if (report.mocks === 0 || !text.includes('<con:testSuite ')) return;

    const mocks = await startMocks(workspace, { overrides: { port: 0 } });
    onTestFinished(() => mocks.close());
    const [{ url }] = mocks.deployments();
    const { entries } = await scanWorkspace(workspace);
    // The mock answers only SOAP, and makes no callback.
    const ids = entries.flatMap(({ id, stepKind }) => (stepKind && !['http', 'callback'].includes(stepKind) ? id : []));
    const results = [];
    await new Run(await planRun(workspace, entries, { ids, limits: defaultLimits, locate: async (each) => each }), {
      workspace,
      variables: await variablesOf(workspace, { secrets, captured: [] }),
      // The projects name real hosts.
      amend: (call) => ({ ...call, endpoint: url }),
      onStep: ({ result }) => results.push(result),
    }).run();
    // The projects' Groovy is never allowed here.
    const allowed = results.filter(({ error }) => error?.code !== 'unapproved-groovy');
    expect(allowed.filter(({ error }) => error)).toEqual([]);
    expect(results.some(({ status }) => status !== undefined)).toBe(true);
    // So a mock that computes its answers in Groovy cannot give them.
    const scripted = /"unconverted"|"language":"groovy"/.test(JSON.stringify(imported.mocks));
    if (!scripted) expect(allowed.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
  });
});

import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { KeptRuns } from '../../../electron/api/kept-runs';
import { dataFolderOf } from '../../../electron/workspace/data-folder';
import { compareRuns, recordOutcomes } from '../../../shared/kept-runs';
import { filesUnder, startApi } from '../../support/api';
import { temporaryFolder } from '../../support/soap';
import { ask, startOrderServer, writeFiles } from '../../support/verdicts';

const script = (name: string, position: number, source = '', step?: object) => ({
  name,
  position,
  kind: 'script',
  script: source,
  envelope: '',
  step,
});

async function open(files: Record<string, object | string>) {
  const [home, root] = [temporaryFolder(), temporaryFolder()];
  writeFiles(root, { 'lather.yaml': { format: 1, name: 'Shop' }, ...files });
  const api = startApi(home);
  await api.call('workspace.open', { root });
  return { ...api, home, root };
}

test('a step is compared with the same row of the earlier run, and jitter is not called slower', () => {
  const run = (...steps: [string, number][]): any[] =>
    steps.map(([outcome, duration], index) => ({ id: 'a', rows: [index + 1], outcome, duration }));
  const earlier = run(['passed', 5], ['failed', 5], ['passed', 100], ['passed', 5], ['failed', 5], ['failed', 5]);
  const later = run(['failed', 5], ['passed', 5], ['passed', 300], ['passed', 50], ['failed', 5], ['skipped', 0]);
  expect(compareRuns(later, earlier).map(({ index, kind }) => `${index} ${kind}`)).toEqual([
    '0 new-failure',
    '1 fixed',
    '2 slower',
  ]);
});

test('a step is not marked as passed if a cancel left out some of its rows', () => {
  const outcomes = new Map();
  const first = { a: 'passed', b: 'failed' };
  const results: any[] = Object.entries(first).flatMap(([id, outcome]) => [
    { id, outcome },
    { id, outcome: 'skipped', cancelled: true },
  ]);
  recordOutcomes(outcomes, results, { ids: [] });
  expect(Object.fromEntries(outcomes)).toEqual({ a: 'skipped', b: 'failed' });
});

test('the oldest runs go with their exchanges, and the latest stays however large it is', async () => {
  const folder = temporaryFolder();
  const kept = new KeptRuns(folder, { runs: 2, steps: 10, bytes: 1000 });
  mkdirSync(join(folder, 'runs'));
  const add = (time: number, passed: number) => {
    writeFileSync(join(folder, 'runs', `run-${time.toString(36)}-00.bin`), '');
    const totals = { passed, failed: 0, skipped: 0 };
    const head = { summary: { id: `../${time}`, time, totals }, basis: {}, outcomes: [], bytes: 1 };
    return kept.add(head as any, { results: [], rows: [], traces: [], trail: {}, totals } as any);
  };
  for (const time of [1, 2, 3]) await add(time, 1);
  expect((await kept.heads()).map(({ summary }) => summary.time)).toEqual([3, 2]);
  await add(4, 11);
  expect(readdirSync(join(folder, 'runs')).sort()).toEqual(['kept', 'run-4-00.bin']);
  await expect(kept.body('../3')).rejects.toThrow('no longer here');
});

test('a cell that a later step uses as a credential is masked for the earlier steps too', async () => {
  const server = await startOrderServer();
  onTestFinished(() => server.stop());
  const auth = { type: 'basic', user: 'ada', password: '{{code}}' };
  const { call, home, root } = await open({
    'rows.csv': 'town,code\nBonn,planted-in-a-cell\n',
    'collections/A/folder.yaml': { name: 'A', data: { file: 'rows.csv' }, variables: { host: server.origin } },
    'collections/A/first.yaml': script('first', 1),
    'collections/A/good.yaml': { ...ask('good'), position: 2, settings: { auth } },
  });
  expect(await call('run.start', { run: 'r', ids: [] })).toMatchObject({ passed: 2 });
  const { variables } = await call('run.variables', { run: 'r', step: 0 });
  expect(variables).toContainEqual({ name: 'town', value: 'Bonn', source: 'table', isWhole: true });
  expect(variables).toContainEqual({ name: 'code', value: '******', source: 'table', isWhole: false });
  expect(JSON.stringify(filesUnder(dataFolderOf(home, root)))).not.toContain('planted-in-a-cell');
});

test('a run from a step keeps the set-up around it, and leaves out earlier folders whole', async () => {
  const { call } = await open({
    'collections/A/folder.yaml': { name: 'A' },
    'collections/A/prepare.yaml': script('prepare', 0, '', { phase: 'setup' }),
    'collections/A/Inner/folder.yaml': { name: 'Inner', position: 1 },
    'collections/A/Inner/clean.yaml': script('clean', 1, '', { phase: 'teardown' }),
    'collections/A/one.yaml': script('one', 2),
    'collections/A/two.yaml': script('two', 3),
    'collections/A/three.yaml': script('three', 4),
  });
  await call('run.start', { run: 'r', ids: ['collections/A/folder.yaml'], from: 'collections/A/two.yaml' });
  const { results } = await call('run.read', { run: 'r', part: 0 });
  expect(results.map(({ name }) => name)).toEqual(['prepare', 'two', 'three']);
});

test('one row that passes does not clear the mark of a failure, and a row that is gone is refused', async () => {
  const [folder, id] = ['collections/A/folder.yaml', 'collections/A/check.yaml'];
  const { call, send } = await open({
    'rows.csv': 'n\n1\n2\n',
    [folder]: { name: 'A', data: { file: 'rows.csv' } },
    [id]: script('check', 1, "if (variables.get('n') === '2') throw new Error('Two')"),
  });
  await call('run.start', { run: 'all', ids: [] });
  expect(await call('run.start', { run: 'one', ids: [], rows: { [folder]: 1 } })).toMatchObject({
    passed: 1,
    failed: 0,
  });
  expect((await call('run.marks')).flatMap(({ outcomes }) => outcomes)).toEqual([[id, 'failed']]);
  await expect(call('run.start', { run: 'none', ids: [], rows: { [folder]: 3 } })).rejects.toThrow('no row 3');
  await call('variables.chooseRows', { rows: { [folder]: 3 } });
  await expect(send(id)).rejects.toThrow('Row 3 is chosen');
});

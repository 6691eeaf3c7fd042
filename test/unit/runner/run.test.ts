import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { failuresFilter } from '../../../electron/runner/retry';
import { planRun } from '../../../electron/runner/plan';
import { Run } from '../../../electron/runner/run';
import { scanWorkspace } from '../../../electron/workspace/scan';
import { defaultLimits } from '#shared/limits';
import { writeSampleWorkspace } from '../../../electron/samples/sample-workspace';
import { startSamples } from '../../../electron/samples/server';
import { Workspace } from '../../../electron/workspace/workspace';
import { lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { lather as entry } from '../../support/paths';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { freePort } from '../../support/stacks';
import { writeItems, type Item } from '../../support/suites';
import { hasSignals } from '../../support/system';

/** A request to a server that echoes its text, fails on "bad", hangs on "hang" and sets a cookie on "log on". */
const say = (text: string, more: Partial<Item> = {}): Item => ({
  name: text.replace(/[{}]/g, ''),
  endpoint: '{{host}}/',
  envelope: envelope(`<t:say><text>${text}</text></t:say>`),
  ...more,
});
const capturing = (variable: string) => ({ captures: [{ variable, from: 'values' as const, path: 'text' }] });
const [setup, teardown] = [{ step: { phase: 'setup' } }, { step: { phase: 'teardown' } }] as const;

async function suite(items: Item[], files: Record<string, string> = {}) {
  const server = await serve(({ body }, response) => {
    const text = /<text>(.*)<\/text>/s.exec(body.toString())[1];
    if (text.startsWith('status ')) response.statusMessage = text;
    if (text === 'log on') response.setHeader('Set-Cookie', 'id=7');
    if (text === 'refuse') response.writeHead(401).end();
    else if (text === 'bad') xmlReply(response, envelope('<e:Fault><faultstring>Bad</faultstring></e:Fault>'), 500);
    else if (text !== 'hang')
      xmlReply(response, envelope(`<t:said><text>${text}</text><n>${server.received.length}</n></t:said>`));
  });
  const root = temporaryFolder();
  const workspace = await Workspace.open(root, 'Test');
  await workspace.change('workspace', 'lather.yaml', (file) => ({
    ...file,
    variables: { host: server.origin },
    secrets: ['key'],
  }));
  await writeItems(workspace, items);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(root, name), content);
  const heard = () => server.received.map(({ body }) => /<text>(.*)<\/text>/s.exec(body.toString())[1]);
  return { root, workspace, server, heard, run: (...args: string[]) => latherJson(['run', root, ...args]) };
}

const outcomes = ({ results }) => results.map(({ name, outcome }) => `${outcome} ${name}`);

test('the sample suites pass, twice, also where they were written with no checks', async () => {
  const server = await startSamples(0);
  onTestFinished(() => server.close());
  const workspace = await writeSampleWorkspace(temporaryFolder(), server);
  expect(await latherJson(['run', workspace.root])).toMatchObject({ exit: 0, passed: 16, failed: 0, skipped: 0 });
  for (const name of ['Get a quote', 'Get a quote in SOAP 1.2', 'Unknown symbol'])
    await workspace.change('request', `collections/Stock quotes/${name}.yaml`, (file) => ({
      ...file,
      checks: undefined,
    }));
  await writeSampleWorkspace(workspace.root, server);
  expect((await lather(['run', workspace.root])).stdout).toContain('16 passed, 0 failed, 0 skipped');
});

test('values and cookies flow from step to step, and not into the next collection', async () => {
  const { run, server, heard } = await suite([
    { name: 'A', items: [say('log on', capturing('said')), { name: 'Inner', items: [say('after {{said}}')] }] },
    { name: 'B', items: [say('alone'), say('{{said}}')] },
  ]);
  const ran = await run();
  expect(heard()).toEqual(['log on', 'after log on', 'alone']);
  expect(server.received.map(({ headers }) => headers.cookie)).toEqual([undefined, 'id=7', undefined]);
  expect(ran).toMatchObject({ exit: 1, passed: 3, failed: 1 });
  expect(ran.results[3].error.code).toBe('unknown-variable');
});

test('set-up comes first and tear-down last, after a failure, --bail and a failed set-up alike', async () => {
  const { run } = await suite([
    { name: 'A', items: [say('undo', teardown), say('bad'), say('next'), say('prepare', setup)] },
    { name: 'B', items: [say('bad', setup), say('more', setup), say('work'), say('undo', teardown)] },
    { name: 'C', step: { stopOnFailure: true }, items: [say('bad'), say('work')] },
  ]);
  expect(outcomes(await run('A'))).toEqual(['passed prepare', 'failed bad', 'passed next', 'passed undo']);
  expect(outcomes(await run('A', 'C', '--bail')).slice(2)).toEqual([
    'skipped next',
    'passed undo',
    'skipped bad',
    'skipped work',
  ]);
  expect(outcomes(await run('B'))).toEqual(['failed bad', 'passed more', 'skipped work', 'passed undo']);
  expect(outcomes(await run('C'))).toEqual(['failed bad', 'skipped work']);
  expect(outcomes(await run('collections/A/next.yaml'))).toEqual(['passed prepare', 'passed next', 'passed undo']);
});

test.skipIf(!hasSignals)('an interrupt ends the call under way, runs tear-down and still reports', async () => {
  const { root, heard } = await suite([{ name: 'A', items: [say('hang'), say('never'), say('undo', teardown)] }]);
  const child = spawn(process.execPath, [entry, 'run', root, '--json']);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  await expect.poll(heard, { timeout: 20_000 }).toEqual(['hang']);
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(1);
  expect(JSON.parse(output)).toMatchObject({ cancelled: true, passed: 1, failed: 1, skipped: 1 });
  expect(heard()).toEqual(['hang', 'undo']);
});

test('steps poll, wait, depend on a condition, are disabled, and run scripts', async () => {
  const counted = (value: string) => [{ type: 'value', path: 'n', is: 'equals', value }] as Item['checks'];
  const { run, heard } = await suite([
    {
      name: 'A',
      items: [
        say('poll', { step: { poll: { every: 0, for: 30 } }, checks: counted('3') }),
        { name: 'Script', script: 'variables.set("next", String(Number(response.values.n) + 1)); console.log("done")' },
        say('if', {
          step: { wait: 0.01, when: { variable: 'next', is: 'greater-than', value: '3' } },
          checks: counted('{{next}}'),
        }),
        say('else', { step: { when: { variable: 'next', is: 'absent' } } }),
        { name: 'Off', step: { enabled: false }, items: [say('off', teardown)] },
        { name: 'Groovy', script: 'log.info "x"', step: { skip: 'It is Groovy.' } },
        say('half', { checks: [{ type: 'no-fault' }, { type: 'unconverted', reason: 'It is Groovy.' }] }),
        say('refuse', { checks: [{ type: 'status', codes: '401' }] }),
        say('give up', { step: { poll: { every: 0.05, for: 0.05 } }, checks: counted('0') }),
      ],
    },
  ]);
  const ran = await run();
  expect(outcomes(ran)).toEqual([
    'passed poll',
    'passed Script',
    'passed if',
    'skipped else',
    'skipped off',
    'skipped Groovy',
    'failed half',
    'passed refuse',
    'failed give up',
  ]);
  expect(ran.results).toMatchObject({
    0: { attempts: 3 },
    1: { log: ['done'] },
    3: { reason: expect.stringContaining('"4"') },
  });
  expect(heard().slice(0, 5)).toEqual(['poll', 'poll', 'poll', 'if', 'half']);
});

test.skipIf(!hasSignals)('an interrupt is heard among steps that send nothing', async () => {
  const rows = 3000;
  const { root } = await suite(
    [{ name: 'A', data: { file: 'rows.csv' }, items: [{ name: 'think', script: 'uuid()', envelope: '' }] }],
    { 'rows.csv': `n\n${'1\n'.repeat(rows)}` },
  );
  const child = spawn(process.execPath, [entry, 'run', root]);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 20_000 }).toContain('[row 2]');
  child.kill('SIGINT');
  await once(child, 'close');
  expect(output).toMatch(/[1-9][\d,]* skipped/);
});

test('a table runs its folder once a row, and a row never sees what another captured', async () => {
  const items = [
    say('{{code}} {{own}}', {
      ...capturing('seen'),
      step: { when: { variable: 'code', is: 'differs', value: 'skip' } },
    }),
    say('undo {{seen}}', { step: { phase: 'teardown', when: { variable: 'seen', is: 'present' } } }),
  ];
  const { run, heard, root } = await suite(
    [{ name: 'A', data: { file: 'rows.csv' }, variables: { own: 'x', code: 'none' }, items }],
    {
      'rows.csv': 'code;other\r\n007;1\r\nskip;2\r\na<b;3\r\n',
      'other.json': '[{"code": 10.50}]',
    },
  );
  const { results } = await run('--var', 'own=y');
  expect(heard()).toEqual(['007 y', 'undo 007 y', 'a&lt;b y', 'undo a&lt;b y']);
  expect(results.map(({ rows }) => rows)).toEqual([[1], [1], [2], [2], [3], [3]]);
  await run('--data', join(root, 'other.json'));
  expect(heard().slice(4)).toEqual(['10.50 x', 'undo 10.50 x']);
});

test('a run keeps its connection, and copes with a server that hangs up unannounced', async () => {
  for (const [hangsUp, connections] of [
    [false, 1],
    [true, 3],
  ] as const) {
    let count = 0;
    const reply = envelope('<t:said/>');
    const server = createServer((socket) => {
      count++;
      const answer = `HTTP/1.1 200 OK\r\nContent-Length: ${reply.length}\r\n\r\n${reply}`;
      socket
        .on('error', () => undefined)
        .on('data', (chunk) => chunk.includes('</e:Envelope>') && socket[hangsUp ? 'end' : 'write'](answer));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close());
    const { run } = await suite([{ name: 'A', items: [say('a'), say('b'), say('c')] }]);
    const { passed } = await run('--endpoint', `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    expect([passed, count]).toEqual([3, connections]);
  }
});

test('shards share out whole collections, each once', async () => {
  const { run, heard } = await suite(
    ['A', 'B', 'C'].map((name) => ({ name, items: [say(`${name}1`), say(`${name}2`)] })),
  );
  expect([(await run('--shard', '1/2')).passed, (await run('--shard', '2/2')).passed]).toEqual([4, 2]);
  expect(heard()).toEqual(['A1', 'A2', 'C1', 'C2', 'B1', 'B2']);
  expect(await run('--shard', '4/4')).toMatchObject({ exit: 2, error: { hint: expect.stringContaining('at most 3') } });
});

test('--env and --endpoint choose the server, and silence from it is exit code 3', async () => {
  const { run, workspace, server } = await suite([say('loose')]);
  const closed = `http://127.0.0.1:${await freePort()}`;
  await workspace.write('environment', 'environments/down.yaml', { name: 'Down', variables: { host: closed } });
  expect(await run('--env', 'Down')).toMatchObject({ exit: 3, failed: 1, error: { code: 'connection-refused' } });
  expect(await run('--env', 'Down', '--endpoint', `${server.origin}/else`)).toMatchObject({ exit: 0, passed: 1 });
  expect(server.received[0].url).toBe('/else');
});

test('a run that selects nothing, or cannot read a file, sends nothing and is an error', async () => {
  const outside = join(temporaryFolder(), 'rows.csv');
  writeFileSync(outside, 'a\n1\n');
  const { run, heard, root } = await suite([
    { name: 'Orders', items: [say('fine')] },
    { name: 'Empty', items: [] },
    { name: 'Outside', data: { file: outside }, items: [say('{{a}}')] },
  ]);
  writeFileSync(join(root, 'collections/Orders/broken.yaml'), 'name: x\nenvelope: ""\nchecks:\n  - type: nonsense\n');
  const refusals = await Promise.all(
    [['Ordrs'], ['Empty'], ['Orders'], ['Outside'], ['--env', 'x'], ['--shard', '0/2']].map((args) => run(...args)),
  );
  expect(refusals).toMatchObject(
    [
      { hint: expect.stringContaining('Orders') },
      { code: 'not-found' },
      { line: 4 },
      { code: 'unapproved-file' },
      {},
      { code: 'usage' },
    ].map((error) => ({ exit: 2, error })),
  );
  expect(heard()).toEqual([]);
  expect(await run('Outside', '--allow-file', outside)).toMatchObject({ exit: 0, passed: 1 });
});

test('no output holds a secret, and markup in a response stays text', async () => {
  const secret = 'hunter2 & "more"';
  const markup = '&lt;script&gt;alert(1)&lt;/script&gt;]]&gt;';
  const failing: Item['checks'] = [
    { type: 'value', path: 'text', is: 'equals', value: 'not {{key}}' },
    { type: 'snapshot', values: {} },
    { type: 'script', script: 'console.log({ key: variables.get("key") }); assert.equal(response.values, {})' },
  ];
  const { root } = await suite([
    {
      name: 'A',
      items: [
        say('{{key}}', {
          endpoint: '{{host}}/?k={{key}}',
          checks: failing,
          settings: { auth: { type: 'basic', preemptive: true, user: 'u', password: '{{key}}' } },
        }),
        say('fresh-token', { name: 'Renew', ...capturing('key'), checks: failing }),
        say(markup, { name: 'Markup', checks: failing }),
      ],
    },
  ]);
  const [junit, html] = [join(root, 'out/junit.xml'), join(root, 'out/report.html')];
  const env = { LATHER_SECRET_KEY: secret };
  const outputs = [
    (await lather(['run', root, '--junit', junit, '--html', html], { env })).stdout,
    (await lather(['run', root, '--json'], { env })).stdout,
    readFileSync(junit, 'utf8'),
    readFileSync(html, 'utf8'),
  ];
  for (const output of outputs) {
    expect(output).toContain('******');
    expect(output).not.toMatch(new RegExp(`hunter2|fresh-token|${Buffer.from(`u:${secret}`).toString('base64')}`));
  }
  for (const report of outputs.slice(2))
    expect([report.includes('&lt;script&gt;alert(1)'), report.includes('<script')]).toEqual([true, false]);
});

test('failures run again with the steps that gave them values, in their own rows only', () => {
  const trace = (name: string, rows: number[], flags = '') => ({
    id: `collections/${name}.yaml`,
    rows,
    unfinished: flags === 'failed',
    gave: flags === 'gave',
  });
  const traces = [
    trace('A/logOn', [], 'gave'),
    trace('A/idle', []),
    trace('A/T/make', [1], 'gave'),
    trace('A/T/read', [1]),
    trace('A/T/make', [2], 'gave'),
    trace('A/T/read', [2], 'failed'),
    trace('A/later', [], 'gave'),
    trace('B/logOn', [], 'gave'),
  ];
  const only = failuresFilter(traces);
  expect(traces.flatMap(({ id, rows }, index) => (only(id, rows) ? index : []))).toEqual([0, 4, 5]);
  expect([only('collections/A/T/folder.yaml', [1]), only('collections/A/T/folder.yaml', [2])]).toEqual([false, true]);
});

test.skipIf(!hasSignals)(
  'tear-down outlasts an interrupt that arrives twice and takes the reader of the output with it',
  async () => {
    const undo = say('undo', { step: { phase: 'teardown', wait: 0.2 } });
    const { root, heard } = await suite([{ name: 'A', items: [say('hang'), undo] }]);
    const child = spawn(process.execPath, [entry, 'run', root]);
    await expect.poll(heard, { timeout: 20_000 }).toEqual(['hang']);
    child.stdout.destroy();
    child.kill('SIGINT');
    child.kill('SIGTERM');
    expect((await once(child, 'exit'))[0]).toBe(1);
    expect(heard()).toEqual(['hang', 'undo']);
  },
);

test('tear-down runs when a step cannot be reported', async () => {
  const { workspace, server, heard } = await suite([
    { name: 'A', items: [say('one'), say('two'), say('undo', teardown)] },
  ]);
  const { entries } = await scanWorkspace(workspace);
  const plan = await planRun(workspace, entries, { ids: [], limits: defaultLimits, locate: async (path) => path });
  const variables = new Map([['host', { value: server.origin }]]);
  const run = new Run(plan, { workspace, variables, onStep: () => Promise.reject(new Error('The disk is full.')) });
  await expect(run.run()).rejects.toThrow('The disk is full.');
  expect(heard()).toEqual(['one', 'undo']);
});

test('a secret stays masked after a capture has replaced it, and in a status line', async () => {
  const captures: Item['captures'] = [{ variable: 'key', from: 'http', path: 'Content-Type' }];
  const { root, run } = await suite([
    { name: 'A', items: [say('status {{key}}', { captures }), { name: 'Log', script: 'console.log(response.text)' }] },
  ]);
  const html = join(root, 'report.html');
  const { results } = await run('--var', 'key=opensesame', '--html', html);
  expect(results[1].log[0]).toContain('status ******');
  expect(readFileSync(html, 'utf8')).toContain('200 status ******');
  expect(readFileSync(html, 'utf8')).not.toContain('opensesame');
});

test.each([
  ['envelope: x\ncheck: [{ type: fault }]', 'Did you mean checks?'],
  ['envelope: x\nphase: teardown', 'Put it under'],
  ['envelope: x\nstep: { phas: teardown }', 'Did you mean phase?'],
  ['envelope: x\nscript: uuid()', 'would not be used'],
  ['script: uuid()', 'in a script step'],
  ['envelope: x\nendpoint: {{host}}', 'needs quotation marks'],
])('a slip in a file written by hand stops the run before it starts: %j', async (yaml, cause) => {
  const { root, heard } = await suite([{ name: 'A', items: [say('one')] }], {
    'collections/A/Two.yaml': `name: Two\n${yaml}\n`,
  });
  const { stderr } = await lather(['run', root]);
  expect(stderr).toContain(cause);
  expect(stderr).toMatch(/^lather: .*Two\.yaml/s);
  expect(heard()).toEqual([]);
});

test('a file that ends in .yml is not left out in silence', async () => {
  const { root } = await suite([{ name: 'A', items: [say('one', { 'x-notes': 'Mine' })] }], {
    'collections/A/Two.yml': '',
  });
  const { stdout, stderr } = await lather(['run', root]);
  expect(stderr).toContain('collections/A/Two.yml is left out');
  expect(stdout).toContain('1 passed');
});

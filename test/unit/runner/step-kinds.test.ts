import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { planRun } from '../../../electron/runner/plan';
import { failuresFilter } from '../../../electron/runner/retry';
import { Run } from '../../../electron/runner/run';
import { scanWorkspace } from '../../../electron/workspace/scan';
import { Workspace } from '../../../electron/workspace/workspace';
import { latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { temporaryFolder } from '../../support/soap';
import { collection, freePort, http, json, shop } from '../../support/steps';
import { writeFiles } from '../../support/verdicts';

async function setUp(files: Record<string, string | object>, variables: object = {}) {
  const server = await serve(shop());
  const folder = writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 3, name: 'Team', variables: { host: server.origin, ...variables } },
    ...files,
  });
  const run = async (...more: string[]) => {
    const ran = await latherJson(['run', folder, ...more]);
    const outcomes = ran.results.map(({ name, outcome }) => `${name} ${outcome}`);
    return { ...ran, outcomes, of: (name: string) => ran.results.findLast((each) => each.name === name) };
  };
  return { server, folder, run };
}

const capture = (variable: string, from: string, path: string) => ({ variable, from, path });
const script = (source: string) => ({ kind: 'script', script: source, envelope: '' });

test('a plain HTTP request sends what its file says, and captures from JSON, XML and text', async () => {
  const { server, run } = await setUp(
    {
      'collections/a/folder.yaml': {
        name: 'a',
        checks: [{ type: 'no-fault' }],
        httpHeaders: [{ name: 'X-Team', value: 'qa' }],
      },
      ...collection('a', {
        'Log on': http('/log-on', {
          method: 'post',
          body: 'user={{odd}}',
          httpHeaders: [{ name: 'Content-Type', value: 'application/x-www-form-urlencoded' }],
        }),
        Order: http('/order?a=1', {
          query: [
            { name: 'q', value: '{{odd}}' },
            { name: 'off', value: '1', enabled: false },
          ],
          captures: [capture('id', 'json', 'id'), capture('price', 'json', "$.items[?(@.name == 'Tea')].price")],
          checks: [
            json('total', 'equals', '44.8'),
            json('items', 'count', '2'),
            json('note', 'nil'),
            json('$..price', 'greater-than', '1'),
          ],
        }),
        Xml: http('/xml', {
          captures: [capture('x', 'xpath', '/order/id')],
          checks: [{ type: 'xpath', expression: '/order/id = 7' }],
        }),
        Text: http('/text', { captures: [capture('t', 'text', 'ticket=([^;]+)')] }),
        Put: http('/echo', { method: 'PATCH', body: '{"id":{{id}},"p":{{price}},"s":"{{odd}} {{x}} {{t}}"}' }),
      }),
    },
    { odd: 'a&"b"' },
  );
  const { outcomes, outcome } = await run('--strict');
  expect(outcomes).toEqual(['Log on', 'Order', 'Xml', 'Text', 'Put'].map((name) => `${name} passed`));
  expect(outcome).toBe('passed');
  const [logOn, redirected, order, , , put] = server.received;
  expect(String(logOn.body)).toBe('user=a%26%22b%22');
  expect([logOn.method, redirected.method, put.method]).toEqual(['POST', 'GET', 'PATCH']);
  expect(order.url).toBe('/order?a=1&q=a%26%22b%22');
  expect(order.headers).toMatchObject({ cookie: 'session=1', 'x-team': 'qa' });
  expect(put.headers['content-type']).toBe('application/json; charset=utf-8');
  expect(String(put.body)).toBe('{"id":12345678901234567890123,"p":1.50,"s":"a&\\"b\\" 7 AB-12"}');
});

test('a plain HTTP request fails for an error status, a broken body, a digit that differs, and a capture of nothing', async () => {
  const { run } = await setUp(
    collection('a', {
      Missing: http('/none', { checks: [json('error', 'present')] }),
      Expected: http('/none', { checks: [{ type: 'status', codes: '404' }] }),
      Cut: http('/cut'),
      Digit: http('/order', { checks: [json('id', 'equals', '12345678901234567890124')] }),
      Each: http('/order', { checks: [json('items[*].name', 'equals', 'Tea')] }),
      'No JSON': http('/xml', { checks: [json('id', 'absent')] }),
      Nothing: http('/xml', { captures: [capture('a', 'xpath', 'string(//missing)')] }),
      Empty: http('/xml', { captures: [capture('a', 'xpath', 'normalize-space(//empty)')] }),
    }),
  );
  const { results, of } = await run('--strict');
  expect(results.filter(({ outcome }) => outcome === 'passed').map(({ name }) => name)).toEqual(['Expected', 'Empty']);
  expect(of('Cut').error.message).toContain('is not valid JSON');
  expect(of('Nothing').warnings[0].rule).toBe('capture-missed');
});

test('a callback listens from an earlier step, answers at once, and is checked; a time-out fails', async () => {
  const port = await freePort();
  const to = `http://127.0.0.1:${port}/done`;
  const { run, folder } = await setUp(
    collection('a', {
      Start: http('/start', {
        method: 'POST',
        body: JSON.stringify({ to, send: ['<done><id>6</id></done>', '<done><id>7</id></done>'] }),
        checks: [json('[0]', 'contains', '404'), json('[1]', 'equals', '201 thanks for 7')],
      }),
      Done: {
        kind: 'callback',
        callback: {
          port,
          path: '/done',
          from: 'Start',
          match: { xpath: '//id', equals: '7' },
          reply: { status: 201, body: 'thanks for {{id}}' },
        },
        captures: [capture('id', 'xpath', '//id')],
        checks: [{ type: 'header', header: 'Authorization', is: 'present' }],
      },
      Later: {
        kind: 'check',
        checks: [
          { type: 'contains', of: 'Done', text: '<id>7' },
          { type: 'variable', variable: 'id', is: 'equals', value: '7' },
        ],
      },
      Wrong: {
        kind: 'check',
        checks: [{ type: 'header', of: 'Done', header: 'Authorization', is: 'equals', value: 'x' }],
      },
      Never: { kind: 'callback', callback: { port, timeout: 0.05 } },
    }),
  );
  const report = join(folder, 'report.html');
  const ran = await run('--html', report);
  expect(ran.outcomes).toEqual(['Start passed', 'Done passed', 'Later passed', 'Wrong failed', 'Never failed']);
  expect(ran.of('Never').error).toMatchObject({
    code: 'no-callback',
    hint: expect.stringContaining('listened on 127.0.0.1'),
  });
  const html = readFileSync(report, 'utf8');
  expect(html).toContain('POST /done HTTP/1.1');
  expect(html + JSON.stringify(ran.results)).not.toContain('from-the-service');
});

test('a jump loops and skips, each result has a name of its own, and a breach of its bound fails', async () => {
  const busy = [json('state', 'equals', 'busy')];
  const { run, folder } = await setUp({
    ...collection('a', {
      Poll: http('/job'),
      Again: { kind: 'jump', jump: { to: 'Poll' }, checks: busy },
      Onward: { kind: 'jump', jump: { to: 'End' } },
      Over: http('/none'),
      End: { kind: 'check', checks: [json('state', 'equals', 'done', { of: 'Poll' })] },
    }),
    ...collection('b', { Poll: http('/job'), Bound: { kind: 'jump', jump: { to: 'Poll', most: 1 }, checks: busy } }),
    ...collection('c', { Xml: http('/xml'), Unknown: { kind: 'jump', jump: { to: 'Xml' }, checks: busy } }),
  });
  const report = join(folder, 'junit.xml');
  const { outcomes, of } = await run('--junit', report);
  const round = ['Poll passed', 'Again passed'];
  expect(outcomes.slice(0, 9)).toEqual([...round, ...round, ...round, 'Onward passed', 'Over skipped', 'End passed']);
  expect(outcomes.slice(9)).toEqual([
    'Poll passed',
    'Bound passed',
    'Poll passed',
    'Bound failed',
    'Xml passed',
    'Unknown failed',
  ]);
  expect(of('Over').reason).toBe('Onward jumped over it, to End.');
  expect(of('Bound').error.code).toBe('too-many-jumps');
  const names = [...readFileSync(report, 'utf8').matchAll(/classname="a" name="(Poll[^"]*)"/g)].map(([, name]) => name);
  expect(names).toEqual(['Poll', 'Poll [round 2]', 'Poll [round 3]']);
});

test('a step that is jumped over and reached later is reported once, and the size of the run grows with its rounds', async () => {
  const { folder } = await setUp(
    collection('a', {
      First: { kind: 'jump', jump: { to: 'Back' } },
      Middle: script('variables.set("seen", "yes"); assert(true)'),
      Back: { kind: 'jump', jump: { to: 'Middle' }, checks: [{ type: 'variable', variable: 'seen', is: 'absent' }] },
    }),
  );
  const workspace = new Workspace(folder);
  const plan = await planRun(workspace, (await scanWorkspace(workspace)).entries, {
    ids: [],
    limits: defaultLimits,
    locate: async (each) => each,
  });
  const names = [];
  const run = new Run(plan, { workspace, variables: new Map(), onStep: ({ result }) => names.push(result.name) });
  expect(await run.run()).toMatchObject({ passed: 4, skipped: 0, outcome: 'passed' });
  expect([names, run.size]).toEqual([['First', 'Back', 'Middle', 'Back'], 4]);
});

test('a check step does not see the response of another row', async () => {
  const { run } = await setUp({
    'rows.csv': 'send\nyes\nno\n',
    'collections/a/folder.yaml': { name: 'a', data: { file: 'rows.csv' } },
    ...collection('a', {
      Look: {
        kind: 'check',
        checks: [json('paid', 'equals', 'true', { of: 'Order' })],
        step: { when: { variable: 'send', is: 'equals', value: 'no' } },
      },
      Order: http('/order'),
    }),
  });
  expect((await run()).outcomes).toEqual(['Look skipped', 'Order passed', 'Look failed', 'Order passed']);
});

test('the failures of a folder with a jump are run again with all of its row, and no other', () => {
  const trace = (name: string, row: number, more = {}) => ({
    id: `collections/a/${name}.yaml`,
    rows: [row],
    unfinished: false,
    gave: false,
    ...more,
  });
  const traces = [1, 2].flatMap((row) => [
    trace('poll', row, { unfinished: row === 2 }),
    trace('jump', row, { bindsFolder: true }),
  ]);
  const isPicked = failuresFilter(traces);
  expect(traces.map(({ id, rows }) => isPicked(id, rows))).toEqual([false, false, true, true]);
});

test('the command line skips a manual step, and a run of only waits and set-up is not green', async () => {
  const { run } = await setUp(
    collection('a', {
      Prepare: http('/order', { step: { phase: 'setup' } }),
      Wait: { kind: 'wait', step: { wait: 0 }, envelope: '' },
      Look: { kind: 'manual', manual: { instructions: 'Look at the printer.' } },
    }),
  );
  const { outcomes, outcome, reason } = await run();
  expect(outcomes).toEqual(['Prepare passed', 'Wait passed', 'Look skipped']);
  expect([outcome, reason]).toEqual(['failed', 'Nothing was tested: only waits, jumps, set-up or tear-down ran.']);
});

test('lather check finds what is wrong in each kind of step', async () => {
  const { folder } = await setUp(
    collection('a', {
      a: http('/order', {
        method: 'GE T',
        checks: [json('$.items[', 'present'), json('id', 'present', undefined, { of: 'b' })],
      }),
      b: { kind: 'callback', callback: { port: 'eighty', from: 'c' } },
      c: { kind: 'jump', jump: { to: 'nowhere' } },
      d: { kind: 'check' },
    }),
  );
  const { problems } = await latherJson(['check', folder]);
  const messages = problems.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  for (const part of [
    'not a method',
    'is not complete',
    'Only a check step',
    'not a port',
    'does not come before',
    'no step "nowhere"',
    'has no checks',
  ])
    expect(messages.join('\n')).toContain(part);
});

test('a secret in JSON is masked, and a report has no credential that is known by its name', async () => {
  const { run, folder } = await setUp(
    collection('a', {
      Echo: http('/echo', {
        method: 'POST',
        query: [{ name: 'apiKey', value: 'query-key-1234' }],
        settings: { auth: { type: 'bearer', token: 'bearer-token-1234' } },
        body: '{"odd":"a <bearer-token-1234> b","password":"written-password"}',
      }),
    }),
  );
  const report = join(folder, 'report.html');
  await run('--html', report);
  expect(readFileSync(report, 'utf8')).toContain('odd');
  expect(readFileSync(report, 'utf8')).not.toMatch(/query-key-1234|bearer-token-1234|written-password/);
});

test('saving a step of a new kind raises the format, and writes no envelope', async () => {
  const workspace = await Workspace.open(temporaryFolder(), 'Team');
  const id = 'collections/a.yaml';
  await workspace.write('request', id, { name: 'a', kind: 'http', envelope: '' });
  await workspace.change('request', id, (file) => ({ ...file, method: 'PUT' }));
  await workspace.write('folder', 'collections/b/folder.yaml', { name: 'b', checks: [{ type: 'no-fault' }] });
  expect(readFileSync(workspace.pathOf(id), 'utf8')).toBe('name: a\nkind: http\nmethod: PUT\n');
  expect((await workspace.read('workspace', 'lather.yaml')).content.format).toBe(3);
});

import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { readSoapUiProject } from '../../../electron/importers/soapui/read-project';
import { lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { temporaryFolder } from '../../support/soap';
import {
  answer,
  assertion,
  call,
  message,
  projectFile,
  properties,
  readProject,
  requestsIn,
  send,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
  wsdl,
} from '../../support/soapui';

const nowhere = 'http://service.invalid/';
const textOf = (body: Buffer) => /<text[^>]*>(.*)<\/text>/s.exec(String(body))[1];
const oneCase = (content: string) => suite('S', testCase('C', content));

async function echoing() {
  const server = await serve(({ body }, response) => xmlReply(response, answer(textOf(body))));
  return {
    service: soapInterface(server.origin, call('Saved', message('saved'))),
    sent: () => server.received.map(({ body }) => textOf(body)),
  };
}

describe('a root', () => {
  /** A repository with a WSDL in `wsdl/`, and a project two folders down that names it as `location`. */
  function repository(location: string) {
    const root = temporaryFolder();
    for (const folder of ['wsdl', '.hidden', 'test/soapui']) mkdirSync(join(root, folder), { recursive: true });
    for (const folder of ['wsdl', '.hidden']) writeFileSync(join(root, folder, 'a.wsdl'), wsdl);
    const content =
      soapInterface(nowhere, '', '').replace('file:/old/a.wsdl', location) +
      oneCase(send('A', 'x', assertion('Schema Compliance')));
    return { root, path: projectFile(content, join(root, 'test/soapui')) };
  }

  test('is named by the report, and then makes the case whole', async () => {
    const { root, path } = repository('../../wsdl/a.wsdl');
    const { stdout } = await lather(['import', path, '--into', temporaryFolder()]);
    expect(stdout.split('\n').slice(0, 2)).toEqual([
      '0 of 1 test case is whole.',
      expect.stringContaining(`--root ${root}`),
    ]);
    const report = await latherJson(['import', path, '--into', temporaryFolder(), '--root', root]);
    expect(report).toMatchObject({ services: 1, cases: { total: 1, whole: 1 }, skipped: [] });
    expect(report.wantedRoot).toBeUndefined();
  });

  test('reaches no hidden name and no link out of it, and must have the project in it', async () => {
    const outside = join(temporaryFolder(), 'b.wsdl');
    writeFileSync(outside, wsdl);
    for (const location of ['../../.hidden/a.wsdl', '../../wsdl/link.wsdl']) {
      const { root, path } = repository(location);
      symlinkSync(outside, join(root, 'wsdl/link.wsdl'));
      const { services, wantedRoot } = await readSoapUiProject({ path }, defaultLimits, root);
      expect([services.size, wantedRoot]).toEqual([0, undefined]);
      await expect(readSoapUiProject({ path }, defaultLimits, join(root, 'wsdl'))).rejects.toThrow(
        'not under the root',
      );
    }
  });
});

test.each([
  ["declare namespace q='urn:test' declare namespace xml='urn:x' $this//q:text | //xml:a", 'xpath'],
  ["declare default element namespace 'urn:test'; declare namespace q='urn:q' //text", 'xpath'],
  ['//*:i[${Earlier#Response#//*:n}]', 'xpath'],
  ['//*:text[', 'unconverted'],
  ['nosuch(//*:text)', 'unconverted'],
  ['//*:text = $unbound', 'unconverted'],
  ['', 'unconverted'],
])('the XPath %s gives the check %s', async (path, type) => {
  const steps = send('Earlier', 'x') + send('A', 'x', assertion('XPath Match', { path, content: 'x' }));
  const { collections, cases } = await readProject(soapInterface(nowhere) + oneCase(steps));
  expect([requestsIn(collections)[1].checks[0].type, cases.whole]).toEqual([type, Number(type === 'xpath')]);
});

test('what cannot run keeps its content, without its secrets', async () => {
  const jdbc = tags({
    connectionString: 'jdbc:oracle:thin:scott/tiger1@db:1521?password=tiger2',
    password: 'tiger3',
    query: "select 1 from t where a < 'tiger4'",
  });
  const steps =
    step(
      'jdbc',
      'Query',
      jdbc + properties({ apiKey: 'tiger5' }) + assertion('XPath Match', { path: '//Row', content: 'kept' }),
    ) +
    step('plugin', 'Odd', '<own size="7" password="${#Project#db}"/>') +
    send('Queue', 'x', tags({ endpoint: 'jms://session::queue_in' })) +
    `<loadTest name="Load">${tags({ threadCount: 5 })}</loadTest>`;
  const handler = `<eventHandlers name="E">${tags({ script: 'log.info 42' })}</eventHandlers>`;
  const imported = await readProject(properties({ db: 'tiger4' }) + soapInterface(nowhere) + oneCase(steps) + handler);
  const files = JSON.stringify(imported.collections);
  for (const kept of ['scott/', 'select 1 from t', '//Row', 'size=', 'jms://session', 'threadCount', 'log.info 42'])
    expect(files).toContain(kept);
  expect(files).not.toContain('tiger');
  expect([
    imported.secrets.get('db'),
    requestsIn(imported.collections).map((each) => Boolean(each.step?.skip)),
  ]).toEqual(['tiger4', [true, true, true]]);
});

test('the report counts whole cases and their needs, and groups places by cause', async () => {
  const script = step('groovy', 'G', tags({ script: 'import org.team.Helper\nHelper.go()' }));
  const cases =
    testCase('Plain', send('A', '${=System.currentTimeMillis()} ${=testCase.name}')) +
    testCase('Scripted', script) +
    testCase('Lost', step('jdbc', 'One', '') + step('jdbc', 'Two', ''));
  const into = temporaryFolder();
  const report = await latherJson(['import', projectFile(soapInterface(nowhere) + suite('S', cases)), '--into', into]);
  expect(report.cases).toEqual({
    total: 3,
    whole: 2,
    wholeWithoutGroovy: 1,
    needGroovy: 1,
    needClasses: 1,
    classes: ['org.team.Helper'],
  });
  const ids = ['One', 'Two'].map((name) => `collections/Project/S/Lost/${name}.yaml`);
  expect(report.causes).toMatchObject([{ cause: expect.stringContaining('jdbc'), places: ids.map((id) => ({ id })) }]);
  expect(ids.filter((id) => existsSync(join(into, id)))).toEqual(ids);
});

test('transfers write into parts, before expansions, and one that cannot compile does not pass', async () => {
  const { service, sent } = await echoing();
  const move = (from: string[], to: string[], attributes = '') =>
    `<transfers ${attributes}>${tags({ name: to[1], sourceStep: from[0], sourceType: from[1], sourcePath: from[2], targetStep: to[0], targetType: to[1], targetPath: to[2] ?? '' })}</transfers>`;
  const text = ['First', 'Response', '//*:i'];
  const transfers =
    move(text, ['Next', 'Request', '//*:j[${First#Response#//*:i}]']) +
    move(text, ['#TestCase#', 'xml', '/a/@k']) +
    move(text, ['#TestCase#', 'json', '$.k']) +
    move(['#TestCase#', 'json', '$.n'], ['#TestCase#', 'late']) +
    move(text, ['#TestCase#', 'xml', '/none'], 'failOnError="false"') +
    move(['First', 'Response', '//['], ['#TestCase#', 'never']);
  const steps =
    properties({ xml: '<a k=""/>', json: '{"k":0,"n":1.50}', late: 'early' }) +
    send('First', '<i>2</i>') +
    step('transfer', 'Move', transfers) +
    send('Next', '<j/><j/>${#TestCase#xml} ${#TestCase#json} ${#TestCase#late}');
  const { exit, results } = await latherJson([
    'run',
    projectFile(service + suite('S', testCase('C', steps, 'failOnError="false"'))),
  ]);
  expect(sent()[1]).toBe('<j/><j>2</j><a k="2"/> {"k":"2","n":1.50} 1.50');
  expect([exit, ...results.filter(({ outcome }) => outcome !== 'passed').map(({ name }) => name)]).toEqual([
    1,
    'Move (never)',
  ]);
});

test('an imported project is one collection, whose values pass on and whose suites are sharded', async () => {
  const { service, sent } = await echoing();
  const keep = `<transfers>${tags({ sourceStep: 'A', sourceType: 'Response', sourcePath: '//*:text', targetStep: '#Project#', targetType: 'p' })}</transfers>`;
  const suites =
    oneCase(send('A', 'a') + step('transfer', 'T', keep)) + suite('Later', testCase('D', send('B', 'b${#Project#p}')));
  const into = temporaryFolder();
  const { created } = await latherJson(['import', projectFile(service + suites), '--into', into]);
  expect(created.filter((id) => id.startsWith('collections/'))).toEqual(['collections/Project/folder.yaml']);
  expect([(await lather(['run', into])).code, (await lather(['run', into, '--shard', '2/2'])).code]).toEqual([0, 0]);
  expect(sent()).toEqual(['a', 'ba', 'b']);
});

test("a run that cannot start replaces its older -j reports, and no other tool's", async () => {
  const { service } = await echoing();
  const [path, reports] = [projectFile(service + oneCase(send('A', 'a'))), temporaryFolder()];
  const other = '<testsuite name="Other" failures="0"/>';
  writeFileSync(join(reports, 'TEST-Other.xml'), other);
  await lather(['run', '-j', '-f', reports, path]);
  const passed = readFileSync(join(reports, 'TEST-S.xml'), 'utf8');
  for (const flags of [['-cNone'], []]) {
    writeFileSync(join(reports, 'TEST-S.xml'), passed);
    if (flags.length === 0) writeFileSync(path, '<soapui-project');
    expect((await lather(['run', '-j', '-f', reports, ...flags, path])).code).toBe(2);
    expect(readFileSync(join(reports, 'TEST-S.xml'), 'utf8')).toContain('The run could not start');
  }
  expect(readFileSync(join(reports, 'TEST-Other.xml'), 'utf8')).toBe(other);
});

test('a transfer fills a parameter of an HTTP step', async () => {
  const server = await serve((_request, response) => xmlReply(response, answer('a b&amp;c')));
  const parameter = `<parameters><parameter>${tags({ name: 'id', value: '', style: 'QUERY' })}</parameter></parameters>`;
  const get = step('httprequest', 'Get', tags({ endpoint: `${server.origin}/find` }) + parameter).replace(
    '<config>',
    '<config method="GET">',
  );
  const move = `<transfers>${tags({ sourceType: 'Response', sourcePath: '//*:text', targetStep: 'Get', targetType: 'id' })}</transfers>`;
  const path = projectFile(soapInterface(server.origin) + oneCase(send('A', 'x') + step('transfer', 'T', move) + get));
  expect(await lather(['run', path])).toMatchObject({ code: 0, stderr: '' });
  expect(new URL(server.received[1].url, server.origin).searchParams.get('id')).toBe('a b&c');
});

test('a project with Groovy that is run directly is sharded and reported by its suites', async () => {
  const { service, sent } = await echoing();
  const suites =
    oneCase(step('groovy', 'G', tags({ script: 'log.info 1' }))) + suite('Later', testCase('D', send('B', 'b')));
  const reports = temporaryFolder();
  const { results } = await latherJson(['run', projectFile(service + suites), '--shard', '2/2', '-j', '-f', reports]);
  expect([results.map(({ folders }) => folders), sent()]).toEqual([[['Later', 'D']], ['b']]);
  expect(readFileSync(join(reports, 'TEST-Later.xml'), 'utf8')).toContain('name="Later / D"');
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import {
  answer,
  assertion,
  call,
  message,
  projectFile,
  properties,
  send,
  settings,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
} from '../../support/soapui';

const fault = envelope('<e:Fault><faultcode>e:Client</faultcode><faultstring>No</faultstring></e:Fault>');
const textOf = (body: Buffer) => /<text[^>]*>(.*)<\/text>/s.exec(String(body))[1];

/** A project whose service echoes `text`, and faults on "fault". */
async function echoing(content: string, folder?: string) {
  const server = await serve(({ body }, response) => {
    response.setHeader('Set-Cookie', 'visit=1');
    return textOf(body) === 'fault' ? xmlReply(response, fault, 500) : xmlReply(response, answer(textOf(body)));
  });
  const path = projectFile(soapInterface(`${server.origin}/echo`, call('Saved', message('saved'))) + content, folder);
  return { ...server, path, sent: () => server.received.map(({ body }) => textOf(body)) };
}

const oneCase = (content: string, attributes = 'failOnError="false"') => suite('S', testCase('C', content, attributes));
const outcomes = ({ results }) => results.map(({ name, outcome }) => `${name} ${outcome}`);
const transfer = (from: string[], to: string[], attributes = '') =>
  `<transfers ${attributes}>${tags({ sourceStep: from[0], sourceType: from[1], sourcePath: from[2] ?? '', targetStep: to[0], targetType: to[1], targetPath: to[2] ?? '' })}</transfers>`;

describe('what is sent', () => {
  test('expansions mean what they do in SoapUI', async () => {
    const cases = [
      ['${#Project#NAME} ${#TestSuite#name} ${#TestCase#name} ${Values#name} ${Name}', 'project suite case step step'],
      ['${#Project#markup}', '<b>&amp;</b>'],
      ['[${#Project#none}${none}${#Global#none}${##none}${No step#none}${#System#user.home}]', '[]'],
      ['${#Project#${#Project#which}} ${#Project#late}', 'project case!'],
      [
        '$${#Project#name} {{name}} {{{name}}} {${#Project#name}} ${',
        '${#Project#name} {{name}} {{{name}}} {project} ${',
      ],
      ['${#Project#markup#/b/name()} ${Step 0#Response#//ns1:text}', 'b project suite case step step'],
      ["${Step 0#Request#declare namespace q='urn:test'; //q:text}", 'project suite case step step'],
      ['${#Project#braces} ${="text"} ${currentStepIndex}', '{{name}} text 8'],
    ];
    const entitized = send('Entitized', '${#Project#markup}', settings({ entitizeProperties: 'true' }));
    const steps =
      cases.map(([text], index) => send(`Step ${index}`, text)).join('') +
      entitized +
      send('Id', '${=UUID.randomUUID()}');
    const { path, sent } = await echoing(
      properties({
        name: 'project',
        markup: '<b>&amp;</b>',
        which: 'name',
        late: '${#TestCase#name}!',
        braces: '{{name}}',
      }) +
        suite(
          'S',
          properties({ name: 'suite' }) +
            testCase(
              'C',
              properties({ name: 'case' }) + step('properties', 'Values', properties({ name: 'step' })) + steps,
            ),
        ),
    );
    expect(await latherJson(['run', path])).toMatchObject({ exit: 0, passed: 10 });
    expect(sent()).toEqual([
      ...cases.map(([, text]) => text),
      '&lt;b&gt;&amp;amp;&lt;/b&gt;',
      expect.stringMatching(/^[\da-f-]{36}$/),
    ]);
  });

  test('${#Env#name} needs consent, which the report says, and no Java', async () => {
    const { path, sent } = await echoing(
      '<interface type="rest" name="Rest"/>' +
        properties({ of_qa: 'nested' }) +
        oneCase(send('Send', '${#Env#STAGE} ${#Project#of_${#Env#STAGE}}')),
    );
    const options = { env: { STAGE: 'qa' } };
    const refused = await lather(['run', path], options);
    expect(refused.code).toBe(1);
    expect(refused.stderr).toContain('1 case needs your consent to read variables of the operating system');
    expect(refused.stdout).toContain('${#Env#STAGE} reads a variable of the operating system');
    const allowed = await lather(['run', path, '--allow-groovy', '--groovy-home', temporaryFolder()], options);
    expect(allowed).toMatchObject({ code: 0, stderr: '' });
    expect(sent()).toEqual(['qa nested']);
    expect((await lather(['check', path])).stderr).toContain('lather import');
  });

  test('a goto needs a boolean, and a failed transfer does not blame a script', async () => {
    const goTo = (expression: string) => `<condition>${tags({ targetStep: 'Move', expression })}</condition>`;
    const texts = goTo('//*:text/text()') + goTo('string(//*:text)') + goTo('//*:text');
    const { path, sent } = await echoing(
      properties({ prolog: "declare namespace p='urn:test';" }) +
        oneCase(
          send('First', 'true') +
            step('goto', 'Texts', texts) +
            send('Second', 'reached') +
            step('goto', 'Boolean', goTo("${#Project#prolog} declare namespace q='urn:test'; //p:text = //q:text")) +
            send('Over', 'never') +
            step('transfer', 'Move', transfer(['First', 'Response', '//*:text'], ['Over', 'Request', '//*:none'])),
        ),
    );
    const { results } = await latherJson(['run', path]);
    expect(sent()).toEqual(['true', 'reached']);
    const { error } = results.find(({ name }) => name === 'Move');
    expect([error.hint, error.line]).toEqual([expect.stringContaining("the transfer's paths"), undefined]);
  });

  test('transfers reach properties, envelopes and later suites', async () => {
    const transfers =
      transfer(['First', 'RESPONSE', '//*:i[2]'], ['#Project#', 'kept']) +
      transfer(['First', 'Response', '//*:i'], ['Pairs', 'Request', '//*:j']) +
      transfer(['First', 'Response', '//*:i[1]'], ['All', 'Request', '//*:j/@k'], 'transferToAll="true"') +
      transfer(['First', 'Response', '//*:none'], ['#TestCase#', 'cleared']) +
      transfer(['#TestCase#', 'xml', '/a/b'], ['#TestCase#', 'part']) +
      transfer(['First', 'Response'], ['#TestCase#', 'part'], 'disabled="true"');
    const { path, sent } = await echoing(
      oneCase(
        properties({ cleared: 'old', xml: '<a><b>inner</b></a>' }) +
          send('First', '<i>a&amp;</i><i>b</i>') +
          step('transfer', 'Move', transfers) +
          send('Pairs', '<j>1</j><j/><j>3</j>') +
          send('All', '<j k="1"/><j k="2"/>[${#TestCase#cleared}] ${#TestCase#part}') +
          step(
            'transfer',
            'Strict',
            transfer(
              ['First', 'Response', '//*:none'],
              ['#TestCase#', 'x'],
              'setNullOnMissingSource="false" failOnError="true"',
            ),
          ),
      ) +
        suite('Later', testCase('D', properties({ part: 'own' }) + send('Last', '${#Project#kept} ${#TestCase#part}'))),
    );
    expect(outcomes(await latherJson(['run', path])).filter((each) => !each.endsWith('passed'))).toEqual([
      'Strict failed',
    ]);
    expect(sent().slice(1)).toEqual([
      '<j>a&amp;</j><j>b</j><j>3</j>',
      '<j k="a&amp;"/><j k="a&amp;"/>[] inner',
      'b own',
    ]);
  });

  test('transfers copy elements, and a path reads what was transferred', async () => {
    const transfers =
      transfer(
        ['First', 'Response', "declare namespace q='urn:test'; //q:a"],
        ['Next', 'Request', '//*:x'],
        'transferTextContent="false"',
      ) +
      transfer(['First', 'Response', '//*:a'], ['Next', 'Request', '//*:y'], 'transferChildNodes="true"') +
      transfer(['First', 'Response'], ['#TestCase#', 'whole']);
    const { path, sent } = await echoing(
      oneCase(
        send('First', '<a k="1"><b>2</b>&amp;</a>') +
          step('transfer', 'Move', transfers) +
          send('Next', '<x><old/></x><y>old</y>${#TestCase#whole#//ns1:b}'),
      ),
    );
    expect(await lather(['run', path])).toMatchObject({ code: 0, stderr: '' });
    expect(sent()[1]).toBe('<a xmlns="urn:test" k="1"><b>2</b>&amp;</a><y><b xmlns="urn:test">2</b>&amp;</y>2');
  });

  test('a case runs another with arguments, and a data source repeats steps', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'rows.csv'), '1; a\r\n2; b\r\n');
    writeFileSync(join(folder, 'a.properties'), '# note\nend = \\u00e9\\\n  nd\n');
    const source = `<dataSource type="File"><configuration>${tags({ fileName: 'rows.csv', separator: ';', trim: true })}</configuration></dataSource><property>n</property><property>letter</property>`;
    const calling = `${tags({ targetTestCase: 'Shared' })}${properties({ in: '${Rows#n}${Rows#letter}', out: '' })}<returnProperties><entry>out</entry></returnProperties>`;
    const shared =
      properties({ in: '', out: '' }) +
      send('Inner', '${#TestCase#in}') +
      step('transfer', 'Keep', transfer(['Inner', 'Response', '//*:text'], ['#TestCase#', 'out']));
    const { path, sent } = await echoing(
      oneCase(
        step('properties', 'File', tags({ source: 'a.properties' }) + properties({ end: '' })) +
          step('datasource', 'Rows', source) +
          step('calltestcase', 'Call', calling) +
          send('After', '${Call#out}!') +
          step('datasourceloop', 'Loop', tags({ dataSourceStep: 'Rows', targetStep: 'Call' })) +
          send('End', '${end}'),
      ) + suite('Library', testCase('Shared', shared, 'disabled="true"')),
      folder,
    );
    expect(await lather(['run', path])).toMatchObject({ code: 0, stderr: '' });
    expect(sent()).toEqual(['1a', '1a!', '2b', '2b!', 'énd']);
  });

  test('a session is kept only within a case that asks for it', async () => {
    const twice = send('A', 'x') + send('B', 'x');
    const keeps = 'keepSession="true"';
    const { path, received } = await echoing(
      suite('S', testCase('1', twice, keeps) + testCase('2', twice, keeps) + testCase('3', twice)),
    );
    await lather(['run', path]);
    expect(received.map(({ headers }) => Number(headers.cookie !== undefined))).toEqual([0, 1, 0, 1, 0, 0]);
    expect(received[0].headers.soapaction).toBe('"urn:saved"');
  });
});

test('assertions pass and fail as in SoapUI', async () => {
  const items = '<i>a</i><i>b</i>';
  const xpath = (path: string, content: string, more = {}) => assertion('XPath Match', { path, content, ...more });
  const cases = [
    ['x', assertion('SOAP Fault Assertion'), 'passed'],
    ['fault', assertion('SOAP Fault Assertion'), 'failed'],
    ['fault', assertion('Not SOAP Fault Assertion'), 'passed'],
    ['x', assertion('Not SOAP Fault Assertion'), 'failed'],
    ['fault', assertion('SOAP Response'), 'passed'],
    ['fault', '', 'passed'],
    ['x', assertion('Schema Compliance') + assertion('Response SLA Assertion', { SLA: 60000 }), 'passed'],
    [items, assertion('Schema Compliance'), 'failed'],
    ['a\\r\nb', assertion('Simple Contains', { token: 'A\nB', ignoreCase: true }), 'passed'],
    ['a1', assertion('Simple NotContains', { token: '(?s).*a\\p{Digit}<.*', useRegEx: true }), 'failed'],
    ['x', assertion('Simple NotContains', { token: '' }) + assertion('XPath Match', { path: '//none' }), 'passed'],
    [items, xpath("declare namespace q='urn:test';\n//q:i", 'b'), 'passed'],
    [items, xpath('//*:i', 'a\nb'), 'failed'],
    [items, xpath('//*:none', ''), 'failed'],
    [items, xpath('count(//*:i)', '2') + xpath('exists(//*:i)', 'true'), 'passed'],
    [
      items,
      xpath('//*:i', '<q:i xmlns:q="urn:test">*</q:i>', { allowWildcards: true, ignoreNamspaceDifferences: true }),
      'passed',
    ],
    [items, assertion('XQuery Match', { path: '<r>{count(//*:i)}</r>', content: '<r>2</r>' }), 'passed'],
    ['fault', assertion('Valid HTTP Status Codes', { codes: '200, 500' }), 'passed'],
    ['fault', assertion('Invalid HTTP Status Codes', { codes: '500' }), 'failed'],
    ['x', assertion('SOAP Response') + assertion('GroovyScriptAssertion', { scriptText: 'true' }), 'failed'],
    ['fault', assertion('Response SLA Assertion', { SLA: 60_000 }), 'passed'],
    ['fault', assertion('Simple NotContains', { token: 'elsewhere' }), 'passed'],
    [
      'x',
      assertion('XPath Match', { path: "declare namespace xmlns='urn:test'; //xmlns:text", content: 'x' }),
      'passed',
    ],
    ['x', assertion('XPath Match', { path: "declare namespace q='urn:test'\n//q:text", content: 'x' }), 'passed'],
    ['x', assertion('XPath Match', { path: "declare namespace q='urn:test'\n//q:text", content: 'y' }), 'failed'],
  ];
  const { path } = await echoing(
    oneCase(cases.map(([text, checks], index) => send(String(index), text, checks)).join('')),
  );
  expect(outcomes(await latherJson(['run', path]))).toEqual(cases.map(([, , outcome], index) => `${index} ${outcome}`));
});

describe("testrunner's options", () => {
  const failing = send('Bad', 'fault', assertion('SOAP Fault Assertion'));
  const suites =
    suite(
      'Smoke tests: 1',
      testCase('Same', send('A', 'a${#Project#p}')) +
        testCase('Fails', send('Off', 'off', '', 'disabled="true"') + failing + send('Blocked', 'x')),
    ) + suite('Other', testCase('Same', step('delay', 'Wait', tags({ delay: 1 })) + send('B', 'b')));

  test('only suites run, each has a JUnit file, and nothing else is left', async () => {
    const { path, sent } = await echoing(suites);
    const [reports, scratch] = [temporaryFolder(), temporaryFolder()];
    const { code, stdout } = await lather(['run', '-rj', `-f${reports}`, path, '-J'], {
      env: { TMPDIR: scratch, LATHER_HOME: join(scratch, 'home') },
    });
    expect([code, ...sent()]).toEqual([1, 'a', 'fault', 'b']);
    expect(stdout).toContain('2 test suites, 3 test cases (1 failed)');
    expect(readdirSync(reports)).toEqual(['TEST-Other.xml', 'TEST-Smoke_tests_1.xml']);
    expect(readFileSync(join(reports, 'TEST-Smoke_tests_1.xml'), 'utf8')).toContain('failures="1"');
    expect(readdirSync(scratch)).toEqual([]);
  });

  test.each([
    [['-sSmoke%20tests:%201', '-c', 'Same', '-PP=1=2'], 0, ['a1=2']],
    [['-cSame'], 0, ['a', 'b']],
    [['-I'], 0, ['a', 'fault', 'b']],
    [['--shard', '2/2'], 0, ['b']],
    [['--bail'], 1, ['a', 'fault']],
    [['-I', '-s', 'Othr'], 2, []],
    [['-sOther', '-cFails'], 2, []],
    [['-x', 'pw'], 2, []],
  ])('%j', async (flags, code, texts) => {
    const { path, sent } = await echoing(suites);
    expect([(await lather(['run', ...flags, path])).code, ...sent()]).toEqual([code, ...texts]);
  });

  test('-h, -e and credentials', async () => {
    const auth = `<credentials>${tags({ username: 'old', password: 'old', authType: 'Preemptive' })}</credentials>`;
    const { path, received } = await echoing(
      oneCase(send('A', '${Username} ${Password}', auth + assertion('SOAP Fault Assertion'))),
    );
    const other = await serve((_request, response) => xmlReply(response, fault, 500));
    const { stdout } = await lather([
      'run',
      path,
      '-h',
      `127.0.0.1:${other.port}`,
      '-uann',
      '-phunter22',
      '-Ha=b',
      '-j',
      '-f',
      temporaryFolder(),
    ]);
    await lather(['run', path, `-h127.0.0.1:${other.port}`, '-e', `${other.origin}/whole`]);
    expect(received).toEqual([]);
    expect(other.received.map(({ url }) => url)).toEqual(['/echo', '/whole']);
    expect(other.received[0].headers).toMatchObject({ a: 'b', authorization: `Basic ${btoa('ann:hunter22')}` });
    expect(stdout).not.toContain('hunter22');
  });

  test('a bare -h is help, and a workspace takes none of them', async () => {
    expect(await lather(['run', '-h'])).toMatchObject({ code: 0, stdout: expect.stringContaining('-P <name=value>') });
    expect(await lather(['run', temporaryFolder(), '-sA'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('-s is for'),
    });
  });
});

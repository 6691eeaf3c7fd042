import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { exportPostman } from '../../../electron/importers/export';
import { readPostmanCollection } from '../../../electron/importers/postman/read-postman';
import { readSoapUiProject } from '../../../electron/importers/soapui/read-project';
import { writeImport } from '../../../electron/importers/write-import';
import { Workspace } from '../../../electron/workspace/workspace';
import { latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { corpus, hasCorpus } from '../../support/paths';
import { temporaryFolder } from '../../support/soap';
import {
  assertion,
  message,
  projectFile,
  properties,
  requestsIn,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
} from '../../support/soapui';
import { collection, freePort, http, shop } from '../../support/steps';
import { writeFiles } from '../../support/verdicts';

const parameter = (name: string, style: string, value = '') => `<parameter>${tags({ name, style, value })}</parameter>`;
const httpStep = (name: string, method: string, content: string, attributes = '') =>
  `<testStep type="httprequest" name="${name}" id="${name}"><config method="${method}" ${attributes}>${content}</config></testStep>`;
const goTo = (targetStep: string, expression: string) => `<condition>${tags({ targetStep, expression })}</condition>`;
const entry = (sourceId: string, propertyName: string, content: string) =>
  `<entry>${tags({ sourceId, propertyName })}${content}</entry>`;

async function runCase(steps: string, before = '') {
  const { results } = await latherJson([
    'run',
    projectFile(before + suite('Suite', testCase('Case', steps, 'failOnError="false"'))),
  ]);
  return results;
}

test('REST and HTTP steps send what SoapUI sends, and JSONPath assertions judge as it does', async () => {
  const { origin: endpoint, received } = await serve(shop());
  const service =
    `<interface type="rest" name="Shop"><resource path="/order"><parameters>${parameter('q', 'QUERY')}${parameter('unset', 'QUERY')}</parameters>` +
    `<resource path="{id}"><parameters>${parameter('id', 'TEMPLATE')}${parameter('X-Team', 'HEADER')}</parameters>` +
    `<method name="Read" method="GET"/></resource></resource></interface>`;
  const cases: [string, Record<string, string | boolean>, string][] = [
    ['Match', { path: '$.id', content: '12345678901234567890123' }, 'passed'],
    ['Match', { path: '$.items[*].name', content: "[Tea, It's]" }, 'passed'],
    ['Match', { path: '$.items[0].name', content: 'T*', allowWildcards: true }, 'passed'],
    ['Match', { path: '$.items[0].name', content: 'e*', allowWildcards: true }, 'failed'],
    ['Count', { path: '$.items', content: '2' }, 'passed'],
    ['Existence Match', { path: '$.items', content: 'true' }, 'passed'],
    ['Existence Match', { path: '$.note', content: 'true' }, 'failed'],
    ['Existence Match', { path: '$.none', content: 'false' }, 'passed'],
    ['RegEx Match', { path: '$.items[0].name', content: 'true', regEx: '.*a' }, 'passed'],
    ['RegEx Match', { path: '$.items[0].name', content: 'true', regEx: 'e' }, 'failed'],
    ['Existence Match', { path: '$.items[0].name', content: 'false' }, 'failed'],
  ];
  const rest =
    `<testStep type="restrequest" name="Read"><config service="Shop" resourcePath="/order/{id}" methodName="Read"><restRequest mediaType="application/json">` +
    `${tags({ endpoint, request: '{"unsent":1}' })}${cases.map(([type, options]) => assertion(`JsonPath ${type}`, options)).join('')}` +
    `<parameters><entry key="id" value="a b"/><entry key="q" value="x&amp;y"/><entry key="X-Team" value="qa"/></parameters></restRequest></config></testStep>`;
  const form = httpStep(
    'Form',
    'POST',
    `${tags({ endpoint: `${endpoint}/text` })}<parameters>${parameter('id', 'QUERY', '${Read#Response#$.id} !')}</parameters>`,
    'postQueryString="true"',
  );
  const [read, posted] = await runCase(rest + form, service);
  expect(read.checks.map(({ outcome }) => outcome)).toEqual(cases.map(([, , outcome]) => outcome));
  expect(read.checks.at(-1).expected).toBe('"null" or absent');
  expect([received[0].method, received[0].url, String(received[0].body)]).toEqual(['GET', '/order/a%20b?q=x%26y', '']);
  expect(received[0].headers['x-team']).toBe('qa');
  expect(received[0].headers['content-type']).toBeUndefined();
  expect([posted.outcome, String(received[1].body)]).toEqual(['passed', 'id=12345678901234567890123%20!']);
});

test('mock response, goto, assertion and manual steps run as in testrunner', async () => {
  const { origin } = await serve(shop());
  const port = await freePort();
  const request = JSON.stringify({ to: `http://127.0.0.1:${port}/back`, send: [message('hello')] });
  const reply = `<response>${tags({ responseContent: 'got ${#MockResponse#Request#//*:text}' })}</response>`;
  const results = await runCase(
    properties({ word: 'tea' }) +
      httpStep(
        'Start',
        'POST',
        tags({ endpoint: `${origin}/start`, request }) + assertion('Simple Contains', { token: '200 got hello' }),
      ) +
      `<testStep type="mockresponse" name="Back"><config startStep="Start">${tags({ interface: 'Echo', operation: 'op', path: '/back', port })}${reply}` +
      `${assertion('Schema Compliance')}${assertion('XPath Match', { path: '//*:text', content: 'hello' })}` +
      `${assertion('WS-A Request Assertion')}</config></testStep>` +
      httpStep('Xml', 'GET', tags({ endpoint: `${origin}/xml` })) +
      step('goto', 'Choose', goTo('Start', '//id = 8') + goTo('Values', '//id = 7')) +
      httpStep('Over', 'GET', tags({ endpoint: `${origin}/none` })) +
      step('properties', 'Values', '') +
      step('manualTestStep', 'Look', tags({ expectedResult: 'A page' })) +
      step(
        'assertionteststep',
        'Assert',
        entry('Xml', 'Response', assertion('XPath Match', { path: '//id', content: '7' })) +
          entry('Case', 'word', assertion('Simple NotContains', { token: 'coffee' })) +
          entry('Case', 'word', assertion('Simple NotContains', { token: 'ea' })),
      ),
    soapInterface(origin),
  );
  expect(
    results.map(({ name, outcome, checks }) => [name, outcome, ...checks.map((check) => check.outcome)].join(' ')),
  ).toEqual([
    'Start passed passed',
    'Back failed passed passed failed',
    'Xml passed',
    'Choose passed',
    'Choose (condition 2) passed',
    'Over skipped',
    'Values passed',
    'Look skipped',
    'Assert failed passed passed failed',
  ]);
});

test.skipIf(!hasCorpus)('no step of a real project is left out for its type alone', async () => {
  const files = ['teams', 'soapui'].flatMap((folder) =>
    readdirSync(join(corpus, folder), { recursive: true, encoding: 'utf8' }).flatMap((name) =>
      name.endsWith('.xml') ? join(corpus, folder, name) : [],
    ),
  );
  const hasOtherSteps = /type="(mockresponse|manualTestStep|restrequest|httprequest|goto|assertionteststep)"/;
  const projects = files.filter((path) => hasOtherSteps.test(readFileSync(path, 'utf8')));
  expect(projects.length).toBeGreaterThan(0);
  for (const path of projects) {
    const { skipped, collections } = await readSoapUiProject({ path }, defaultLimits);
    expect(skipped.filter(({ why }) => /step of the type|does not define its resource/.test(why))).toEqual([]);
    expect(requestsIn(collections).some(({ kind }) => ['callback', 'http', 'manual'].includes(kind))).toBe(true);
  }
});

test("Postman's other requests import and are sent as Postman sends them", async () => {
  const { origin, received } = await serve(shop());
  const item = (name: string, method: string, body?: object) => ({
    name,
    request: { method, url: `${origin}/order?a={{word}}`, body },
  });
  const fields = [
    { key: 'a b', value: '{{word}}&' },
    { key: 'off', value: '1', disabled: true },
  ];
  const imported = readPostmanCollection({
    info: { name: 'Shop' },
    variable: [{ key: 'word', value: 'tea' }],
    item: [
      item('Get', 'GET', { mode: 'raw', raw: 'unsent' }),
      item('Json', 'PUT', { mode: 'raw', raw: '{"a":{"b":"{{word}}"}}', options: { raw: { language: 'json' } } }),
      item('Form', 'POST', { mode: 'urlencoded', urlencoded: fields }),
      item('Parts', 'POST', { mode: 'formdata', formdata: fields }),
      item('Upload', 'POST', { mode: 'file' }),
    ],
  });
  const workspace = await Workspace.open(temporaryFolder(), 'Team');
  const { report } = await writeImport(workspace, imported);
  expect(report.skipped.map(({ what }) => what)).toEqual(['The request Upload']);
  await latherJson(['run', workspace.root]);
  expect(
    received.slice(0, 3).map(({ method, url, headers, body }) => [method, url, headers['content-type'], String(body)]),
  ).toEqual([
    ['GET', '/order?a=tea', undefined, ''],
    ['PUT', '/order?a=tea', 'application/json', '{"a":{"b":"tea"}}'],
    ['POST', '/order?a=tea', 'application/x-www-form-urlencoded', 'a%20b=tea%26'],
  ]);
  const parts = await new Response(String(received[3].body), {
    headers: { 'Content-Type': received[3].headers['content-type'] },
  }).formData();
  expect([...parts]).toEqual([['a b', 'tea&']]);
});

test('an export to Postman carries a plain HTTP request without its password, and names each other kind', async () => {
  const folder = writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 3, name: 'Team' },
    ...collection('a', {
      Put: http('/order', { method: 'PUT', query: [{ name: 'q', value: 'a {{b}}' }], body: '{"password":"written"}' }),
      Again: { kind: 'jump', jump: { to: 'Put' } },
    }),
  });
  const { text, skipped } = await exportPostman(new Workspace(folder), [], undefined);
  expect(JSON.parse(text).item[0].request).toMatchObject({
    method: 'PUT',
    url: '{{host}}/order?q=a%20{{b}}',
    body: { raw: '{"password":""}' },
  });
  expect(skipped.map(({ why }) => why)).toEqual(['It is a jump.', 'It is written out. Name a variable in its place.']);
});

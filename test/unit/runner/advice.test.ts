import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { root } from '../../support/paths';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { ask, serviceFiles, value, writeFiles } from '../../support/verdicts';

async function run(files: Record<string, string | object>) {
  const server = await serve(({ url }, response) => {
    const header = url === '/log-on' ? '<e:Header><t:m_Header><id>7</id></t:m_Header></e:Header>' : '';
    xmlReply(response, envelope('<t:ok><total>1</total></t:ok>').replace(/<e:Body/, `${header}$&`));
  });
  const folder = writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 1, name: 'Team', variables: { host: server.origin } },
    ...files,
  });
  return (await latherJson(['run', folder])).results;
}

test('a run warns of a session header that was left out, but not for the request that logs on', async () => {
  const wsdl = readFileSync(`${root}/electron/samples/ultramax.wsdl`, 'utf8').replaceAll(/<soap:header [^>]*\/>/g, '');
  const results = await run({
    ...serviceFiles('u', wsdl, {
      soapHeaders: [{ xml: '<u:m_Header xmlns:u="urn:UltraMaxService">{{id}}</u:m_Header>' }],
      captures: [{ variable: 'id', from: 'headers', path: 'm_Header.id' }],
    }),
    'collections/s/a.yaml': ask('early', { position: 1, service: 'u', operation: 'GetUser' }),
    'collections/s/b.yaml': ask('log-on', { position: 2, service: 'u', operation: 'LogOn' }),
    'collections/s/c.yaml': ask('late', { position: 3, service: 'u', operation: 'GetUser' }),
  });
  const warned = results.filter(({ warnings = [] }) => warnings.some(({ rule }) => rule === 'header-left-out'));
  expect(results.map(({ outcome }) => outcome)).toEqual(['passed', 'passed', 'passed']);
  expect(warned.map(({ name }) => name)).toEqual(['early']);
});

test('an undefined variable in a folder with a table names the columns', async () => {
  const [inRequest, inCheck, outside] = await run({
    'rows.csv': 'sku,price\nA,1\n',
    'collections/a/folder.yaml': { name: 'a', data: { file: 'rows.csv' } },
    'collections/a/a.yaml': ask('{{article}}', { position: 1 }),
    'collections/a/b.yaml': ask('read', { position: 2, checks: [value('total', 'equals', '{{amount}}')] }),
    'collections/b/a.yaml': ask('{{article}}'),
  });
  expect(inRequest.error.hint).toContain('The table has the columns sku and price.');
  expect(inCheck.checks[0].message).toContain('The table has the columns sku and price.');
  expect(outside.error.hint).not.toContain('table');
});

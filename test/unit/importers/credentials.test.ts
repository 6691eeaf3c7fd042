import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { expand, type TextKind, type Variable } from '../../../electron/settings/expand';
import { exportPostman } from '../../../electron/importers/export';
import { nothingImported, type Imported } from '../../../electron/importers/imported';
import { readImport } from '../../../electron/importers/read-import';
import { writeImport } from '../../../electron/importers/write-import';
import { Workspace } from '../../../electron/workspace/workspace';
import { envelope, temporaryFolder } from '../../support/soap';
import {
  call,
  properties,
  readProject,
  requestsIn,
  send,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
} from '../../support/soapui';

const endpoint = 'http://service.invalid/echo';
const stored = ({ collections, variables, skipped, notes }: Imported) =>
  JSON.stringify([collections, [...variables], skipped, notes]);

/** What a text comes to in a run. No two folders share a variable's name. */
function filled(imported: Imported, text: string, place: TextKind = 'text') {
  const variables = new Map<string, Variable>([...imported.secrets].map(([name, value]) => [name, { value }]));
  const own = imported.collections.flatMap(({ items = [] }) =>
    items.flatMap(({ file }) => Object.entries(file.variables ?? {})),
  );
  for (const [name, value] of [...imported.variables, ...own]) variables.set(name, { value, template: true });
  return expand(text, variables, place);
}

describe('a SoapUI project', () => {
  const inCase = (values: Record<string, string>, steps: string) =>
    readProject(
      soapInterface(endpoint) + properties(values) + suite('S', testCase('C', properties({ x: '-case' }) + steps)),
    );

  test.each(['password', 'innocent', 'alias'])(
    'a password from %s, which names a property of the case',
    async (name) => {
      const imported = await inCase(
        name === 'alias'
          ? { alias: '${#Project#inner}', inner: 'hush${#TestCase#x}' }
          : { [name]: 'hush${#TestCase#x}' },
        send(
          'A',
          '',
          `<credentials>${tags({ username: 'ann', password: `\${#Project#${name}}`, authType: 'Preemptive' })}</credentials>`,
        ),
      );
      expect(filled(imported, requestsIn(imported.collections)[0].settings.auth.password)).toBe('hush-case');
      expect(stored(imported)).not.toContain('hush');
    },
  );

  test('passwords in a header become secrets, one for each value', async () => {
    const bodies = ['hush&amp;1', 'HUSH&amp;1', 'hush&amp;1', '${#Project#p}', 'hush${#TestCase#x}', '?', 'true'];
    const config = (text: string) =>
      `${tags({ interface: 'Echo', operation: 'op' })}<request>${tags({ request: envelope('<t:op/>', `<userPwd>${text}</userPwd>`) })}</request>`;
    const imported = await inCase(
      { p: 'hush2' },
      bodies.map((text, index) => step('request', `S${index}`, config(text))).join(''),
    );
    const envelopes = requestsIn(imported.collections).map((each) => /<userPwd>(.*)<\/userPwd>/.exec(each.envelope)[1]);
    expect(envelopes.map((each) => filled(imported, each, 'xml'))).toEqual([
      ...bodies.slice(0, 3),
      'hush2',
      'hush-case',
      '?',
      'true',
    ]);
    expect(envelopes[2]).toBe(envelopes[0]);
    expect(stored(imported)).not.toMatch(/hush/i);
  });

  test('a password in the Body is test data, which stays and is pointed out', async () => {
    const imported = await inCase({}, send('A', '<password>wrong</password>'));
    expect(requestsIn(imported.collections)[0].envelope).toContain('<password>wrong<');
    expect(imported.notes).toEqual([expect.stringContaining('<password> stays in the Body')]);
  });

  test("an envelope's password does not fill a property of the same name", async () => {
    const imported = await readProject(
      soapInterface(
        endpoint,
        call('A', envelope('<t:op/>', '<password>hush</password>')) + call('B', '[${#Project#password}]'),
      ),
    );
    expect(filled(imported, requestsIn(imported.collections)[1].envelope)).toBe('[]');
  });
});

test('a Postman variable that is used as a credential is a secret, and one within a password is filled in', async () => {
  const collection = {
    info: { name: 'C' },
    variable: Object.entries({ a: 'hush1', b: 'hush&amp;2', c: 'hush3' }).map(([key, value]) => ({ key, value })),
    item: ['First', 'Second'].map((name) => ({
      name,
      request: {
        method: 'POST',
        url: endpoint,
        auth: { type: 'basic', basic: { username: 'ann', password: 'hush0{{a}}' } },
        header: [{ key: 'Cookie', value: 'id={{c}}' }],
        body: { mode: 'raw', raw: envelope('<op/>', '<password>{{b}}</password><newPassword>hush4</newPassword>') },
      },
    })),
  };
  const imported = (await readImport({ bytes: Buffer.from(JSON.stringify(collection)) }, defaultLimits)) as Imported;
  expect(stored(imported)).not.toContain('hush');
  for (const request of requestsIn(imported.collections)) {
    expect(filled(imported, request.settings.auth.password)).toBe('hush0hush1');
    expect(filled(imported, request.envelope, 'xml')).toContain('<password>hush&amp;2</password><newPassword>hush4<');
  }
});

test('a Postman export has no password that is written out', async () => {
  const workspace = await Workspace.open(temporaryFolder(), 'W');
  const file = {
    name: 'A',
    endpoint: 'http://ann:hush1@service.invalid/',
    httpHeaders: [{ name: 'Cookie', value: 'id=hush2' }],
    envelope: envelope('<op><Password>hush3</Password><pwd>{{kept}}</pwd></op>'),
  };
  await writeImport(workspace, { ...nothingImported(''), collections: [{ file }] });
  const { text, skipped } = await exportPostman(workspace, [], undefined);
  expect(text).not.toContain('hush');
  expect(text).toContain('<pwd>{{kept}}</pwd>');
  expect(skipped).toMatchObject([{ what: 'A: a password' }]);
});

test("a key in an address's query becomes a secret, and is sent as it was written", async () => {
  const address = `${endpoint}?a=1&api_key=hush%2B&b=2`;
  const curl = Buffer.from(`curl '${address}' -d '${envelope('<op/>')}'`);
  for (const imported of [
    (await readImport({ bytes: curl }, defaultLimits)) as Imported,
    await readProject(soapInterface(address, call('A', ''))),
  ]) {
    expect(stored(imported)).not.toContain('hush');
    expect(filled(imported, requestsIn(imported.collections)[0].endpoint, 'address')).toBe(address);
  }
});

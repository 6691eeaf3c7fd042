import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { changeCaptured } from '../../../electron/workspace/captured-values';
import { dataFolderOf } from '../../../electron/workspace/data-folder';
import { planSwap, swapFiles } from '../../../electron/workspace/find/swap-files';
import { Workspace } from '../../../electron/workspace/workspace';
import { filesUnder, startApi } from '../../support/api';
import { temporaryFolder } from '../../support/soap';
import { orderWsdl, serviceFiles, writeFiles } from '../../support/verdicts';

const [one, two] = ['collections/Suite/One.yaml', 'collections/Suite/Two.yaml'];
const text = (wanted: string, more = {}) => ({ kind: 'text', text: wanted, ...more });
const variable = (name: string) => ({ kind: 'variable', name });

async function open(files: Record<string, string | object>) {
  const home = temporaryFolder();
  const root = writeFiles(temporaryFolder(), { 'lather.yaml': { format: 1, name: 'Team' }, ...files });
  const { call } = startApi(home);
  await call('workspace.open', { root });
  const search = async (query: object, unsaved = {}) => {
    const input = { query, unsaved, version: crypto.randomUUID() };
    let found = await call('find.search', input);
    while (found.isPartial) found = await call('find.search', input);
    return found;
  };
  const preview = (query: object, to: string) => call('find.preview', { rewrite: { query, to }, unsaved: {} });
  const apply = (query: object, to: string, { seen }, leftOut = {}) =>
    call('find.apply', { rewrite: { query, to }, unsaved: {}, seen, leftOut });
  const rewrite = async (query: object, to: string) => apply(query, to, await preview(query, to));
  const read = async (id: string) => (await call('workspace.read', { id })).content;
  return { home, root, call, search, preview, apply, rewrite, read };
}

test('finds by case and by word, in unsaved edits too, and names a file that it cannot read', async () => {
  const { search } = await open({ [one]: { name: 'One', envelope: '<a>Größe größe\ngrößer (x)</a>' }, [two]: 'a: [' });
  expect((await search(text('größe'))).matchCount).toBe(3);
  expect((await search(text('größe', { matchCase: true }))).matchCount).toBe(2);
  expect((await search(text('größ', { wholeWord: true }))).matchCount).toBe(0);
  const found = await search(text('(x)'));
  expect(found.files[0].matches).toMatchObject([{ place: 'XML', line: 2, before: 'größer ', after: '</a>' }]);
  expect(found.notes).toEqual([expect.stringContaining(two)]);
  expect((await search(text('größe'), { [one]: { name: 'One', envelope: '<a/>' } })).matchCount).toBe(0);
});

test('shows no password or secret, and replaces nothing inside one', async () => {
  const { call, search, rewrite, read } = await open({
    [one]: {
      name: 'One',
      settings: { auth: { type: 'basic', user: 'alice', password: 'alice-pw1' } },
      envelope: '<a>alice t0ps3cret</a>',
    },
  });
  await call('secrets.set', { owner: 'lather.yaml', name: 'key', value: 't0ps3cret' });
  const found = await search(text('alice'));
  expect(found.matchCount).toBe(2);
  expect(JSON.stringify(found)).not.toMatch(/pw1|t0ps/);
  await rewrite(text('alice'), 'bob');
  expect(await read(one)).toMatchObject({
    settings: { auth: { user: 'bob', password: 'alice-pw1' } },
    envelope: '<a>bob t0ps3cret</a>',
  });
});

test('replaces only the chosen texts, never a keyword, and undoes byte for byte', async () => {
  const written =
    '# Mine\r\nname: value\r\nposition: 1.50\r\nchecks:\r\n  - type: value\r\n    path: value # why\r\n    is: equals\r\n    value: value value\r\nenvelope: <a/>\r\n';
  const { root, call, preview, apply, read } = await open({ [one]: written });
  const to = '$& "x": #y';
  const previewed = await preview(text('value'), to);
  expect(previewed.notes).toEqual([expect.stringContaining('1 match')]);
  const { ticket } = await apply(text('value'), to, previewed, { [one]: [1] });
  expect(await read(one)).toMatchObject({
    name: 'value',
    checks: [{ type: 'value', path: to, is: 'equals', value: `value ${to}` }],
  });
  expect(filesUnder(root)[one]).toMatch(/^# Mine\r\nname: value\r\nposition: 1\.50\r\n[^]*# why/);
  await call('find.undo', { ticket });
  expect(filesUnder(root)[one]).toBe(written);
});

test('changes nothing if a file has changed since the preview, or before the undo', async () => {
  const request = { name: 'R', envelope: '<a>old</a>' };
  const { root, call, preview, apply, rewrite } = await open({ [one]: request, [two]: request });
  const previewed = await preview(text('old'), 'new');
  appendFileSync(join(root, two), '# first\n');
  const before = filesUnder(root);
  await expect(apply(text('old'), 'new', previewed)).rejects.toMatchObject({ code: 'conflict' });
  expect(filesUnder(root)).toEqual(before);

  const { ticket } = await rewrite(text('old'), 'new');
  appendFileSync(join(root, two), '# second\n');
  const after = filesUnder(root);
  await expect(call('find.undo', { ticket })).rejects.toMatchObject({ code: 'conflict' });
  expect(filesUnder(root)).toEqual(after);
});

test('refuses a replacement that would make a file invalid', async () => {
  const { rewrite } = await open({
    [one]: { name: 'R', attachments: [{ contentId: 'pic', file: 'a' }], envelope: '' },
  });
  await expect(rewrite(text('pic'), '')).rejects.toMatchObject({ code: 'invalid-value' });
});

test('puts the first files back when a later one fails', async () => {
  const request = { name: 'R', envelope: 'old' };
  const workspace = new Workspace(writeFiles(temporaryFolder(), { [one]: request, [two]: request }));
  const before = filesUnder(workspace.root);
  const swaps = [];
  for (const id of [one, two]) {
    const file = { id, fields: [], ...(await workspace.read('request', id)) };
    swaps.push(await planSwap(workspace, file, { ...request, envelope: 'new' }));
  }
  const interfere = (step: string) => step.includes('2 of') && appendFileSync(workspace.pathOf(two), '# late\n');
  await expect(swapFiles(workspace, swaps, interfere)).rejects.toMatchObject({ code: 'conflict' });
  expect(filesUnder(workspace.root)).toEqual({ ...before, [two]: `${before[two]}# late\n` });
});

const usersOfId = {
  'lather.yaml': 'format: 1\nname: Team\nvariables:\n  first: a\n  # The order.\n  id: 007 # Bond\n  url: x/{{id}}\n',
  'rows.csv': 'id,total\n1,2\n',
  'collections/Suite/folder.yaml': { name: 'Suite', data: { file: 'rows.csv' } },
  [one]: {
    name: 'id',
    captures: [{ variable: 'id', from: 'values', path: 'id' }],
    step: { when: { variable: 'id', is: 'present' } },
    envelope: '<id>{{id}}{{{id}}}{{ id }}{{id2}}</id>',
  },
  [two]: { name: 'Two', script: 'variables.set("id", variables.get(`id`) + variables.get(id))', envelope: '' },
};

test('renames a variable in every place, and says what it cannot rename', async () => {
  const { root, preview, apply, read } = await open(usersOfId);
  const previewed = await preview(variable('id'), 'orderId');
  expect(previewed.notes).toEqual([expect.stringContaining('rows.csv'), expect.stringContaining('script in Two')]);
  await apply(variable('id'), 'orderId', previewed);
  expect(filesUnder(root)['lather.yaml']).toBe(usersOfId['lather.yaml'].replace(/\bid\b/g, 'orderId'));
  expect(await read(one)).toMatchObject({
    name: 'id',
    captures: [{ variable: 'orderId', path: 'id' }],
    step: { when: { variable: 'orderId' } },
    envelope: '<id>{{orderId}}{{{orderId}}}{{ orderId }}{{id2}}</id>',
  });
  expect((await read(two)).script).toBe('variables.set("orderId", variables.get(`orderId`) + variables.get(id))');
});

test('refuses a name that is taken or cannot be written', async () => {
  const { preview } = await open(usersOfId);
  for (const name of ['url', 'id2', 'total'])
    await expect(preview(variable('id'), name)).rejects.toMatchObject({ code: 'conflict' });
  for (const name of ['a}b', '$uuid', "it's"])
    await expect(preview(variable('id'), name)).rejects.toMatchObject({ code: 'usage' });
});

test('copies stored values to a new name, but never over other values', async () => {
  const { home, root, call } = await open({});
  await changeCaptured(dataFolderOf(home, root), undefined, new Map([['old', '42']]));
  await call('secrets.set', { owner: 'environments/Dev.yaml', name: 'old', value: 's3cret' });
  await call('storedValues.copy', { from: 'old', to: 'new' });
  await expect(call('storedValues.copy', { from: 'old', to: 'new' })).rejects.toMatchObject({ code: 'conflict' });
  await call('storedValues.remove', { name: 'old' });
  expect(await call('variables.list')).toMatchObject([{ name: 'new', value: '42' }]);
  expect((await call('secrets.status', { owner: 'environments/Dev.yaml' })).set).toEqual(['new']);
});

test('a renamed service is still the one that its requests and mocks name', async () => {
  const { call, search, read } = await open({
    ...serviceFiles('Orders', orderWsdl),
    [one]: { name: 'One', service: 'Orders', operation: 'op', endpoint: 'http://127.0.0.1/', envelope: '<a/>' },
    'mocks/Mock.yaml': { name: 'Mock', service: 'Orders' },
  });
  const id = 'services/Orders/service.yaml';
  const problems = await call('problems.list');
  expect(await call('workspace.move', { id, name: 'Shop' })).toBe(id);
  expect((await read(id)).name).toBe('Shop');
  expect(await call('problems.list')).toEqual(problems);
  const { files } = await search({ kind: 'service', name: 'Orders' });
  expect(files.map(({ name }) => name)).toEqual(['Mock', 'One']);
});

test("replacing leaves a variable's name alone, and warns of markup in the new text", async () => {
  const { preview, rewrite, read } = await open({ [one]: { name: 'One', envelope: '<a>total {{total}}</a>' } });
  expect((await preview(text('{{total}}'), '1 < 2')).notes).toEqual([expect.stringContaining('&lt;')]);
  await rewrite(text('total'), 'sum');
  expect((await read(one)).envelope).toBe('<a>sum {{total}}</a>');
});

import { expect, test } from 'vitest';
import type { Entry } from '#shared/contract/workspace';
import { folderFileName } from '#shared/workspace/ids';
import { selectByPaths } from '../../../electron/runner/select';

const folder = (path: string, name: string, step?: Entry['step']): Entry => ({
  id: `collections/${path}/${folderFileName}`,
  kind: 'folder',
  name,
  revision: '',
  step,
});
const entries = [
  folder('shop', 'Shop', { sharded: true }),
  folder('shop/smoke', 'Smoke tests'),
  folder('own', 'Own'),
  folder('own/inner', 'Inner'),
];

test.each(['Shop/Smoke tests', 'Smoke tests', 'smoke', 'collections/smoke'])(
  '%s names the suite of an imported project',
  (path) => {
    expect(selectByPaths('/workspace', entries, [path])).toEqual([entries[1]!.id]);
  },
);

test('the folders of any other collection need their whole path', () => {
  expect(() => selectByPaths('/workspace', entries, ['Inner'])).toThrow('no collection, folder or request "Inner"');
});

import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { exportPostman } from '../../../electron/importers/export';
import type { ImportedItem } from '../../../electron/importers/imported';
import { readPostmanCollection } from '../../../electron/importers/postman/read-postman';
import { readSoapUiProject } from '../../../electron/importers/soapui/read-project';
import { writeImport } from '../../../electron/importers/write-import';
import { Workspace } from '../../../electron/workspace/workspace';
import { envelope, temporaryFolder } from '../../support/soap';
import { call, message, project, send, soapInterface, step, suite, tags, testCase } from '../../support/soapui';
import { writeFiles } from '../../support/verdicts';

const notesIn = (items: ImportedItem[]): (string | undefined)[] =>
  items.flatMap((item) => [item.file.notes, ...notesIn(item.items ?? [])]);
const workspaceWith = (notes?: string, files = {}) =>
  Workspace.open(writeFiles(temporaryFolder(), { 'lather.yaml': { format: 1, name: 'Team', notes }, ...files }));

test("SoapUI's descriptions become notes, and one with no place is reported", async () => {
  const said = (description: string) => tags({ description });
  const inFront = (xml: string, before: string, text: string) => xml.replace(before, said(text) + before);
  const echo = soapInterface('http://service.invalid/', said('Operation') + call('One', message('a'), said('Call')));
  const steps =
    inFront(send('Ask', 'a', said('Request')), '<config>', 'Step') +
    inFront(step('properties', 'Values', ''), '<config>', 'Lost');
  const content =
    said('Project') +
    inFront(echo, '<endpoints>', 'Interface') +
    suite('Suite', said('Suite <1>') + testCase('Case', said('Case\nin two lines') + steps));
  const imported = await readSoapUiProject({ bytes: Buffer.from(project(content)) }, defaultLimits);
  expect(notesIn(imported.collections)).toEqual([
    undefined,
    'Suite <1>',
    'Case\nin two lines',
    'Step\n\nRequest',
    expect.stringContaining('turned off in runs'),
    undefined,
    'Operation',
    'Call',
  ]);
  expect([...imported.services.values()].map(({ file }) => file.notes)).toEqual(['Interface']);
  expect(imported.skipped.map(({ what }) => what)).toEqual(['The description of Values']);

  const workspace = await workspaceWith('Ours');
  await writeImport(workspace, imported);
  await writeImport(workspace, imported);
  expect((await workspace.read('workspace', 'lather.yaml')).content.notes).toBe('Ours\n\nProject');
});

test("Postman's descriptions, as text or as objects, come back out as they went in", async () => {
  const request = {
    method: 'POST',
    url: 'http://service.invalid/',
    body: { mode: 'raw', raw: envelope('<t:op/>') },
    description: 'Set {{later}} first.',
  };
  const imported = readPostmanCollection({
    info: { name: 'Shop', description: 'All of it' },
    item: [
      { name: 'Orders', description: { content: '# Orders' }, item: [{ name: 'Ask', description: null, request }] },
    ],
  });
  const notes = ['All of it', '# Orders', 'Set {{later}} first.'];
  expect(notesIn(imported.collections)).toEqual(notes);
  expect(imported.notes).toEqual([]);
  const workspace = await workspaceWith();
  await writeImport(workspace, imported);
  const { text } = await exportPostman(workspace, [], undefined);
  expect(notesIn(readPostmanCollection(JSON.parse(text)).collections)).toEqual(notes);
});

test('an export masks a password in a note, and says so', async () => {
  const workspace = await workspaceWith('Use http://ann:hunter2@service.invalid/ for this.', {
    'collections/a.yaml': { name: 'Ask', endpoint: 'http://service.invalid/', envelope: envelope('<t:op/>') },
  });
  const { text, skipped } = await exportPostman(workspace, [], undefined);
  expect(JSON.parse(text).info.description).toBe('Use http://ann:******@service.invalid/ for this.');
  expect(skipped).toEqual([{ what: 'Team: a credential in its notes', why: 'It is masked.' }]);
});

import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Wire } from '../../../electron/transport/wire';
import { dataFolderOf } from '../../../electron/workspace/data-folder';
import { temporaryFolder } from '../../support/soap';
import { writeFiles } from '../../support/verdicts';

test('a path has one data folder however it is typed, and the one that a release made is still found', () => {
  const home = writeFiles(temporaryFolder(), {
    'preferences.json': JSON.stringify({ recent: [{ root: 'C:\\Work' }] }),
  });
  expect(dataFolderOf(home, 'c:\\new', true)).toBe(dataFolderOf(home, 'C:\\New', true));
  const released = dataFolderOf(home, 'C:\\Work', false);
  mkdirSync(released, { recursive: true });
  for (const typed of ['C:\\Work', 'c:\\work']) expect(dataFolderOf(home, typed, true)).toBe(released);
});

test.each(['Content-Length: 6000000', 'Connection: close'])(
  'a response with %s reserves little more than it needs',
  (header) => {
    const wire = new Wire(257e6, false);
    wire.add(Buffer.from(`HTTP/1.1 200 OK\r\n${header}\r\n\r\n`));
    for (let count = 0; count < 100; count++) wire.add(Buffer.alloc(60_000, count));
    expect(wire.capacity).toBeLessThan(13e6);
    const { body } = wire.split(false, 6e6);
    expect([body.length, body.at(-1)]).toEqual([6e6, 99]);
  },
);

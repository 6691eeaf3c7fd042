import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMessageXml } from '../../../electron/soap/xml/read-message';
import { lather } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { ask, writeFiles } from '../../support/verdicts';

test('reports show each note once, as masked text, and the command line does not ask about production', async () => {
  const { origin } = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const root = writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 1, name: 'Team', notes: 'Owned by QA', variables: { host: origin }, secrets: ['key'] },
    'environments/Live.yaml': { name: 'Live', production: true, colour: 'red' },
    'collections/Shop/folder.yaml': { name: 'Shop', notes: 'Outer note' },
    'collections/Shop/Orders/folder.yaml': { name: 'Orders', notes: 'Inner note with hunter2-key' },
    'collections/Shop/Orders/a.yaml': ask('a', { notes: '<script>alert(1)</script> [[ATTACHMENT|a.txt]]' }),
    'collections/Shop/Orders/b.yaml': ask('b'),
    'collections/Shop/Orders/c.yaml': ask('c', { notes: 'Off until May', step: { enabled: false } }),
  });
  const out = temporaryFolder();
  const files = [join(out, 'report.html'), join(out, 'junit.xml')];
  const env = { LATHER_SECRET_KEY: 'hunter2-key', LATHER_HOME: temporaryFolder() };
  const run = await lather(['run', root, '--env', 'Live', '--html', files[0], '--junit', files[1]], { env });
  expect(run).toMatchObject({ code: 0 });
  const [html, junit] = files.map((file) => readFileSync(file, 'utf8'));
  for (const report of [html, junit]) {
    for (const note of ['Owned by QA', 'Outer note', 'Inner note with ******', '&lt;script', 'Off until May'])
      expect(report.split(note), note).toHaveLength(2);
    expect(report).toContain('Notes on the folder Shop');
    expect(report).not.toMatch(/hunter2|<script/);
  }
  expect(junit).not.toContain('[[ATTACHMENT|');
  expect(readMessageXml(junit).root?.local).toBe('testsuites');
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { latherJson } from '../../support/cli';
import { documentWsdl, field, temporaryFolder } from '../../support/soap';

test('diff says when a WSDL is malformed', async () => {
  const folder = temporaryFolder();
  const [before, after] = [join(folder, 'old.wsdl'), join(folder, 'new.wsdl')];
  const text = documentWsdl(field('a'));
  writeFileSync(before, text);
  writeFileSync(after, text.replace('</definitions>', ''));
  expect((await latherJson(['diff', before, after, '--offline'])).problems).toMatchObject([
    { rule: 'not-well-formed' },
  ]);
});

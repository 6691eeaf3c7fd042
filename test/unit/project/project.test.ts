import { readFileSync } from 'node:fs';
import { createLinter } from 'actionlint';
import { expect, test } from 'vitest';
import { importProblem } from '../../../scripts/lint-rules.js';

test.each([
  ['electron/exchange/pipeline.ts', '../transport/send', true],
  ['electron/exchange/pipeline.ts', '../checks/judge', false],
  ['electron/soap/xml/scan.ts', '../xsd/model', false],
  ['electron/soap/xml/scan.ts', 'node:fs/promises', false],
  ['electron/mock/routes.ts', 'saxes', false],
  ['electron/new-folder/a.ts', 'zod', false],
  ['renderer/features/request/a.tsx', '../inspector/inspector', true],
  ['renderer/features/inspector/a.tsx', '../request/request-tab', false],
  ['renderer/editor/a.ts', '../features/checks/kinds', false],
  ['renderer/state/a.ts', '../../electron/base/read-file', false],
])('the linter on %s importing %s: allowed is %s', (file, specifier, isAllowed) => {
  expect(importProblem(file, specifier) === undefined).toBe(isAllowed);
});

test('the workflow passes actionlint, which would find a mistake in it', async () => {
  const workflow = readFileSync('.github/workflows/build.yml', 'utf8');
  expect((await createLinter())(workflow, 'build.yml')).toEqual([]);
  expect((await createLinter())(workflow.replace('matrix.os', 'matrix.system'), 'build.yml')).toHaveLength(1);
});

test('every bundled package is in the bill of materials, and has the text of its licence', () => {
  const notices = ['dist/licences.md', 'dist/renderer/licences.md']
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const { components } = JSON.parse(readFileSync('dist/sbom.cdx.json', 'utf8'));
  const names = components.filter(({ type }) => type === 'library').map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining([
      'saxes',
      'node-rsa',
      'dompurify',
      '@vscode/codicons',
      'react',
      '@fontsource-variable/inter',
    ]),
  );
  for (const name of names) {
    const notice = notices.split(`\n## ${name} `)[1].split(/\n## \S+ (?:\d|in )/)[0];
    expect(notice, name).toMatch(/permission|redistribution|licen[cs]ed? .*terms/is);
  }
});

import { describe, expect, test } from 'vitest';
import { latherJson } from '../support/cli';
import { withStack } from '../support/fixtures';
import { temporaryFolder } from '../support/soap';
import { hasStacks } from '../support/stacks';
import { stackSuiteSteps, writeStackSuite } from '../support/suites';

describe.skipIf(!hasStacks('mono', 'axis'))('a suite against ASMX and Axis', () => {
  const [mono, axis] = [withStack('mono'), withStack('axis')];

  test('passes on the command line', async () => {
    const folder = temporaryFolder();
    await writeStackSuite(folder, mono.origin, axis.origin);
    const { results, ...totals } = await latherJson(['run', folder]);
    expect(results.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
    expect(totals).toMatchObject({ exit: 0, passed: stackSuiteSteps });
    expect(results.find(({ name }) => name === 'Third visit').attempts).toBe(2);
  });
});

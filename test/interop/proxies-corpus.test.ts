import { expect, test } from 'vitest';
import { compileProxies } from '../corpus/proxies';
import { corpusRoots } from '../corpus/survey';
import { hasCorpus } from '../support/paths';

test.skipIf(!hasCorpus)('the proxies of a spread of real WSDLs compile under strict', async () => {
  const spread = corpusRoots()
    .filter(({ offline, operations }) => offline && operations > 0 && operations < 60)
    .filter((_root, index) => index % 10 === 0);
  expect(spread.length).toBeGreaterThan(20);
  expect([...(await compileProxies(spread.map(({ path }) => path)))]).toEqual([]);
});

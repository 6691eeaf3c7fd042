import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { startServer, xmlReply } from '../support/servers';
import { value, writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { report } from './measure';
import { stallsDuring, started } from './window';

/** 5,000 requests in 50 folders of one collection, whose table has two rows. A run of it has 10,000 steps. */
function writeSuite(home: string, host: string) {
  const requests = Array.from({ length: 5000 }, (_each, count) => [
    `collections/All/Suite ${count % 50}/Request ${count}.yaml`,
    {
      name: `Request ${count}`,
      position: count,
      endpoint: '{{host}}/orders',
      checks: [value('state', 'equals', 'OPEN')],
      envelope: envelope(`\n<t:op>\n  <t:customer>C-${count}-X</t:customer>\n  <t:row>{{row}}</t:row>\n</t:op>\n`),
    },
  ]);
  writeFiles(join(home, 'workspace'), {
    'lather.yaml': { format: 1, name: 'Bench', variables: { host } },
    'rows.csv': 'row\n1\n2\n',
    'collections/All/folder.yaml': { name: 'All', data: { file: 'rows.csv' } },
    ...Object.fromEntries(requests),
  });
}

/** From the input event to the first result on the page, measured inside the page. */
async function timeToResults(page: Page, text: string) {
  await page.evaluate((wanted) => {
    let typed = 0;
    document.addEventListener('input', () => (typed = performance.now()), { once: true, capture: true });
    globalThis.timeToResults = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (document.querySelector('.match-text mark')?.textContent !== wanted) return;
        observer.disconnect();
        resolve(performance.now() - typed);
      });
      observer.observe(document.body, { childList: true, subtree: true, characterData: true });
    });
  }, text);
  await page.getByLabel('Find in the workspace', { exact: true }).fill(text);
  return page.evaluate(() => globalThis.timeToResults as Promise<number>);
}

export async function find(home: string) {
  writeSuite(home, 'http://127.0.0.1');
  const lather = await started(home);
  const { page } = lather;
  page.setDefaultTimeout(120_000);
  await page.waitForTimeout(3000);
  const stalls = await stallsDuring(lather, async () => {
    await page.keyboard.press('Control+Shift+f');
    await page.waitForTimeout(500);
    const first = await timeToResults(page, 'C-2500-X');
    report('first results of the first find', first, 300, 'one of 5,000 requests, 0.5 s after the panel opens', 'ms');
    await page.getByText('1 match in 1 file.').waitFor();
    report('first results of a rare text', await timeToResults(page, 'C-4999-X'), 300, 'one of 5,000 requests', 'ms');
    report('first results of a common text', await timeToResults(page, 'customer'), 300, '10,000 matches', 'ms');
    await lather.field('Find in the workspace').fill('');
    await page.keyboard.type('envelope', { delay: 80 });
    await page.waitForTimeout(1000);
  });
  report('longest stall of the page during find', stalls.page, 100, '5,000 requests', 'ms');
  await lather.app.close();
}

export async function longRun(home: string) {
  const answer = envelope('<t:opResponse><t:state>OPEN</t:state></t:opResponse>');
  const server = await startServer((_request, response) => xmlReply(response, answer));
  writeSuite(home, server.origin);
  const lather = await started(home);
  await lather.page.waitForTimeout(3000);
  await lather.page.keyboard.press('Control+k');
  await lather.dialog.getByRole('combobox').fill('Run every collection');
  const stalls = await stallsDuring(lather, async () => {
    await lather.page.keyboard.press('Enter');
    // Waiting on the server keeps the test's own queries out of the page while it is measured.
    await expect.poll(() => server.received.length, { timeout: 900_000, intervals: [500] }).toBe(10_000);
    await lather.page.waitForTimeout(3000);
  });
  report('longest stall of the page during a run', stalls.page, 100, '10,000 steps of 5,000 requests', 'ms');
  await lather.app.close();
  server.stop();
}

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { build } from 'vite';
import { Workbench } from '../e2e/workbench';
import { electronFlags, launchDesktop } from '../support/desktop';
import { corpus, root } from '../support/paths';
import { startServer, xmlReply } from '../support/servers';
import { listResponse, listWsdl } from './big-list';
import { largeWsdls } from './command-line';
import { median, report } from './measure';

export async function started(home: string) {
  const lather = new Workbench(home);
  await lather.launch();
  return lather;
}

/** The longest gap between the ticks of a 4 ms timer, in the page and in the main process, while `work` runs. */
export async function stallsDuring({ page, app }: Workbench, work: () => Promise<void>) {
  const watch = () => {
    let last = performance.now();
    globalThis.longestStall = 0;
    globalThis.stallTimer = setInterval(() => {
      globalThis.longestStall = Math.max(globalThis.longestStall, performance.now() - last - 4);
      last = performance.now();
    }, 4);
  };
  const read = () => (clearInterval(globalThis.stallTimer), globalThis.longestStall as number);
  await Promise.all([page.evaluate(watch), app.evaluate(watch)]);
  await work();
  return { page: await page.evaluate(read), main: await app.evaluate(read) };
}

export async function typing(home: string) {
  for (let count = 0; count < 5000; count++) {
    const folder = join(home, 'workspace/collections', `Suite ${count % 50}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, `Account request ${count}.yaml`),
      `name: Account request ${count}\nposition: ${count}\nenvelope: <a/>\n`,
    );
  }
  const lather = await started(home);
  const { page } = lather;
  await lather.addService(join(corpus, largeWsdls['e-conomic']));
  await page.waitForTimeout(3000);
  const ways = {
    filter: async () => {
      await lather.panel('Services');
      await page.getByRole('navigation').getByPlaceholder('Filter').click();
    },
    palette: () => page.keyboard.press('Control+k'),
  };
  for (const [name, focus] of Object.entries(ways)) {
    await focus();
    await page.waitForTimeout(500);
    const stalls = await stallsDuring(lather, async () => {
      for (const text of ['account get', 'request 49']) {
        await page.keyboard.type(text, { delay: 80 });
        for (const _ of text) await page.keyboard.press('Backspace', { delay: 60 });
      }
    });
    report(`longest task typing in the ${name}`, stalls.page, 50, '3,022 operations and 5,000 requests', 'ms');
  }
  await lather.app.close();
}

async function withListService(home: string, megabytes: number, work: (lather: Workbench) => Promise<void>) {
  const body = Buffer.from(listResponse(megabytes));
  const server = await startServer((_request, response) => xmlReply(response, body));
  writeFileSync(join(home, 'list.wsdl'), listWsdl(server.origin));
  const lather = await started(home);
  await lather.addService(join(home, 'list.wsdl'));
  await work(lather);
  await lather.app.close();
  server.stop();
}

export function hugeResponse(home: string) {
  return withListService(home, 50, async (lather) => {
    const { page } = lather;
    page.setDefaultTimeout(120_000);
    await page.waitForTimeout(1500);
    const stalls = await stallsDuring(lather, async () => {
      await page.keyboard.press('Control+Enter');
      await page.getByText('Customer 3,').click();
      await page.keyboard.press('End');
      await page.waitForTimeout(1000);
      await lather.field('Search the values').fill('Customer 250000');
      await page.getByText('item[250000].name').click();
      await lather.pane('XML', lather.response);
      await page.getByText('c250000@example.test').waitFor();
      await lather.click('Next page');
      await lather.pane('Wire', lather.response);
      await page.getByText('Content-Type').waitFor();
      await page.waitForTimeout(1000);
    });
    report(
      'longest stall of the page with a 50 MB response',
      stalls.page,
      200,
      'receive, scroll, search, XML and wire',
      'ms',
    );
    report('longest stall of the main process meanwhile', stalls.main, 200, 'the same run', 'ms');
  });
}

export function manySends(home: string) {
  return withListService(home, 0.002, async ({ page, app }) => {
    const sendAll = (count: number) =>
      page.evaluate(async (times) => {
        const response = document.querySelector('[aria-label="Response"]');
        for (let sent = 0; sent < times; sent++) {
          document.querySelector<HTMLElement>('[aria-label="Send"]').click();
          do await new Promise((resolve) => setTimeout(resolve, 2));
          while (response.getAttribute('aria-busy') === 'true');
        }
      }, count);
    const memory = async () => {
      await (await page.context().newCDPSession(page)).send('HeapProfiler.collectGarbage');
      await page.waitForTimeout(3000);
      return app.evaluate((electron) =>
        electron.app.getAppMetrics().reduce((sum, { memory: { workingSetSize } }) => sum + workingSetSize / 1024, 0),
      );
    };
    await sendAll(1000);
    const first = await memory();
    await sendAll(1000);
    const second = await memory();
    report(
      'memory after 2,000 sends against 1,000',
      second / first,
      1.1,
      `${Math.round(second)} MB against ${Math.round(first)} MB, all processes`,
    );
  });
}

/** An Electron app that shows Monaco, with the features that Lather registers, and nothing else. */
async function buildBareMonaco() {
  const folder = join(root, '.cache/bare-monaco');
  mkdirSync(folder, { recursive: true });
  const features = [
    'clipboard',
    'codicon',
    'comment',
    'find',
    'folding',
    'hover',
    'linesOperations',
    'multicursor',
    'snippet',
    'wordOperations',
  ];
  const imports = [...features.map((name) => `features/${name}`), 'languages/definitions/xml']
    .map((path) => `import 'monaco-editor/${path}/register';`)
    .concat("import 'monaco-editor/editor/contrib/suggest/browser/suggestController';")
    .join('');
  writeFileSync(
    join(folder, 'index.html'),
    `<body style="height:100vh"><script type="module">import { editor } from 'monaco-editor/editor';${imports}editor.create(document.body, { value: '<Envelope/>', language: 'xml' });</script>`,
  );
  writeFileSync(
    join(folder, 'main.cjs'),
    "const { app, BrowserWindow } = require('electron'); app.whenReady().then(() => new BrowserWindow({ width: 1440, height: 860 }).loadFile(__dirname + '/dist/index.html'));",
  );
  await build({ root: folder, base: './', configFile: false, logLevel: 'error', build: { target: 'chrome114' } });
  return join(folder, 'main.cjs');
}

export async function startUp(home: string) {
  const bare = await buildBareMonaco();
  await withListService(home, 0.001, async () => undefined);
  const time = async (launch: () => ReturnType<typeof launchDesktop>) => {
    const begun = performance.now();
    const { app, page } = await launch();
    await page.waitForFunction(() => document.querySelector('.view-line')?.textContent.includes('Envelope'));
    const milliseconds = performance.now() - begun;
    await app.close();
    return milliseconds;
  };
  const [ours, theirs] = [[], []];
  for (let run = 0; run < 7; run++) {
    ours.push(await time(() => launchDesktop(home)));
    theirs.push(
      await time(async () => {
        const app = await _electron.launch({ args: [...electronFlags, bare, `--user-data-dir=${join(home, 'bare')}`] });
        return { app, page: await app.firstWindow() };
      }),
    );
  }
  report(
    'start-up against a window with only Monaco',
    median(ours) / median(theirs),
    1.5,
    `${Math.round(median(ours))} ms against ${Math.round(median(theirs))} ms, to a request in the editor`,
  );
}

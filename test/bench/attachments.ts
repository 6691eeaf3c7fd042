import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workbench } from '../e2e/workbench';
import { hasStacks, startStack } from '../support/stacks';
import { report } from './measure';

const megabytes = 100;

/** How far the memory of all the app's processes rises above idle during one send, sampled every 20 ms. */
async function riseDuringSend(lather: Workbench) {
  const memory = () =>
    lather.app.evaluate(({ app }) => app.getAppMetrics().reduce((sum, each) => sum + each.memory.workingSetSize, 0));
  await lather.page.waitForTimeout(2000);
  const idle = await memory();
  let peak = idle;
  const timer = setInterval(() => void memory().then((now) => (peak = Math.max(peak, now))), 20);
  try {
    await lather.click('Send');
    await lather.response.getByRole('status').getByText('200 OK').waitFor({ timeout: 60_000 });
    await lather.page.waitForTimeout(2000);
  } finally {
    clearInterval(timer);
  }
  return (peak - idle) / 1024;
}

export async function attachments(home: string) {
  if (!hasStacks('jaxws')) return console.log('not run attachments: it needs JAX-WS');
  const stack = await startStack('jaxws');
  const file = join(home, 'large.bin');
  writeFileSync(file, randomBytes(megabytes * 2 ** 20));
  const lather = new Workbench(home);
  const measure = async (direction: string) => {
    const rise = await riseDuringSend(lather);
    report(
      `memory for an attachment ${direction}, against its size`,
      rise / megabytes,
      2,
      `${Math.round(rise)} MB above idle for ${megabytes} MB`,
    );
  };
  try {
    await lather.launch();
    await lather.addService(`${stack.origin}/mtom?wsdl`);
    await lather.send();
    await lather.open('upload');
    await lather.editor().waitFor();
    await lather.pane('Form');
    await lather.pickNext(file);
    await lather.click('Attach a file to data');
    await lather.page.waitForTimeout(500);
    await measure('sent');
    // A new process, so that idle holds nothing of the upload.
    await lather.restart();
    await lather.open('add');
    await lather.send();
    await lather.open('download');
    await lather.fill({ size: String(megabytes * 2 ** 20) });
    await measure('received');
  } finally {
    await lather.app?.close();
    await stack.stop();
  }
}

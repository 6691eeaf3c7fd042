import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, type ElectronApplication, type Locator, type Page } from '@playwright/test';
import { launchDesktop } from '../support/desktop';

/** The workbench as a tester sees it, on the desktop or in a browser. */
export class Workbench {
  app: ElectronApplication;
  page: Page;
  readonly errors: string[] = [];

  constructor(readonly home: string) {}

  async launch(...args: string[]) {
    const { app, page } = await launchDesktop(this.home, args);
    this.app = app;
    await this.use(page);
  }

  async use(page: Page) {
    this.page = page;
    page.setDefaultTimeout(15_000);
    // Monaco rejects what it has cancelled, such as a hover in an editor that has closed.
    page.on('pageerror', (error) => error.message !== 'Canceled' && this.errors.push(error.stack));
    await this.button('Add service').waitFor();
  }

  async restart() {
    await this.app.close();
    await this.launch();
  }

  async kill() {
    const child = this.app.process();
    const closed = this.app.waitForEvent('close');
    child.kill('SIGKILL');
    await closed;
  }

  pathOf = (id: string) => join(this.home, 'workspace', id);
  file = (id: string) => readFileSync(this.pathOf(id), 'utf8');

  get dialog() {
    return this.page.getByRole('dialog').last();
  }

  get request() {
    return this.page.getByRole('region', { name: 'Request', exact: true });
  }

  get response() {
    return this.page.getByRole('region', { name: 'Response', exact: true });
  }

  button = (name: string | RegExp, within: Page | Locator = this.page) =>
    within.getByRole('button', { name, exact: true }).last();
  field = (label: string) => this.page.getByLabel(label, { exact: true }).last();
  item = (name: string) => this.page.getByRole('navigation').getByRole('treeitem', { name, exact: true });
  tab = (name: string | RegExp) =>
    this.page.getByRole('tablist', { name: 'Open tabs' }).getByRole('tab', { name, exact: true });
  value = (name: string | RegExp) => this.response.getByRole('treeitem', { name, exact: true });
  editor = (label = 'Request XML') => this.page.locator(`[data-editor="${label}"]`);
  click = (name: string | RegExp) => this.button(name).click();
  choose = (name: string | RegExp) => this.page.getByRole('menuitem', { name }).first().click();
  pane = async (name: string, within: Page | Locator = this.request) => {
    const tab = within.getByRole('tab', { name: new RegExp(`^${name}( \\d+)?$`) });
    const more = this.button('More panes', within);
    const mayBeHidden = ['Captures', 'Notes', 'Files', 'Mappings', 'Options'].includes(name);
    if (mayBeHidden) await tab.or(more).first().waitFor();
    if (!mayBeHidden || (await tab.count()) > 0) return tab.click();
    await more.click();
    return this.choose(name);
  };
  sees = (text: string | RegExp) => expect(this.page.getByText(text).first()).toBeVisible();

  /** Shows a panel of the sidebar. */
  async panel(name: string) {
    const button = this.button(name, this.page.getByRole('toolbar', { name: 'Panels' }));
    if ((await button.getAttribute('aria-pressed')) !== 'true') await button.click();
  }

  /** Looks for it where the sidebar is now, and then in its other trees. */
  async find(row: Locator) {
    const appears = () =>
      row
        .first()
        .waitFor({ timeout: 700 })
        .then(
          () => true,
          () => false,
        );
    if (await appears()) return row;
    for (const name of ['Requests', 'Services', 'Mocks', 'Requests', 'Services']) {
      await this.panel(name);
      if (await appears()) break;
    }
    return row;
  }

  async menu(on: Locator, entry: string | RegExp) {
    if (String(on).includes("'navigation'")) await this.find(on);
    await on.click({ button: 'right' });
    await this.choose(entry);
  }

  /** Answers a dialog that asks for one text. */
  async answer(text: string) {
    await this.dialog.getByRole('textbox').first().fill(text);
    await this.page.keyboard.press('Enter');
    await expect(this.page.getByRole('dialog')).toHaveCount(0);
  }

  async palette(text: string) {
    await this.page.keyboard.press('ControlOrMeta+k');
    await this.dialog.getByRole('combobox').fill(text);
    await expect(this.dialog.getByRole('option', { selected: true })).toContainText(text, { ignoreCase: true });
    await this.page.keyboard.press('Enter');
  }

  /** Makes the next native dialog give this path. */
  pickNext(path: string) {
    return this.app.evaluate(({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: chosen });
    }, path);
  }

  clipboard = () => this.app.evaluate(({ clipboard }) => clipboard.readText());

  async addService(address: string, name?: string) {
    await this.click('Add service');
    await this.field('WSDL address or path').fill(address);
    await this.click('Next');
    await this.field('Filter the operations').waitFor();
    await this.click('Next');
    if (name) await this.field('Name').fill(name);
    await this.click('Finish');
    await this.editor().waitFor();
  }

  async openSamples() {
    await this.click(/Try the samples/);
    await this.editor().waitFor();
  }

  async open(name: string) {
    await (await this.find(this.item(name))).first().click();
    await expect(
      this.page.getByRole('tablist', { name: 'Open tabs' }).getByRole('tab', { selected: true }),
    ).toContainText(name);
  }

  /** Sets fields through the form. */
  async fill(values: Record<string, string>) {
    await this.pane('Form');
    for (const [name, value] of Object.entries(values))
      await this.request.getByRole('textbox', { name, exact: true }).fill(value);
  }

  /** The editor's text as it is drawn, on one line. */
  shows = (text: string, label?: string) =>
    expect
      .poll(async () => (await this.editor(label).locator('.view-lines').last().innerText()).replace(/\s/g, ''))
      .toContain(text.replace(/\s/g, ''));

  async typeAtEnd(text: string) {
    await this.editor().click();
    await this.page.keyboard.press('ControlOrMeta+End');
    await this.page.keyboard.insertText(text);
  }

  async send(status = '200 OK') {
    await this.button('Send').waitFor();
    await this.page.keyboard.press('ControlOrMeta+Enter');
    await expect(this.response).toHaveAttribute('aria-busy', 'false');
    await expect(this.response.getByRole('status').first()).toContainText(status);
  }

  /** No serious or critical finding, in either theme. */
  async isAccessible() {
    for (const colorScheme of ['dark', 'light'] as const) {
      await this.page.emulateMedia({ colorScheme });
      await expect(this.page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      const { violations } = await new AxeBuilder({ page: this.page }).setLegacyMode().analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.flatMap(({ id, nodes }) =>
          nodes.map(({ html, failureSummary }) => `${colorScheme} ${id} ${html.slice(0, 200)} ${failureSummary}`),
        ),
      ).toEqual([]);
    }
  }
}

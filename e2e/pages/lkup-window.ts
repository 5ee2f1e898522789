import { expect, type Locator, type Page } from '@playwright/test';
import { ADMIN } from '../servers/slapd-config.ts';
import type { RunningApp } from './hosts.ts';

/** What may follow an entry's name in a tree. */
const MARKS = '( (edited|renamed|moved|deleted|added|removed|changed|[\\d,]+|Loading|Stop))*';

const startingWith = (text: string, rest: string) =>
  new RegExp(`^${text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}${rest}$`);

/** The window, as a user finds things in it: by role and name. */
export class LkupWindow {
  readonly app: RunningApp;
  readonly page: Page;

  constructor(app: RunningApp) {
    this.app = app;
    this.page = app.page;
  }

  get dialog() {
    return this.page.getByRole('dialog').last();
  }
  get view() {
    return this.page.getByRole('main').getByRole('tabpanel');
  }
  get title() {
    return this.view.getByRole('heading', { level: 1 });
  }
  get searchBox() {
    return this.page.getByRole('combobox', { name: 'Search', exact: true });
  }
  get tree() {
    return this.page.getByRole('tree', { name: 'Directory' });
  }
  get results() {
    return this.page.getByRole('grid', { name: 'Results' });
  }
  get changes() {
    return this.page.getByRole('complementary', { name: 'Changes' });
  }

  button(name: string | RegExp, within: Locator | Page = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  field(label: string) {
    return this.dialog.getByLabel(label, { exact: true });
  }

  item(name: string, tree = this.tree) {
    return tree.getByRole('treeitem', { name: startingWith(name, MARKS) });
  }

  serverButton(name: string) {
    return this.button(startingWith(`Server: ${name}`, '( .*)?'));
  }

  attribute(name: string) {
    return this.view.getByRole('rowgroup', { name, exact: true });
  }

  row(attribute: string, text: string) {
    return this.attribute(attribute).getByRole('row').filter({ hasText: text });
  }

  /** What a dialog submits depends on the lists that it loads. */
  private async steadyButton(label: string | RegExp) {
    await expect(this.button(label, this.dialog)).toBeEnabled();
    await expect(this.dialog.locator('[aria-busy=true], .placeholder > .spin')).toHaveCount(0);
    return this.button(label, this.dialog);
  }

  async submit(label: string | RegExp) {
    const steady = await this.steadyButton(label);
    // This very button, as another dialog may take the place of its own.
    const button = await steady.elementHandle();
    await steady.click();
    await expect.poll(() => button?.evaluate(({ isConnected }) => isConnected)).toBe(false);
  }

  async choose(label: string, option: string | RegExp, within: Locator | Page = this.page) {
    await within.getByRole('button', { name: new RegExp(`${label}$`) }).click();
    await this.page.locator('.popover').getByRole('option', { name: option, exact: true }).click();
    await expect(this.page.locator('.popover [role=listbox]')).toBeHidden();
  }

  /** Looks in the submenus too. */
  async menu(trigger: Locator, item: string, button: 'left' | 'right' = 'left', exact = false) {
    await trigger.click({ button });
    const wanted = this.page.getByRole('menuitem', { name: item, exact });
    await this.page.getByRole('menuitem').first().waitFor();
    for (const submenu of await this.page.locator('[role=menuitem][aria-haspopup]').all()) {
      if (await wanted.count()) break;
      await submenu.click();
      await this.page
        .getByRole('menu', { name: await submenu.innerText(), exact: true })
        .getByRole('menuitem')
        .first()
        .waitFor();
    }
    await wanted.click();
  }

  /** Runs a command from the palette. */
  async command(label: string) {
    await this.page.keyboard.press('ControlOrMeta+k');
    const palette = this.page.getByRole('dialog', { name: 'Commands' });
    await expect(palette.getByRole('textbox')).toBeFocused();
    await this.page.keyboard.insertText(label);
    await expect(palette.locator('[data-focused] .palette-label')).toContainText(label);
    await this.page.keyboard.press('Enter');
    await expect(palette).toBeHidden();
  }

  async sidePane(name: string) {
    await this.page.getByRole('navigation').getByRole('tab', { name }).click();
  }

  async connect(name = 'Staging', password = ADMIN.password) {
    await this.button('Connect', this.page.getByRole('listitem', { name, exact: true })).click();
    await this.field('Password').fill(password);
    await this.submit('Sign in');
    await expect(this.serverButton(name)).toBeVisible();
  }

  async search(text: string) {
    await this.searchBox.fill(text);
    await this.searchBox.press('Enter');
  }

  /** For a test that points at rows, which move until the last has been sorted in. */
  async searchToEnd(filter: string) {
    await this.search(filter);
    await expect(this.title).toHaveText(filter);
    await expect(this.view).toContainText(', complete');
  }

  async open(dn: string) {
    await this.search(dn);
    await expect(
      this.page.getByRole('main').getByRole('tab', { selected: true }).getByTitle(dn, { exact: true }),
    ).toBeVisible();
    await this.entryAtRest();
  }

  /** Rows can move until an account's state and its groups have arrived. */
  async entryAtRest() {
    await expect(this.button('Add attribute')).toBeVisible();
    await expect(this.view.locator('[aria-busy=true]')).toHaveCount(0);
  }

  async expand(name: string, tree = this.tree) {
    await this.item(name, tree).locator('.twisty').click();
  }

  async expandToEnd(name: string, tree = this.tree) {
    await this.expand(name, tree);
    await expect(this.item(name, tree)).toHaveAttribute('aria-busy', 'false');
  }

  /** Waits until the entry shows what `action` stages, so that the next click does not land on a moving row. */
  async staging(action: () => Promise<unknown>) {
    const parts = [this.changes, this.view.getByRole('table', { name: 'Attributes', exact: true })];
    const before = await Promise.all(parts.map((part) => part.textContent()));
    await action();
    for (const [index, part] of parts.entries()) await expect.poll(() => part.textContent()).not.toBe(before[index]);
  }

  clickToStage(name: string | RegExp, within: Locator) {
    return this.staging(() => this.button(name, within).click());
  }

  stageValue(attribute: string, from: string, to: string) {
    return this.staging(() => this.editValue(attribute, from, to));
  }

  async editValue(attribute: string, from: string, to: string) {
    await this.button('Edit', this.row(attribute, from)).click();
    await this.typeValue(attribute, to);
  }

  async typeValue(attribute: string, text: string) {
    const editor = this.view.getByLabel(`Value of ${attribute}`, { exact: true });
    await editor.fill(text);
    await editor.press('Enter');
  }

  async addAttribute(name: string, value: string) {
    await this.button('Add attribute').click();
    await this.field('Attribute').fill(name);
    await this.field('Value 1').fill(value);
    await this.staging(() => this.submit('Stage'));
  }

  async giveFile(trigger: Locator, name: string, content: Uint8Array) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), trigger.click()]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
  }

  async review(count: number) {
    await this.button(new RegExp(`^Apply ${count.toLocaleString('en')} changes? to`), this.changes).click();
    await expect(this.dialog.getByRole('list', { name: 'Changes to review' })).toBeVisible();
  }

  async confirmApply() {
    await (await this.steadyButton(/^Apply [\d,]+ changes?$/)).click();
  }

  async startApply(count: number) {
    await this.review(count);
    await this.confirmApply();
  }

  async apply(count = 1) {
    await this.startApply(count);
    await expect(this.page.locator('[role=dialog]')).toHaveCount(0);
    await this.expectNothingStaged();
  }

  async expectNothingStaged() {
    await expect(this.changes.getByText('Edits wait here').filter({ visible: true })).toBeVisible();
  }
}

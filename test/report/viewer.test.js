'use strict';

const { renderReport } = require('../../dist/report/render');
const { printable } = require('../../dist/report/wording');
const { clickNode, describeInBrowser, drawn } = require('./browser');
const { hostile, HOSTILE, large, reportOf, shop } = require('./sample');

const excerpts = {
  lines: { 'src/orders/Orders.js:3': 'this.repository = new Repository();' },
  diffs: {
    'src/orders/Orders.js#Orders': '@@ line 2\n-constructor() {\n+constructor(repository = new Repository()) {',
  },
};
const shopPage = renderReport(shop(), 'html', { excerpts });
const firstColumn = (page) => page.locator('tbody tr:visible td:first-child').allTextContents();

describeInBrowser('the HTML report', (open) => {
  test('opens offline with figures, the ranking and every class of a small project', async () => {
    const page = await open(shopPage);
    expect(await page.locator('.figures dd').allTextContents()).toEqual(['3 → 0', '7 → 3', '4 → 2', '4', '1', '2']);
    expect(await page.locator('.ranking .name').allTextContents()).toEqual(['Orders', 'Repository', 'App', 'Logger']);
    const { nodes, links } = await drawn(page);
    expect(nodes.filter(({ type }) => type === 'class')).toHaveLength(8);
    expect(links).toHaveLength(9);
  });

  test('choosing a class shows its neighbours, sites, reasons and diff; Back returns', async () => {
    const page = await open(shopPage);
    await clickNode(page, 'Orders');
    const details = await page.getByRole('complementary').innerText();
    for (const text of [
      'new Repository();',
      'why-blocked',
      'Move it by hand.',
      '+constructor(repository',
      'via Repository',
    ]) {
      expect(details).toContain(text);
    }
    expect((await drawn(page)).titles).toEqual(['App', 'Clock', 'Logger', 'Mailer', 'Orders', 'Repository']);
    await page.getByRole('group', { name: 'Depth' }).getByText('2').click();
    expect((await drawn(page)).titles).toContain('Pool');
    await page.goBack();
    await page.goBack();
    await page.getByRole('complementary').waitFor({ state: 'hidden' });
    expect((await drawn(page)).titles).toContain('orders/');
  });

  test('switches between before and after, and filters by kind of edge', async () => {
    const page = await open(shopPage);
    await page.getByRole('button', { name: 'After migrate' }).click();
    expect((await drawn(page)).links).toEqual(
      expect.arrayContaining(['Orders factory Mailer', 'Orders constructed Logger']),
    );
    await page.getByRole('button', { name: 'Now', exact: true }).click();
    await page.getByLabel('constructed').uncheck();
    expect((await drawn(page)).links.sort()).toEqual([
      'Clock constructor-injected Logger',
      'Logger located Clock',
      'Mailer inherited Transport',
      'Orders located Clock',
    ]);
  });

  test('folders collapse and open again', async () => {
    const page = await open(shopPage);
    await clickNode(page, 'mail/');
    expect((await drawn(page)).titles).not.toContain('Mailer');
    expect((await drawn(page)).links).toContain('Orders constructed mail/');
    await clickNode(page, 'mail/');
    expect((await drawn(page)).titles).toContain('Mailer');
  });

  test('cycles are marked, and can be shown alone', async () => {
    const page = await open(shopPage);
    const glowing = async () => (await drawn(page)).nodes.filter(({ glows }) => glows).map(({ title }) => title);
    expect((await glowing()).sort()).toEqual(['Clock', 'Logger']);
    await page.getByLabel('mark cycles').uncheck();
    expect(await glowing()).toEqual([]);
    await page.getByRole('tab', { name: 'Cycles' }).click();
    await page.getByRole('button', { name: 'Cycle 1' }).click();
    expect((await drawn(page)).titles).toEqual(['Clock', 'Logger']);
  });

  test('tables sort and filter', async () => {
    const page = await open(shopPage);
    await page.getByRole('tab', { name: 'Findings' }).click();
    const owners = () => page.locator('tbody tr:visible td:nth-child(2)').allTextContents();
    const byClass = page.getByRole('columnheader', { name: 'Class' }).getByRole('button');
    await byClass.click();
    expect(await owners()).toEqual(['Logger', 'Orders']);
    await byClass.click();
    expect(await owners()).toEqual(['Orders', 'Logger']);
    await page.getByRole('tab', { name: 'Classes' }).click();
    await page.getByRole('button', { name: 'Hidden', exact: true }).click();
    expect((await firstColumn(page)).slice(0, 2)).toEqual(['App', 'Orders']);
    await page.getByLabel('Filter classes').fill('mail/');
    expect(await firstColumn(page)).toEqual(['Mailer', 'Transport']);
  });

  test('works by keyboard alone', async () => {
    const page = await open(shopPage);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const chosen = () => page.locator('.details h2').textContent();
    await press('/', 'r', 'e', 'p', 'o', 'Enter');
    expect(await chosen()).toBe('Repository');
    await press('ArrowDown', 'ArrowLeft');
    expect(await page.locator('.caption').textContent()).toContain('Orders.js#Orders');
    await press('Enter', 'b');
    expect(await chosen()).toBe('Orders');
    expect((await drawn(page)).links).toContain('Orders factory Mailer');
    await press('Escape');
    expect(await page.locator('.trail').innerText()).toBe('Overviewsrcorders');
    await page.locator('.ranking li button').first().focus();
    await press('ArrowDown', 'ArrowDown', 'Enter');
    expect(await chosen()).toBe('App');
    await page.getByRole('tab', { name: 'Graph' }).focus();
    await press('ArrowRight');
    expect(await firstColumn(page)).toEqual(['service-locator', 'service-locator']);
  });

  test('follows the system theme on the page and the canvas, and can be switched', async () => {
    const page = await open(shopPage, { colorScheme: 'dark' });
    const brightness = () =>
      page.evaluate(() => {
        const label = document.querySelector('.canvas')._cyreg.cy.nodes('[type = "class"]').style('color');
        return [window.getComputedStyle(document.body).backgroundColor, label].map((rgb) => /\d+/.exec(rgb)[0] > 128);
      });
    expect(await brightness()).toEqual([false, true]);
    await page.getByRole('button', { name: 'Light' }).click();
    expect(await brightness()).toEqual([true, false]);
  });

  test('stays readable at every level of 2,500 classes', async () => {
    const page = await open(renderReport(large(), 'html'));
    const expectReadable = async () => {
      const { nodes, links, zoom } = await drawn(page);
      expect(nodes.length).toBeLessThanOrEqual(35);
      expect(links.length).toBeLessThanOrEqual(50);
      expect(zoom).toBeGreaterThanOrEqual(0.8);
      return nodes;
    };
    await expectReadable();
    await clickNode(page, 'area3/');
    await page.mouse.move(0, 0);
    await expectReadable();
    await page.getByRole('combobox').fill('Disposable');
    await page.keyboard.press('Enter');
    expect((await expectReadable()).map(({ title }) => title)).toContain('2,486 more dependants');
    await clickNode(page, '2,486 more dependants');
    expect((await drawn(page)).titles).toContain('2,472 more dependants');
  });

  test('awkward names and code stay text', async () => {
    const report = hostile();
    const [{ file, line, ownerId }] = report.sites;
    const code = { lines: { [`${file}:${line}`]: HOSTILE }, diffs: { [ownerId]: `+${HOSTILE}` } };
    const page = await open(renderReport(report, 'html', { excerpts: code }));
    await page.locator('.ranking li button').click();
    for (const tab of await page.getByRole('tab').all()) await tab.click();
    expect(await page.locator('pre.line').textContent()).toBe(printable(HOSTILE));
    expect(await page.title()).toContain('</script><img');
    expect(await page.evaluate(() => [window.hit, document.querySelectorAll('img').length])).toEqual([undefined, 0]);
  });

  test('says so when there is nothing to draw', async () => {
    const page = await open(renderReport(reportOf([]), 'html'));
    await page.locator('.canvas').press('ArrowRight');
    await page.locator('.canvas').blur();
    expect(await page.locator('.caption').textContent()).toBe('No class depends on another.');
  });
});

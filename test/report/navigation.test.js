'use strict';

const { analyse, render } = require('../../dist');
const { renderReport } = require('../../dist/report/render');
const { makeProject } = require('../support');
const { clickNode, describeInBrowser, drawn } = require('./browser');
const { large, reportOf, shop } = require('./sample');

const shopPage = renderReport(shop(), 'html');
const tab = (page, name) => page.getByRole('tab', { name });
const selectedTab = (page) => page.getByRole('tab', { selected: true }).innerText();
const rows = (page) => page.locator('tbody tr:visible').allInnerTexts();
const follow = (page, hash) => page.evaluate((address) => (window.location.hash = address), hash);

function ringOf(size) {
  const at = (index) => `src/CustomerInvoiceService${index % size}`;
  const id = (index) => `${at(index)}.js#CustomerInvoiceService${index}`;
  const links = Array.from({ length: size }, (_, index) => `${at(index)} stuck ${at(index + 1)}`);
  return renderReport(reportOf(links, { cuts: [{ from: id(7), to: id(8) }] }), 'html');
}

describeInBrowser('moving about in the HTML report', (open) => {
  test('Back undoes an opened folder, a tab and a class chosen from a table', async () => {
    const page = await open(shopPage);
    await clickNode(page, 'mail/');
    await tab(page, 'Findings').click();
    await page.getByRole('table').getByRole('button', { name: 'Orders' }).click();
    await page.goBack();
    await page.getByRole('complementary').waitFor({ state: 'hidden' });
    expect(await selectedTab(page)).toContain('Findings');
    await page.goBack();
    expect((await drawn(page)).titles).not.toContain('Mailer');
    await page.goBack();
    expect((await drawn(page)).titles).toContain('Mailer');
  });

  test('a reload keeps the tab, the stage and the theme', async () => {
    const page = await open(shopPage);
    await tab(page, 'Classes').click();
    await page.getByRole('button', { name: 'After migrate' }).click();
    await page.getByRole('button', { name: 'Dark' }).click();
    await page.reload();
    expect(await selectedTab(page)).toContain('Classes');
    expect(await page.getByRole('button', { pressed: true }).allInnerTexts()).toEqual(['After migrate']);
    expect(await page.evaluate(() => document.documentElement.style.colorScheme)).toBe('dark');
    await tab(page, 'Graph').click();
    expect((await drawn(page)).links).toContain('Orders factory Mailer');
  });

  test('a link finds a class by its name alone, and says when it is gone', async () => {
    const page = await open(shopPage);
    await follow(page, 'class=Mailer');
    expect(await page.locator('.details h2').innerText()).toBe('Mailer');
    await follow(page, 'class=old/Orders.js#Orders');
    await page.getByRole('alert').getByRole('button', { name: 'src/orders/Orders.js#Orders' }).click();
    expect(await page.locator('.details h2').innerText()).toBe('Orders');
    await follow(page, 'class=Gone');
    expect(await page.getByRole('alert').innerText()).toBe('This report has no class Gone.');
  });

  test('After migrate shows the I/O that is left, and marks what is known only for now', async () => {
    const page = await open(shopPage);
    await tab(page, 'Classes').click();
    expect((await rows(page))[0]).toContain('database');
    await page.keyboard.press('b');
    expect(await page.locator('.badge[data-kind=resource]:visible').count()).toBe(0);
    expect(await page.getByRole('columnheader', { name: 'Score' }).innerText()).toContain('(now)');
  });

  test('switching the stage keeps the zoom, an expanded list and the focus', async () => {
    const page = await open(renderReport(large(), 'html'));
    await follow(page, 'class=Disposable');
    await page.getByRole('button', { name: 'Zoom in' }).click();
    const { zoom } = await drawn(page);
    await page.getByRole('complementary').getByRole('button', { name: 'Show 8 more' }).click();
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    const before = await focused();
    await page.keyboard.press('b');
    expect((await drawn(page)).zoom).toBe(zoom);
    expect(await page.locator('.details .row').count()).toBe(16);
    expect([before, await focused()]).toEqual([expect.stringMatching(/^Service\d+$/), before]);
  });

  test('findings are filtered by place, remedy and the words of a rule', async () => {
    const page = await open(shopPage);
    await tab(page, 'Findings').click();
    const count = async (text) => {
      await page.getByLabel('Filter findings').fill(text);
      return (await rows(page)).length;
    };
    expect([await count('Orders.js:6'), await count('pass it in'), await count('service locator')]).toEqual([1, 2, 2]);
    expect(await count('nonsense')).toBe(0);
    expect(await page.locator('.table .empty').innerText()).toBe('No findings match “nonsense”.');
  });

  test('a cycle of 30 can be read, and its edge to cut is marked and named', async () => {
    const page = await open(ringOf(30), { viewport: { width: 1440, height: 900 } });
    await follow(page, 'cycle=1');
    await page.getByText('The cheapest edge to cut is CustomerInvoiceService7 → CustomerInvoiceService8.').waitFor();
    const { nodes, zoom, cuts } = await drawn(page);
    expect(cuts).toEqual(['CustomerInvoiceService7 constructed CustomerInvoiceService8']);
    expect(zoom).toBeGreaterThanOrEqual(0.8);
    expect(nodes.filter(({ x, y }) => x > 280 && x < 1440 && y > 140 && y < 840)).toHaveLength(30);
  });

  test('search says how many matches it leaves out', async () => {
    const page = await open(ringOf(30));
    await page.getByRole('combobox').fill('Invoice');
    expect(await page.locator('#results li').last().innerText()).toContain('18 more match');
  });

  test('at 1280×720 with a class open, no table scrolls sideways', async () => {
    const page = await open(renderReport(large(), 'html'), { viewport: { width: 1280, height: 720 } });
    await follow(page, 'class=Service1');
    for (const name of ['Findings', 'Sites', 'Classes', 'Folders', 'Cycles']) {
      await tab(page, name).click();
      const overflow = await page.locator('.table .scroll:visible').evaluate((it) => it.scrollWidth - it.clientWidth);
      expect([name, overflow]).toEqual([name, 0]);
    }
  });

  test('each of two adjacent classes shows its own edits, and a dependency once', async () => {
    const project = makeProject({
      'main.js': `class Mailer { send() { require('fs').writeSync(1, 'x'); } }
class First {
  constructor() { this.mailer = new Mailer('first'); }
}
class Second {
  constructor(given = new Mailer()) { this.given = given; this.sender = new Mailer('second'); }
}
new First().mailer.send(new Second());
`,
    });
    const page = await open(render(analyse({ cwd: project.root, cache: false, workers: 0 }), 'html'));
    for (const [name, own, other] of [
      ['First', "'first'", "'second'"],
      ['Second', "'second'", "'first'"],
    ]) {
      await follow(page, `class=${name}`);
      await page.getByRole('heading', { name, exact: true }).waitFor();
      const diff = await page.locator('.diff').innerText();
      expect([diff.includes(own), diff.includes(other)]).toEqual([true, false]);
    }
    expect(await page.locator('.section:has(summary:has-text("Dependencies")) >> nth=0').locator('li').count()).toBe(1);
  });
});

'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const onPath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((dir) => NAMES.map((name) => path.join(dir, name)));
const executablePath = [process.env.CHROME_BIN, ...onPath].find((file) => file && fs.existsSync(file));

/** Like `describe`, with a function that opens a page in Chromium. Any error or request fails the test. */
function describeInBrowser(title, define) {
  if (!executablePath) {
    process.stderr.write(`Skipped the browser tests of ${title}: no Chromium on PATH or in CHROME_BIN.\n`);
    return describe.skip(title, () => define());
  }
  describe(title, () => {
    let browser, folder;
    let pages = 0;
    const problems = [];
    beforeAll(async () => {
      folder = fs.mkdtempSync(path.join(os.tmpdir(), 'unnew-pages-'));
      const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
      browser = await require('playwright-core').chromium.launch({ executablePath, args });
    });
    afterEach(async () => {
      for (const context of browser.contexts()) await context.close();
      expect(problems.splice(0)).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      fs.rmSync(folder, { recursive: true, force: true });
    });
    define(async (html, options) => {
      const file = path.join(folder, `${pages++}.html`);
      fs.writeFileSync(file, html);
      const page = await browser.newPage({ viewport: { width: 1440, height: 860 }, offline: true, ...options });
      page.on('pageerror', (error) => problems.push(error.message));
      page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
      page.on('request', (request) => request.isNavigationRequest() || problems.push(request.url()));
      await page.goto(pathToFileURL(file).href);
      return page;
    });
  });
}

/** What the canvas shows, with each node's centre in page coordinates. */
function drawn(page) {
  return page.evaluate(() => {
    const canvas = document.querySelector('.canvas');
    const { cy } = canvas._cyreg;
    const { x, y } = canvas.getBoundingClientRect();
    const nodes = cy.nodes('[type]').map((node) => {
      const { x1, x2, y1, y2 } = node.renderedBoundingBox({ includeLabels: false, includeUnderlays: false });
      return {
        ...node.data(),
        x: x + (x1 + x2) / 2,
        y: y + (y1 + y2) / 2,
        top: y + y1,
        glows: node.style('underlay-opacity') > 0,
      };
    });
    const describe = (edge) => `${edge.source().data('title')} ${edge.data('kind')} ${edge.target().data('title')}`;
    const [links, cuts] = [':visible', '[?isCut]'].map((selector) => cy.edges(selector).map(describe));
    return { nodes, links, cuts, titles: nodes.map(({ title }) => title).sort(), zoom: cy.zoom() };
  });
}

/** An open folder is clicked at its edge, since its classes cover the middle. */
async function clickNode(page, title) {
  const { x, y, top, type } = (await drawn(page)).nodes.find((node) => node.title === title);
  await page.mouse.click(x, type === 'box' ? top + 4 : y);
}

module.exports = { describeInBrowser, drawn, clickNode };

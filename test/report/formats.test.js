'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const Ajv = require('ajv');
const addFormats = require('ajv-formats');
const { explainClass } = require('../../dist/report/explain');
const { focusReport } = require('../../dist/report/focus');
const { FORMATS } = require('../../dist/report/format-names');
const { renderExplanation } = require('../../dist/report/formats/explanation');
const { renderReport } = require('../../dist/report/render');
const { printable } = require('../../dist/report/wording');
const { hostile, HOSTILE, large, reportOf, shop } = require('./sample');
const { schemaErrors } = require('./schema');

const samples = { shop: shop(), empty: reportOf([]), hostile: hostile(), focused: focusReport(shop(), 'Mailer') };
const ACTED_ON = /[^\P{Cc}\n]|\u202e/u;

test.each(FORMATS.filter((format) => format !== 'html'))('%s holds nothing that a terminal acts on', (format) => {
  expect(renderReport(samples.hostile, format)).not.toMatch(ACTED_ON);
});

test('nor does an explanation', () => {
  for (const { id } of samples.hostile.classes) {
    expect(renderExplanation(samples.hostile, explainClass(samples.hostile, id))).not.toMatch(ACTED_ON);
  }
});

describe('text', () => {
  test('gives the figures, the ranking and each site of a small project', () => {
    const text = renderReport(samples.shop, 'text');
    expect(text).toContain('shop: 7 classes in 8 files, 1 cycle');
    expect(text).toMatch(/Hard-wired dependencies +7 +3\n/);
    expect(text).toMatch(/Classes with I\/O that no parameter replaces +3 +0 +0\n/);
    expect(text).toContain(
      '1. Orders  src/orders/Orders.js:1, used by 1 class\n      Reaches the network and a database',
    );
    expect(text).toContain('fan-in: how many classes depend on it');
    expect(text).toMatch(/blocked +Orders → Logger +why-blocked.*\n +Move it by hand\./);
    expect(text).toMatch(/src\/broken\.js:3 +Unexpected token/);
  });

  test('fits two screens on a large project and ends with the next command', () => {
    const lines = renderReport(large(), 'text').trimEnd().split('\n');
    expect(lines.length).toBeLessThanOrEqual(60);
    expect(lines.at(-1)).toMatch(/^ {2}unnew migrate +#/);
  });

  test('is coloured only on request, without changing the words', () => {
    const coloured = renderReport(samples.shop, 'text', { color: true });
    expect(coloured).toMatch(ACTED_ON);
    expect(require('node:util').stripVTControlCharacters(coloured)).toBe(renderReport(samples.shop, 'text'));
  });

  test('suggests only commands that are safe to paste', () => {
    expect(renderReport(reportOf(['$Shell injects B']), 'text')).toContain("unnew explain '$Shell'");
    expect(renderReport(reportOf(['a/Same injects b/Same']), 'text')).toContain('unnew explain a/Same.js#Same');
    expect(renderReport(samples.hostile, 'text')).not.toContain('unnew explain');
  });
});

describe('json', () => {
  test.each(Object.keys(samples))('%s reads back the same and fits the published schema', (name) => {
    const parsed = JSON.parse(renderReport(samples[name], 'json'));
    expect(parsed).toEqual(samples[name]);
    expect(schemaErrors(parsed)).toEqual([]);
  });

  test('the schema rejects an unknown verdict', () => {
    expect(schemaErrors({ ...samples.shop, sites: [{ ...samples.shop.sites[0], verdict: 'maybe' }] })).not.toEqual([]);
  });
});

describe('markdown', () => {
  test('has the ranking, the findings and a small graph', () => {
    const markdown = renderReport(samples.shop, 'markdown');
    expect(markdown).toContain(
      '| `App` | Reaches a database through `new Orders`; `migrate` leaves no I/O. | 0 | `src/App.js:1` |',
    );
    expect(markdown).toContain('| `service-locator` | Looks `Clock` up. | Pass it in. |');
    expect(markdown).toContain('```mermaid\nflowchart LR');
  });

  test('fits in a pull-request comment', () => {
    expect(renderReport(large(), 'markdown').length).toBeLessThan(65_536);
  });

  test('keeps awkward text in its cell, and out of the markup', () => {
    const markdown = renderReport(samples.hostile, 'markdown');
    const tables = markdown
      .trimEnd()
      .split('\n\n')
      .filter((block) => block.startsWith('|'));
    expect(tables.length).toBeGreaterThan(4);
    for (const table of tables) expect(new Set(table.split('\n').map((row) => row.split('|').length)).size).toBe(1);
    expect(markdown.replace(/<\/?(code|details|summary|br)>/g, '')).not.toMatch(/<|\]\(/);
  });
});

describe('mermaid', () => {
  test('groups by folder and says how each edge is made', () => {
    expect(renderReport(samples.focused, 'mermaid')).toBe(
      [
        'flowchart LR',
        '  subgraph f0["src/mail/"]',
        '    c0["Mailer"]',
        '    c1["Transport<br>(network)"]',
        '  end',
        '  subgraph f1["src/orders/"]',
        '    c2["Orders"]',
        '  end',
        '  c0 -->|inherited| c1',
        '  c2 ==>|constructed| c0',
        '  style c0 stroke-width:3px',
        '',
      ].join('\n'),
    );
  });

  test('an edge through an interface is in no cycle, even between two classes that are', () => {
    const report = reportOf(['a.js#Till takes a.js#Drawer', 'a.js#Drawer takes a.js#Till']);
    const edges = [...report.edges, { ...report.edges[0], kind: 'setter-injected', viaInterface: true }];
    expect(renderReport({ ...report, edges }, 'mermaid').match(/(?<=\|).*(?=\|)/g)).toEqual([
      'injected by constructor, in a cycle',
      'injected by constructor, in a cycle',
      'injected by setter',
    ]);
  });

  test('writes awkward text as entities', () => {
    const labels = [...renderReport(samples.hostile, 'mermaid').matchAll(/\["(.*)"\]/g)].map(([, label]) => label);
    for (const label of labels) expect(label.replace(/#\d+;|<br>/g, '')).toMatch(/^[\w ./,()-]+$/);
    const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)));
    expect(decoded).toContain(printable(`B${HOSTILE}`));
  });
});

const hasGraphviz = spawnSync('dot', ['-V']).status === 0;
if (!hasGraphviz) process.stderr.write('Skipped the DOT tests: Graphviz (dot) is not installed.\n');

(hasGraphviz ? describe : describe.skip)('dot, drawn by Graphviz', () => {
  function draw(report) {
    const { stdout, stderr } = spawnSync('dot', ['-Tjson'], { input: renderReport(report, 'dot'), encoding: 'utf8' });
    expect(stderr).toBe('');
    const { objects = [], edges = [] } = JSON.parse(stdout);
    return { edges, texts: objects.flatMap((object) => object._ldraw_.flatMap(({ text }) => text ?? [])) };
  }

  test('has every class and edge', () => {
    const { edges, texts } = draw(samples.shop);
    expect(edges).toHaveLength(9);
    expect(edges.map(({ label }) => label)).toContain('located, in a cycle');
    expect(texts).toEqual(expect.arrayContaining(['src/orders/', 'Orders', 'Pool', '(pg, database)']));
  });

  test('draws awkward text as it is', () => {
    expect(draw(samples.hostile).texts).toContain(printable(`B${HOSTILE}`));
  });

  test('may be empty', () => {
    expect(draw(samples.empty)).toEqual({ edges: [], texts: [] });
  });
});

describe('sarif', () => {
  const file = `${__dirname}/../../node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json`;
  // It declares draft 4, and uses nothing that later drafts changed but for the name of `id`.
  const schema = { ...JSON.parse(fs.readFileSync(file, 'utf8')), $schema: undefined };
  delete schema.id;
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const runOf = (report) => JSON.parse(renderReport(report, 'sarif')).runs[0];

  test.each(Object.keys(samples))('%s fits the SARIF 2.1.0 schema', (name) => {
    validate(JSON.parse(renderReport(samples[name], 'sarif')));
    expect(validate.errors).toBeNull();
  });

  test('has a result for each finding and a notice for each skipped file', () => {
    const { results, invocations, tool } = runOf(samples.shop);
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
      'service-locator',
      'service-locator',
    ]);
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'src/log/Logger.js' },
      region: { startLine: 9, startColumn: 5 },
    });
    expect(invocations[0].toolExecutionNotifications[0].message.text).toBe('Skipped: Unexpected token');
  });

  test('fingerprints survive moved lines and tell repeats apart', () => {
    const prints = (links) => runOf(reportOf(links)).results.map((result) => result.partialFingerprints['unnew/v1']);
    const twice = ['A locates B', 'A locates B'];
    expect(new Set(prints(twice)).size).toBe(2);
    expect(prints(['X takes Y', ...twice])).toEqual(prints(twice));
  });
});

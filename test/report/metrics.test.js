'use strict';

const fc = require('fast-check');
const { assembleReport } = require('../../dist/report/build/assemble');
const { ClassGraph } = require('../../dist/report/build/class-graph');
const { focusReport } = require('../../dist/report/focus');
const { ranked } = require('../../dist/report/metrics/rank');
const { partsOf, reportOf, shop } = require('./sample');

const named = (report, name) => report.classes.find((entry) => entry.name === name);
const names = (classes) => classes.map(({ name }) => name);

describe('coupling', () => {
  test('fan counts distinct classes', () => {
    const report = reportOf(['A injects B', 'A locates B', 'C takes B', 'B extends D']);
    expect(named(report, 'A')).toMatchObject({ fanIn: 0, fanOut: 1, instability: 1, before: { hardWired: 1 } });
    expect(named(report, 'B')).toMatchObject({ fanIn: 2, fanOut: 1, instability: 0.33 });
  });

  test('a folder counts what is below it, and only edges that cross its border', () => {
    const folders = Object.fromEntries(shop().folders.map((folder) => [folder.path, folder]));
    expect(Object.keys(folders)).toEqual(['.', 'src', 'src/log', 'src/mail', 'src/orders']);
    expect(folders['src/orders']).toMatchObject({ classes: 2, fanIn: 1, fanOut: 4, instability: 0.8 });
    expect(folders['src/orders'].before).toEqual({ hardWired: 5, hidden: 5, reaches: ['network', 'database'] });
    expect(folders.src).toMatchObject({ classes: 7, fanIn: 0, fanOut: 1 });
  });

  test('cycles are found across kinds of edge', () => {
    expect(shop().cycles).toEqual([['src/log/Clock.js#Clock', 'src/log/Logger.js#Logger']]);
  });
});

describe('hidden dependencies', () => {
  test('are transitive, carry resources, and shrink to what migrate leaves', () => {
    const report = shop();
    expect(named(report, 'Orders').before).toEqual({ hardWired: 4, hidden: 5, reaches: ['network', 'database'] });
    expect(named(report, 'Orders').after).toEqual({ hardWired: 2, hidden: 2, reaches: [] });
    expect(named(report, 'App')).toMatchObject({ before: { hidden: 6 }, after: { hidden: 0 } });
    expect(report.summary.before).toEqual({ hardWired: 7, classesWithHidden: 4, classesReachingResources: 3 });
  });

  test('stop at what is injected', () => {
    expect(named(reportOf(['A injects B', 'B takes C']), 'A').before.hidden).toBe(1);
  });

  test('include the defaults of a hidden class, but not its own', () => {
    const report = reportOf(['A stuck B', 'B defaults C', 'B injects D']);
    expect(named(report, 'B')).toMatchObject({ before: { hidden: 1 }, after: { hidden: 0 } });
    expect(named(report, 'A')).toMatchObject({ before: { hidden: 3 }, after: { hidden: 3 } });
  });

  test('come from a base class, which is not one itself', () => {
    const report = reportOf(['Child extends Base', 'Base injects Db'], {
      touches: { Db: ['disk'], Base: ['network'] },
    });
    expect(named(report, 'Child')).toMatchObject({ before: { hardWired: 0, hidden: 1, reaches: ['disk'] }, score: 0 });
  });

  test('are counted as a plain walk lists them, in any graph', () => {
    const name = fc.integer({ min: 0, max: 11 }).map((index) => `C${index}`);
    const verb = fc.constantFrom('injects', 'stuck', 'locates', 'takes', 'defaults', 'extends');
    const link = fc.tuple(name, verb, name).filter(([from, , to]) => from !== to);
    const property = fc.property(fc.array(link, { maxLength: 25, size: 'max' }), (links) => {
      const report = reportOf(links.map((words) => words.join(' ')));
      const graph = new ClassGraph(report);
      for (const entry of report.classes) {
        for (const stage of ['before', 'after']) {
          expect(entry[stage].hidden).toBe(graph.hiddenDependencies(entry.id, stage).length);
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('10,000 classes', () => {
  const chain = (verb) => Array.from({ length: 9999 }, (_, index) => `C${index} ${verb} C${index + 1}`);

  test('in a chain', () => {
    const report = reportOf(chain('injects'), { touches: { C9999: ['disk'] } });
    expect(report.classes.every(({ name, before }) => before.hidden === 9999 - Number(name.slice(1)))).toBe(true);
    expect(named(report, 'C0').before.reaches).toEqual(['disk']);
    expect(JSON.stringify(report).length / 10_000).toBeLessThan(1000);
  });

  test('in one cycle', () => {
    const report = reportOf([...chain('stuck'), 'C9999 stuck C0']);
    expect(report.cycles.map((members) => members.length)).toEqual([10_000]);
    expect(new Set(report.classes.map(({ after }) => after.hidden))).toEqual(new Set([9999]));
  });

  test('in one hierarchy', () => {
    const report = reportOf([...chain('extends'), 'C9999 injects Db']);
    expect(named(report, 'C0').before.hidden).toBe(1);
    expect(new ClassGraph(report).hiddenDependencies('C0.js#C0', 'before')).toHaveLength(1);
  });
});

test('the ranking follows the stated formula', () => {
  const ranking = ranked(shop().classes);
  expect(names(ranking)).toEqual(['Orders', 'Repository', 'App', 'Logger']);
  expect(ranking[0].score).toBeCloseTo((4 + Math.sqrt(5) + 3 * 2 + 1) * (1 + Math.log2(2)), 1);
});

test('a selection keeps its neighbours, and figures from the whole project', () => {
  const parts = partsOf(['a/A injects b/B', 'b/B injects c/C']);
  const classes = parts.classes.map((entry) => ({ ...entry, selected: entry.name === 'A' }));
  const report = assembleReport({ ...parts, classes, sites: parts.sites.slice(0, 1) });
  expect(names(report.classes)).toEqual(['A', 'B']);
  expect(report.summary.classes).toBe(1);
  expect(named(report, 'A').before.hidden).toBe(2);
});

describe('focus', () => {
  test('goes both ways without turning round', () => {
    expect(names(focusReport(shop(), 'Repository').classes)).toEqual(['Pool', 'Orders', 'Repository']);
    expect(names(focusReport(shop(), 'Repository', 2).classes)).toEqual(['Pool', 'App', 'Orders', 'Repository']);
  });

  test('narrows sites, findings and the summary', () => {
    const { summary, sites, edges } = focusReport(shop(), 'Repository', 0);
    expect(summary).toMatchObject({ classes: 1, findings: 0, focus: { id: 'src/orders/Repository.js#Repository' } });
    expect(sites).toMatchObject([{ target: 'Pool', targetId: null }]);
    expect(edges).toEqual([]);
  });
});

'use strict';

const path = require('node:path');
const { compareWithBaseline, updatedBaseline } = require('../../dist/report/baseline/baseline');
const { formatBaseline, readBaseline } = require('../../dist/report/baseline/baseline-file');
const { makeProject, runCli, unnew } = require('../support');
const { hostile, reportOf, shop } = require('./sample');

const everywhere = () => true;
const findingsOf = (...links) => reportOf(links).findings;
const accept = (...links) => updatedBaseline(findingsOf(...links), [], everywhere);
const read = (text) => readBaseline(path.join(makeProject({ 'b.json': text }).root, 'b.json'), 'b.json');

test('a version 1 file still opens and covers what it did', () => {
  const baseline = readBaseline(path.join(__dirname, 'fixtures/baseline-v1.json'), 'v1');
  expect(compareWithBaseline(shop().findings, baseline, everywhere)).toMatchObject({
    fresh: [{ owner: 'Orders' }],
    known: 1,
    fixed: 2,
  });
});

test.each([
  ['moved lines', ['X takes Y', 'a/A locates B'], 0],
  ['a class that moved to another file', ['b/A locates B'], 0],
  ['one more of the same', ['a/A locates B', 'a/A locates B'], 1],
  ['a copy of the class in another file', ['0/A locates B', 'a/A locates B'], 1],
  ['one swapped for another', ['a/A locates C'], 1],
  ['the same in another class', ['a/Z locates B'], 1],
])('new findings after %s', (_, links, count) => {
  expect(compareWithBaseline(findingsOf(...links), accept('a/A locates B'), everywhere).fresh).toHaveLength(count);
});

test('entries of files that were not checked are neither fixed nor dropped', () => {
  const baseline = accept('a/A locates X', 'b/B locates X');
  const onlyA = (file) => file.startsWith('a/');
  expect(compareWithBaseline([], baseline, onlyA).fixed).toBe(1);
  expect(updatedBaseline([], baseline, onlyA)).toMatchObject([{ owner: 'B' }]);
});

test.each([[[]], [hostile().findings]])('what is written reads back', (findings) => {
  const baseline = updatedBaseline(findings, [], everywhere);
  expect(read(formatBaseline(baseline))).toEqual(baseline);
});

test.each([
  ['{"version": 2, "findings": []}', 'b.json: version 2 was written by a newer unnew'],
  ['{"name": "app"}', 'b.json: not a baseline'],
  ['{"version": 1, "findings": [{"file": "a.js"}]}', 'b.json: findings[0] needs'],
  ['{\n<<<<<<< HEAD\n}', 'b.json:2: not valid JSON'],
])('%s is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('check passes after migrate turns a `new` into a typed parameter', () => {
  const project = makeProject({
    'src/main.ts': `interface Sender { send(): void }
class Mailer implements Sender {
  constructor(private shop?: Shop) {}
  send(): void { console.log(this.shop); }
}
class Shop {
  private mailer: Mailer = new Mailer();
  sell(): void { this.mailer.send(); }
}
new Shop().sell();
`,
  });
  const findings = () =>
    JSON.parse(unnew(project, 'report', '--format', 'json')).findings.map((it) => `${it.rule} ${it.owner}`);
  expect(findings()).toEqual(['dependency-cycle Mailer', 'hidden-construction Shop']);
  unnew(project, 'check', '--update-baseline');
  unnew(project, 'lift', '--write', '--no-verify');
  expect(findings()).toContain('concrete-dependency Shop');
  expect(runCli(project, ['check']).status).toBe(0);
});

test('a cycle stays accepted when another of its edges becomes the cheapest', () => {
  const cut = (owner, subject) => ({ rule: 'dependency-cycle', file: 'a.js', owner, subject });
  const fresh = (cycles) =>
    compareWithBaseline([cut('B', 'A')], [{ ...cut('A', 'B'), count: 1 }], everywhere, cycles).fresh;
  expect(fresh([['a.js#A', 'a.js#B']])).toEqual([]);
  expect(fresh([['a.js#B', 'a.js#C']])).toHaveLength(1);
});

test('a cycle stays accepted under a class that is tied to it only through an interface', () => {
  const project = makeProject({
    'till.ts': `export interface Listener { ring(): void }
      export class TillService {
        constructor(private drawer: DrawerService, private bell: BellService) { bell.setListener(this); }
        ring() { this.drawer.open(); }
      }
      export class DrawerService { constructor(private till: TillService) {} open() { this.till.ring(); } }
      export class BellService {
        private listener?: Listener;
        setListener(listener: Listener) { this.listener = listener; }
      }`,
    'unnew.baseline.json': {
      version: 1,
      findings: [{ file: 'till.ts', rule: 'dependency-cycle', owner: 'BellService', subject: 'TillService', count: 1 }],
    },
  });
  expect(JSON.parse(unnew(project, 'check', '--format', 'json'))).toMatchObject({ findings: [], known: 1, fixed: 0 });
});

test('both halves of an accepted tangle stay accepted when only interfaces join them, and another cycle is new', () => {
  const pair = (one, other, given = '', body = '') => `
    export class ${one} { constructor(private other: ${other}${given}) { ${body} } ring() { this.other.ring(); } }
    export class ${other} { constructor(private one: ${one}) {} ring() { this.one.ring(); } }`;
  const project = makeProject({
    'till.ts': `export interface Listener { ring(): void }
      ${pair('TillService', 'DrawerService', ', private bell: BellService', 'new BellService(null!, this);')}
      ${pair('BellService', 'ChimeService', ', private listener: Listener')}
      ${pair('StockService', 'ShelfService')}`,
    'unnew.baseline.json': {
      version: 1,
      findings: [{ file: 'till.ts', rule: 'dependency-cycle', owner: 'BellService', subject: 'TillService', count: 1 }],
    },
  });
  const cycles = (text) => JSON.parse(text).findings.filter(({ rule }) => rule === 'dependency-cycle');
  expect(cycles(unnew(project, 'report', '--format', 'json'))).toHaveLength(3);
  const { stdout } = runCli(project, ['check', '--format', 'json']);
  expect(cycles(stdout).map(({ owner }) => owner)).toEqual(['ShelfService']);
});

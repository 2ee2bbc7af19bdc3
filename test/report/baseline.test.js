'use strict';

const path = require('node:path');
const { compareWithBaseline, updatedBaseline } = require('../../dist/report/baseline');
const { formatBaseline, readBaseline } = require('../../dist/report/baseline-file');
const { makeProject } = require('../support');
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

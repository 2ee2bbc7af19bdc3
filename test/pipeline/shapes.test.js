const shapes = require('../../bench/shapes');
const { makeProject, runNode, unnew } = require('../support');

const LAUNCHER = require.resolve('../../bin/unnew.js');
// With a tenth of the usual stack, a recursion that follows the shape overflows at this size already.
const SIZE = 1500;
const SMALL_STACK = '--stack-size=100';

test.each(Object.keys(shapes))('a large %s is migrated without deep recursion', (name) => {
  const project = makeProject(shapes[name](SIZE));
  const { status, stdout, stderr } = runNode(project, [SMALL_STACK, LAUNCHER, 'migrate', '--no-cache']);
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/Skipped|error/)]);
  expect(stdout).not.toBe('');
});

test('objects that are spread into one another in a cycle end', () => {
  const lines = Array.from({ length: 30 }, (_, index) => `state = { ...state, key${index}: Mailer };\n`);
  const project = makeProject({ 'main.js': `class Mailer {}\nlet state = {};\n${lines.join('')}register(state);\n` });
  expect(JSON.parse(unnew(project, 'report', '--format', 'json')).classes).toHaveLength(1);
});

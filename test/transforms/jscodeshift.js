const path = require('node:path');
const { REPOSITORY, outputOf, runNode } = require('../support');

const CLI = require.resolve('jscodeshift/bin/jscodeshift.js');

/** Runs one of our transforms under the stock CLI. `nodeFlags` reach its workers too. */
function jscodeshift(project, transform, args, nodeFlags = []) {
  const script = path.join(REPOSITORY, 'transforms', `${transform}.js`);
  // jscodeshift colours even a pipe when CI is set.
  const env = { NO_COLOR: '1', UNNEW_CACHE_DIR: project.path('node_modules/.cache') };
  const output = outputOf('jscodeshift', runNode(project, [...nodeFlags, CLI, '-t', script, ...args], { env }));
  expect(output).toMatch(/\b0 errors/);
  return output;
}

module.exports = { jscodeshift };

const { unnew } = require('./run');

/** Writes a codemod's result, without the type check. Returns the sites as they were before. */
function rewrite(root, command) {
  const { sites } = JSON.parse(unnew({ root }, 'report', '--format', 'json'));
  unnew({ root }, command, '--write', '--no-verify');
  return sites;
}

module.exports = { rewrite };

const { openProject } = require('../../dist/project/open-project');
const { makeProject } = require('../support');

/** Writes the files, with no defaults added, and opens them. `cwd` is relative to the new folder. */
function open(files, { cwd = '.', ...options } = {}) {
  const folder = makeProject({ 'package.json': null, 'tsconfig.json': null, ...files });
  return openProject({ cwd: folder.path(cwd), ...options });
}

/** Files whose content does not matter. */
const blank = (...names) => Object.fromEntries(names.map((name) => [name, 'exports.a = 1;\n']));
const pathsOf = (project, matches = () => true) => project.files.filter(matches).map((file) => file.path);

module.exports = { blank, open, pathsOf };

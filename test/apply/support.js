const { spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { PLAIN_ENV, runNode } = require('../support/run');

const DRIVER = path.join(__dirname, 'hand-made-codemod.js');

/**
 * Runs the command line's codemod flow on a hand-made codemod, which can be wrong in ways the real ones are not.
 * `classes` maps a class name to its edits, each `[file, from, to]`; `from` is null for a new file.
 */
function runEdits(project, classes, args = [], { faults, ...options } = {}) {
  return runNode(project, [DRIVER, JSON.stringify({ classes, faults }), ...args], options);
}

/** The same without waiting. `ended` gives the exit status, the signal and stderr. */
function startEdits(project, classes, args) {
  const child = spawn(process.execPath, [DRIVER, JSON.stringify({ classes }), ...args], {
    cwd: project.root,
    env: PLAIN_ENV,
  });
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, stderr }));
  return { child, ended, stderr: () => stderr };
}

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`never became true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

module.exports = { DRIVER, runEdits, startEdits, until };

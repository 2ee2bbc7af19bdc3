const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { REPOSITORY } = require('./project');

const LAUNCHER = path.join(REPOSITORY, 'bin/unnew.js');

// The caller's colour settings, and those that Jest gives its workers, must not change what a test sees.
const PLAIN_ENV = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, NODE_ENV: undefined };

/** Runs Node in the project's folder. `options` go to spawnSync; its `env` adds to ours. */
function runNode(project, args, { env, ...options } = {}) {
  const { status, signal, stdout, stderr, error } = spawnSync(process.execPath, args, {
    cwd: project.root,
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 1 << 28,
    env: { ...PLAIN_ENV, ...env },
    ...options,
  });
  if (error) throw error;
  return { status, signal, stdout, stderr };
}

/** Runs the command line, as in `runCli(project, ['lift', '--write'])`, whatever its exit code. */
function runCli(project, args, options) {
  return runNode(project, [LAUNCHER, ...args], options);
}

function outputOf(what, { status, signal, stdout, stderr }) {
  if (status !== 0) throw new Error(`${what} ended with ${status ?? signal}\n${stdout}${stderr}`);
  return stdout;
}

/** What the command line prints on stdout. Throws unless it exits with 0. */
function unnew(project, ...args) {
  return outputOf(`unnew ${args.join(' ')}`, runCli(project, args));
}

/**
 * Calls `use` while the project's TypeScript, if it has any, is compiled into its output folder.
 * Throws on a type error. The output is removed afterwards, so the project holds only its sources.
 */
function whileBuilt(project, use) {
  if (!project.exists('tsconfig.json')) return use();
  const removeOutput = require('./compile').compile(project);
  try {
    return use();
  } finally {
    removeOutput();
  }
}

/**
 * What the program prints. Throws on a type error or unless it exits with 0.
 * `entry` defaults to main.js, or dist/main.js where there is none.
 */
function runProgram(project, entry, options) {
  return whileBuilt(project, () => {
    const file = entry ?? (project.exists('main.js') ? 'main.js' : 'dist/main.js');
    return outputOf(file, runNode(project, [file], options));
  });
}

/** Like runProgram, for a CommonJS snippet that loads the project's modules, for example to pass a fake. */
function runScript(project, script, options) {
  return whileBuilt(project, () => outputOf('the script', runNode(project, ['-e', script], options)));
}

module.exports = { PLAIN_ENV, outputOf, runCli, runNode, runProgram, runScript, unnew, whileBuilt };

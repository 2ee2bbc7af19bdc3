'use strict';

// A group is a set of rows on one input. Each row is compared with the first, which therefore always runs.
const fs = require('node:fs');
const path = require('node:path');
const { application } = require('./application');
const growth = require('./growth');
const inputs = require('./inputs');
const { runOnce } = require('./measure');
const shapes = require('./shapes');

const LAUNCHER = path.join(__dirname, '../bin/unnew.js');

const unnew = (cwd, args, more) => ({ name: `\`${args.join(' ')}\``, cwd, args: [LAUNCHER, ...args], ...more });
const cold = (cwd, args, more) => ({ ...unnew(cwd, args, more), args: [LAUNCHER, ...args, '--no-cache'] });

/** The project's own compiler, as unnew uses, from nothing and writing nothing. */
function tsc(cwd) {
  const script = require.resolve('typescript/lib/tsc.js', { paths: [cwd, __dirname] });
  const afresh = ['--incremental', 'false', '--composite', 'false', '--tsBuildInfoFile', 'null'];
  return { name: '`tsc --noEmit`', cwd, args: [script, '--noEmit', ...afresh], okStatuses: [0, 1, 2] };
}

function secondRun(original) {
  const cwd = inputs.copyOf(original);
  runOnce(cold(cwd, ['migrate', '--write']));
  return cold(cwd, ['migrate'], { name: '`migrate` a second time, after `--write`' });
}

const app = {
  open: ({ folder }) => (folder ? path.resolve(folder) : inputs.writeProject('application', application(200))),
  title: (cwd, { folder }) => (folder ? path.basename(cwd) : 'A generated application of 1,205 TypeScript files'),
  rows: {
    tsc,
    migrate: (cwd) => cold(cwd, ['migrate'], { target: '2' }),
    all: (cwd) => cold(cwd, ['migrate', '--all'], { target: '3; memory 1.5' }),
    unchecked: (cwd) => cold(cwd, ['migrate', '--all', '--no-verify']),
    share: (cwd) => cold(cwd, ['migrate', '--share']),
    second: secondRun,
  },
};

function bareParse({ root, files }) {
  const list = path.join(inputs.SCRATCH, 'files.txt');
  fs.writeFileSync(list, files.join('\n'));
  return { name: 'Bare parse', cwd: root, args: [path.join(__dirname, 'bare-parse.js'), list] };
}

/** A command that follows a `report`. */
function warm(input, args, more) {
  input.filled ??= runOnce(unnew(input.root, ['report']));
  return unnew(input.root, args, more);
}

const peer = (name, { root }, script, ...args) => ({ name, cwd: root, args: [script, ...args, 'vs'] });
const CRUISER = 'dependency-cruiser/bin/dependency-cruise.mjs';

const monaco = {
  open: () => inputs.monaco(1),
  title: ({ files }) => `monaco-editor 0.52.2, ${files.length} files`,
  rows: {
    parse: bareParse,
    report: ({ root }) => cold(root, ['report'], { target: '2.5' }),
    migrate: ({ root }) => cold(root, ['migrate'], { target: '3.5' }),
    changed: (input) =>
      warm(input, ['report'], {
        name: '`report`, one file changed',
        target: '1.2',
        before: () => fs.appendFileSync(path.join(input.root, 'vs/base/common/event.js'), '// edited\n'),
      }),
    unchanged: (input) => warm(input, ['report'], { name: '`report`, nothing changed', target: '0.5' }),
    explain: (input) =>
      warm(input, ['explain', 'CodeEditorWidget'], { name: '`explain`, nothing changed', target: '0.5' }),
    madge: (input) => peer('madge', input, inputs.installed('madge/bin/cli.js'), '--json'),
    cruiser: (input) => peer('dependency-cruiser', input, inputs.installed(CRUISER), '--no-config', '-T', 'json'),
  },
};

/** A program and one ten times its size. */
function tenfold(what, size, generate, { args = ['migrate'], before } = {}) {
  const row = (count, target) => () =>
    cold(inputs.writeProject(`${what} ${count}`, generate(count)), args, { name: `${count} ${what}`, target, before });
  return { title: () => `\`${args.slice(0, 2).join(' ')}\``, rows: { small: row(size), large: row(size * 10, '12') } };
}

const PATCHES = path.join(inputs.SCRATCH, 'patches');
const patching = {
  args: ['migrate', '--patches', PATCHES],
  before: () => fs.rmSync(PATCHES, { recursive: true, force: true }),
};

const copiesRow = (name, count, target) => () => cold(inputs.monaco(count).root, ['report'], { name, target });

module.exports = {
  app,
  monaco,
  entries: tenfold('entry points', 30, growth.entryPoints),
  dependencies: tenfold('dependencies of one class', 120, growth.dependencies),
  patches: tenfold('classes', 100, shapes.chain, patching),
  ...Object.fromEntries(
    Object.entries(shapes).map(([name, generate]) => [name, tenfold(`classes, ${name}`, 500, generate)]),
  ),
  copies: {
    // It takes minutes and gigabytes.
    onlyWhenNamed: true,
    title: () => '`report` on copies of monaco-editor',
    rows: { small: copiesRow('One copy', 1), large: copiesRow('Ten copies', 10, '12') },
  },
};

'use strict';

// Prints the tables of docs/performance.md. Usage: npm run bench -- [peers] [scale] [shapes] [types] [start] [--runs N]
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { openProject } = require('../dist/project/open-project');
const inputs = require('./inputs');
const { measure } = require('./measure');
const shapes = require('./shapes');

const LAUNCHER = path.join(__dirname, '../bin/unnew.js');

const unnew = (name, cwd, args, before) => ({ name, cwd, args: [LAUNCHER, ...args], before });

function printTable(title, results, baseline, targets = {}) {
  console.log(
    `\n${title}\n\n| Command | Seconds | CPU seconds | Peak MB | Ratio | Target |\n|---|--:|--:|--:|--:|--:|`,
  );
  for (const [key, { name, seconds, cpuSeconds, megabytes }] of Object.entries(results)) {
    const ratio = seconds / results[baseline].seconds;
    const target = key in targets ? `${targets[key]}, ${ratio <= targets[key] ? 'met' : 'missed'}` : '';
    const cells = [name, seconds.toFixed(2), cpuSeconds.toFixed(2), megabytes.toFixed(0), ratio.toFixed(2), target];
    console.log(`| ${cells.join(' | ')} |`);
  }
}

function bareParse(name, cwd, files) {
  const list = path.join(inputs.HOME, `${files.length}-files.txt`);
  fs.writeFileSync(list, files.join('\n'));
  return { name: `${name} (${files.length})`, cwd, args: [path.join(__dirname, 'bare-parse.js'), list] };
}

function peers(runs) {
  const cwd = inputs.monaco(1);
  const all = fs.readdirSync(cwd, { recursive: true }).filter((file) => file.endsWith('.js'));
  const analysed = openProject({ cwd }).files.map((file) => file.path);
  const edit = () => fs.appendFileSync(path.join(cwd, 'vs/base/common/event.js'), '// edited\n');
  const peer = (name, script, ...args) => ({ name, cwd, args: [script, ...args] });
  fs.rmSync(path.join(inputs.HOME, 'cache'), { recursive: true, force: true });
  const commands = {
    bare: bareParse('Bare parse, every file', cwd, all),
    own: bareParse('Bare parse, without the bundles', cwd, analysed),
    report: unnew('`report --no-cache`', cwd, ['report', '--no-cache']),
    migrate: unnew('`migrate --no-cache`', cwd, ['migrate', '--no-cache']),
    warm: unnew('`report`, one file changed', cwd, ['report'], edit),
    madge: peer('madge', inputs.installed('madge/bin/cli.js'), '--json', 'vs'),
    cruiser: peer(
      'dependency-cruiser',
      inputs.installed('dependency-cruiser/bin/dependency-cruise.mjs'),
      '--no-config',
      '-T',
      'json',
      'vs',
    ),
    jscodeshift: peer(
      'jscodeshift, changing nothing',
      require.resolve('jscodeshift/bin/jscodeshift.js'),
      '--dry',
      '-t',
      path.join(__dirname, 'no-change.js'),
      'vs',
    ),
  };
  measure({ fillCache: commands.warm }, 1);
  const { own, ...results } = measure(commands, runs);
  const { report, migrate, warm } = results;
  printTable('monaco-editor 0.52.2, `esm/vs`', results, 'bare', { report: 1.3, migrate: 2.5, warm: 0.4 });
  printTable('The same runs, against only the files that unnew parses', { own, report, migrate, warm }, 'own');
}

function scale(runs) {
  const report = (name, copies) =>
    unnew(`\`report --no-cache\`, ${name}`, inputs.monaco(copies), ['report', '--no-cache']);
  printTable(
    'Ten times the input',
    measure({ one: report('one copy', 1), ten: report('ten copies', 10) }, runs),
    'one',
    { ten: 12 },
  );
}

function awkwardShapes(runs) {
  console.log(
    '\n`migrate --no-cache` on awkward shapes\n\n| Shape | 1,000 classes | 10,000 classes | Ratio |\n|---|--:|--:|--:|',
  );
  for (const [name, generate] of Object.entries(shapes)) {
    const migrate = (size) =>
      unnew(name, inputs.writeProject(`${name}-${size}`, generate(size)), ['migrate', '--no-cache']);
    const { small, large } = measure({ small: migrate(1000), large: migrate(10_000) }, runs);
    const ratio = (large.seconds / small.seconds).toFixed(1);
    console.log(`| ${name} | ${small.seconds.toFixed(2)} s | ${large.seconds.toFixed(2)} s | ${ratio} |`);
  }
}

function types(runs) {
  const cwd = inputs.xterm();
  const commands = {
    tsc: {
      name: '`tsc --noEmit`',
      cwd,
      args: [require.resolve('typescript/lib/tsc.js'), '--noEmit'],
      okStatuses: [0, 1, 2],
    },
    unchecked: unnew('`migrate --no-verify`', cwd, ['migrate', '--no-cache', '--no-verify']),
    checked: unnew('`migrate`', cwd, ['migrate', '--no-cache']),
  };
  const results = measure(commands, runs);
  const added = (figure) => results.checked[figure] - results.unchecked[figure];
  const check = {
    name: 'The type check (the difference)',
    seconds: added('seconds'),
    cpuSeconds: added('cpuSeconds'),
    megabytes: added('megabytes'),
  };
  printTable('Type check, @xterm/xterm 5.5.0', { ...results, check }, 'tsc', { check: 1.5 });
}

function start(runs) {
  const cwd = inputs.writeProject('ten-files', shapes.chain(8));
  const commands = {
    node: { name: 'Node, doing nothing', cwd, args: ['-e', ''] },
    help: unnew('`--help`', cwd, ['--help']),
    report: unnew('`report`, ten files', cwd, ['report']),
    migrate: unnew('`migrate`, ten files', cwd, ['migrate']),
  };
  printTable('Start-up', measure(commands, runs), 'node');
}

const SECTIONS = { peers, scale, shapes: awkwardShapes, types, start };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' } },
});
if (!positionals.every((name) => name in SECTIONS) || !(Number(values.runs) >= 1)) {
  console.error(`Usage: npm run bench -- [${Object.keys(SECTIONS).join('] [')}] [--runs N]`);
  process.exit(2);
}
inputs.install();
console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores (${os.cpus()[0]?.model}), median of ${values.runs}`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) SECTIONS[name](Number(values.runs));

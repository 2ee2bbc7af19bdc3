'use strict';

// Prints the tables of docs/performance.md.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const GROUPS = require('./groups');
const { measure } = require('./measure');

const rowsOf = (group) => Object.keys(GROUPS[group].rows);

function refuse(problem) {
  console.error(`${problem}\nUsage: npm run bench -- [group | group:row]... [--runs N] [--app folder]`);
  for (const group of Object.keys(GROUPS)) console.error(`  ${group}: ${rowsOf(group).slice(1).join(', ')}`);
  process.exit(2);
}

function readArguments() {
  const options = { runs: { type: 'string', default: '1' }, app: { type: 'string' } };
  try {
    return parseArgs({ allowPositionals: true, options });
  } catch (error) {
    return refuse(error.message);
  }
}

function printTable(title, results) {
  const [base] = results;
  console.log(`\n${title}\n\n| Run | Seconds | Ratio | CPU seconds | Ratio | Peak MB | Ratio | Target |`);
  console.log(`|---|${'--:|'.repeat(7)}`);
  for (const result of results) {
    const pair = (figure, digits) => [result[figure].toFixed(digits), (result[figure] / base[figure]).toFixed(2)];
    const cells = [
      result.name,
      ...pair('seconds', 2),
      ...pair('cpuSeconds', 2),
      ...pair('megabytes', 0),
      result.target,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}

const { values, positionals } = readArguments();
const known = Object.keys(GROUPS).flatMap((group) => [group, ...rowsOf(group).map((row) => `${group}:${row}`)]);
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) refuse(`No such group or row: ${unknown}`);
if (!/^[1-9]\d*$/.test(values.runs)) refuse('--runs needs a whole number above 0');
// npm runs scripts in the package's folder, wherever the user is.
const folder = values.app && path.resolve(process.env.INIT_CWD ?? '.', values.app);
if (folder && !fs.existsSync(path.join(folder, 'tsconfig.json'))) refuse(`${folder} has no tsconfig.json`);

const usual = Object.keys(GROUPS).filter((group) => !GROUPS[group].onlyWhenNamed);
const wanted = new Set(positionals.length > 0 ? positionals : usual);
console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores (${os.cpus()[0]?.model}), median of ${values.runs}`,
);
for (const [group, { open, title, rows }] of Object.entries(GROUPS)) {
  const chosen = rowsOf(group).filter((row) => wanted.has(group) || wanted.has(`${group}:${row}`));
  if (chosen.length === 0) continue;
  const input = open?.({ folder });
  const commands = [...new Set([rowsOf(group)[0], ...chosen])].map((row) => rows[row](input));
  printTable(title(input, { folder }), measure(commands, Number(values.runs)));
}

'use strict';

// Builds dist/, installing the dependencies first if they are missing, so that a fresh clone needs only Node.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const { dependencies, devDependencies } = require('../package.json');

function run(command, args, options) {
  // Our stdout may be the output of `npm pack --json`, so tools write to stderr.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const isInstalled = (name) => fs.existsSync(path.join(root, 'node_modules', name, 'package.json'));
if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // The flags undo what an outer `npm install --global` or NODE_ENV=production would pass down.
  const flags = '--include=dev --global=false --location=project --dry-run=false --ignore-scripts --no-audit --no-fund';
  run(`npm ci ${flags} --prefix .`, [], { shell: true });
}
for (const project of ['.', 'src/report/viewer']) {
  run(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc'), '-p', project]);
}
require('./bundle-viewer');

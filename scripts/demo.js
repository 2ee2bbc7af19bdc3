'use strict';

// Shows the report and the diff for the example application. Nothing is written.
const { spawnSync } = require('node:child_process');
const path = require('node:path');

const launcher = path.join(__dirname, '../bin/unnew.js');
const cwd = path.join(__dirname, '../examples/bookshop');

for (const command of ['report', 'migrate']) {
  console.log(`\nexamples/bookshop $ unnew ${command}\n`);
  const { status } = spawnSync(process.execPath, [launcher, command], { cwd, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

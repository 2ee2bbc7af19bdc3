'use strict';

// Preloaded into every measured process, children included, to record what it used.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

if (isMainThread) {
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    fs.appendFileSync(process.env.BENCH_USAGE_FILE, `${maxRSS / 1024} ${(userCPUTime + systemCPUTime) / 1e6}\n`);
  });
}

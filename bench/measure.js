'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { SCRATCH } = require('./inputs');

const USAGE_FILE = path.join(SCRATCH, 'usage.txt');

function runOnce({ name, cwd, args, before, okStatuses = [0] }) {
  before?.();
  fs.mkdirSync(SCRATCH, { recursive: true });
  fs.writeFileSync(USAGE_FILE, '');
  const env = {
    ...process.env,
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(__dirname, 'probe.js'))}`,
    BENCH_USAGE_FILE: USAGE_FILE,
    UNNEW_CACHE_DIR: path.join(SCRATCH, 'cache'),
  };
  const started = performance.now();
  const { status, signal, stderr } = spawnSync(process.execPath, args, { cwd, env, maxBuffer: 1 << 30 });
  const seconds = (performance.now() - started) / 1000;
  if (!okStatuses.includes(status))
    throw new Error(`${name} ended with ${status ?? signal}: ${String(stderr).slice(-500)}`);
  const processes = fs.readFileSync(USAGE_FILE, 'utf8').trim().split('\n');
  const total = (column) => processes.reduce((sum, line) => sum + Number(line.split(' ')[column]), 0);
  return { seconds, megabytes: total(0), cpuSeconds: total(1) };
}

/** Each command with the median of its figures. Commands take turns, so a change in load hits them all alike. */
function measure(commands, runs) {
  const rounds = Array.from({ length: runs }, () => commands.map(runOnce));
  return commands.map((command, index) => {
    const median = (figure) => rounds.map((round) => round[index][figure]).sort((a, b) => a - b)[runs >> 1];
    return { ...command, seconds: median('seconds'), cpuSeconds: median('cpuSeconds'), megabytes: median('megabytes') };
  });
}

module.exports = { measure, runOnce };

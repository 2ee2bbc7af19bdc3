const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { stripVTControlCharacters } = require('node:util');
const { until } = require('../apply/support');
const { chain } = require('../../bench/shapes');
const { makeProject } = require('../support');
const { lifted, shop } = require('./shop');

const LAUNCHER = require.resolve('../../bin/unnew.js');
// Node cannot open a pseudo-terminal; Python's standard library can.
const RELAY = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])) % 256)';
const hasTerminal = spawnSync('python3', ['-c', 'import pty']).status === 0;
if (!hasTerminal) console.warn('python3 was not found, so the tests on a terminal are skipped.');

function onTerminal(project, args, { env, nodeFlags = [] } = {}) {
  const child = spawn('python3', ['-c', RELAY, process.execPath, ...nodeFlags, LAUNCHER, ...args], {
    cwd: project.root,
    env: { ...process.env, TERM: 'xterm', FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
  });
  let screen = '';
  child.stdout.on('data', (data) => (screen += data));
  return {
    ended: once(child, 'close').then(([status]) => ({ status, screen })),
    async pressOnSeeing(text, keys) {
      await until(() => screen.includes(text));
      child.stdin.write(keys);
    },
    async answer(question, keys) {
      await until(() => screen.includes(question) && screen.endsWith('? '));
      child.stdin.write(keys);
    },
  };
}

(hasTerminal ? describe : describe.skip)('on a terminal', () => {
  test('the diff is coloured unless NO_COLOR is set', async () => {
    const project = shop();
    const coloured = await onTerminal(project, ['lift']).ended;
    const plain = await onTerminal(project, ['lift'], { env: { NO_COLOR: '1' } }).ended;
    expect(coloured.screen).toContain('\x1b[32m+  constructor(mailer = new Mailer()) {');
    expect(plain.screen).toBe(stripVTControlCharacters(coloured.screen));
  });

  test('--interactive writes the classes that are accepted', async () => {
    const project = shop();
    const session = onTerminal(project, ['migrate', '--interactive', '--write']);
    await session.answer('] Billing', 's\r');
    await session.answer('] Orders', 'a\r');
    await session.answer('] Returns', 'q\r');
    expect((await session.ended).status).toBe(0);
    expect(lifted(project)).toEqual(['Orders']);
  });

  test('Ctrl-C at the prompt writes nothing', async () => {
    const project = shop();
    const session = onTerminal(project, ['lift', '--interactive', '--write']);
    await session.answer('] Billing', 'a\r');
    await session.answer('] Orders', '\x03');
    expect(await session.ended).toMatchObject({ status: 130, screen: expect.stringContaining('Nothing was written') });
    expect(lifted(project)).toEqual([]);
  });

  test('a long run gets a progress bar', async () => {
    // Every look at the clock finds that a second has passed.
    const project = shop({ 'node_modules/slow.js': 'let now = 0; performance.now = () => (now += 1000);' });
    const { screen } = await onTerminal(project, ['lift'], { nodeFlags: ['-r', 'slow'] }).ended;
    expect(screen).toMatch(/Reading .* \d\/5 files/);
  });

  test('a long step is named, and Ctrl-C ends it without a write', async () => {
    const stall = `require(${JSON.stringify(require.resolve('../../dist/lift/plan-lift'))}).planLift = () => { for (;;); };`;
    const project = makeProject({ ...chain(200), 'node_modules/stall.js': stall });
    const before = project.read('service0.js');
    const session = onTerminal(project, ['lift', '--write'], { nodeFlags: ['-r', 'stall'] });
    await session.pressOnSeeing('Judging each class...', '\x03');
    expect((await session.ended).screen).toContain('Following values through 202 files...');
    expect(project.read('service0.js')).toBe(before);
  });
});

const { bisect } = require('../../dist/apply/verify/bisect');
const { runCommand } = require('../../dist/apply/verify/run-command');
const { makeProject, runCli } = require('../support');
const { runEdits, startEdits, until } = require('./support');

const NAMES = [...'ABCDEFGH'];
const CLASSES = Object.fromEntries(NAMES.map((name) => [name, [[`${name}.js`, 'false', 'true']]]));
const ARGS = ['--write', '--test', 'node check.js'];

/** In `check`, each letter says whether that class has been changed. */
function projectWith(check) {
  return makeProject({
    ...Object.fromEntries(NAMES.map((name) => [`${name}.js`, 'module.exports = false;\n'])),
    'check.js': `const fs = require('fs');
      const fail = (why) => { console.log(why); process.exit(1); };
      ${NAMES.map((name) => `const ${name} = require('./${name}');`).join('')}
      ${check}`,
  });
}
const changedIn = (project) => NAMES.filter((name) => project.read(`${name}.js`).includes('true')).join('');

test('passing tests run once before and once after', () => {
  const project = projectWith(`fs.appendFileSync('runs', A + ' '); console.log('chatter');`);
  const { status, stdout } = runEdits(project, CLASSES, ARGS);
  expect([status, changedIn(project), project.read('runs')]).toEqual([0, 'ABCDEFGH', 'false true ']);
  expect(stdout).not.toContain('chatter');
});

test('several faults and an interacting pair are left out, each with its own reason', () => {
  const project = projectWith(`if (B) fail('B broke'); if (H) fail('H broke'); if (C && F) fail('C with F');
    fs.writeFileSync('built', [A, B, C, D, E, F, G, H].map(Number).join(''));`);
  const { status, stdout, stderr } = runEdits(project, CLASSES, ARGS);
  expect([status, changedIn(project), project.read('built')]).toEqual([0, 'ACDEG', '10111010']);
  expect(stderr).toContain('  B (B.js)\n    B broke\n  F (F.js)\n    C with F\n  H (H.js)\n    H broke\n');
  expect(stdout.match(/(?<=^\+\+\+ b\/)./gm).join('')).toBe('ACDEG');
  project.write({ 'B.js': '// mine\n' });
  expect(runCli(project, ['undo']).status).toBe(0);
  expect(changedIn(project)).toBe('');
});

test.each([
  ['fail to begin with', `fail('red already')`, /red already\n.*fail before any change\. Nothing was written/],
  ['fail on any second run', `if (fs.existsSync('ran')) fail('x'); fs.writeFileSync('ran', '')`, /whichever classes/],
])('tests that %s exit with 1 and write nothing', (_, check, message) => {
  const project = projectWith(check);
  expect(runEdits(project, CLASSES, ARGS)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect([changedIn(project), project.exists('.unnew')]).toEqual(['', false]);
});

test.each([
  [['--write', '--test', 'no-such-program-here'], 'Cannot run the test command'],
  [['--write', '--test', ' '], 'needs a command'],
  [['--test', 'node check.js'], 'add --write'],
])('%j cannot run', (args, message) => {
  const project = projectWith('');
  expect(runEdits(project, CLASSES, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(changedIn(project)).toBe('');
});

test('a file edited while the tests run is kept, and the rest restored', () => {
  const project = projectWith(`if (H) { fs.appendFileSync('H.js', '// mine'); fail('x'); }`);
  expect(runEdits(project, CLASSES, ARGS).status).toBe(2);
  expect([changedIn(project), project.read('H.js')]).toEqual(['H', 'module.exports = true;\n// mine']);
});

test('tests that clean up the journal and the new files take nothing from the write', () => {
  const project = projectWith(
    `for (const name of ['.unnew', 'di']) fs.rmSync(name, { recursive: true, force: true });`,
  );
  const old = project.snapshot();
  expect(runEdits(project, { ...CLASSES, '*': [['di/container.js', null, 'made\n']] }, ARGS).status).toBe(0);
  expect([changedIn(project), project.read('di/container.js')]).toEqual(['ABCDEFGH', 'made\n']);
  runCli(project, ['undo']);
  expect(project.snapshot()).toEqual(old);
});

test('tests that put the old text back have not tested the change', () => {
  const project = projectWith(`fs.writeFileSync('A.js', 'module.exports = false;\\n');`);
  const stderr = expect.stringContaining('took back the change to A.js');
  expect(runEdits(project, CLASSES, ARGS)).toMatchObject({ status: 2, stderr });
  expect(changedIn(project)).toBe('');
});

describe('in the middle of a bisection', () => {
  async function stuck() {
    const project = projectWith(`if (H) fail('H');
      if (A) { fs.writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 60000); }`);
    const run = startEdits(project, CLASSES, ARGS);
    await until(() => project.exists('pid') && project.read('pid') !== '');
    expect(changedIn(project)).toBe('ABCD');
    return { project, ...run };
  }

  test('Ctrl-C restores every file at once', async () => {
    const { project, child, ended } = await stuck();
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining('Interrupted.') });
    expect([changedIn(project), project.exists('.unnew')]).toEqual(['', false]);
  });

  test('a kill is made good by the next run', async () => {
    const { project, child, ended } = await stuck();
    child.kill('SIGKILL');
    await ended;
    process.kill(Number(project.read('pid')));
    expect(runEdits(project, CLASSES).stderr).toContain('An earlier write was cut short');
    expect(changedIn(project)).toBe('');
  });
});

test('a command that hangs is stopped at its limit', async () => {
  const result = await runCommand('node -e "setInterval(() => {}, 1000)"', { cwd: __dirname, timeLimit: 100 });
  expect(result).toMatchObject({ status: null, output: expect.stringContaining('without finishing') });
});

test('bisection needs about log n trials for each fault', async () => {
  const items = Array.from({ length: 4096 }, (_, index) => index);
  let trials = 0;
  const { kept, culprits } = await bisect(items, 0, async (trial) => {
    trials += 1;
    return trial.find((item) => [0, 1234, 4095].includes(item));
  });
  expect([kept.length, culprits.map(({ item }) => item)]).toEqual([4093, [0, 1234, 4095]]);
  expect(trials).toBeLessThanOrEqual(3 * 13);
});

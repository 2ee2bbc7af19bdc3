const { makeProject, runCli } = require('../support');
const { runEdits, startEdits, until } = require('./support');

const ODD_NAME = "-it's $(here).js";
const FILES = { 'a.js': 'var a = 1;\n', [ODD_NAME]: 'var b = 1;\n', 'other.js': 'var c = 1;\n' };
const CLASSES = {
  A: [['a.js', '1', '2']],
  B: [
    [ODD_NAME, '1', '2'],
    ['container.js', null, 'var d;\n'],
  ],
};
const FIX = ['--write', '--fix', 'node fixer.cjs'];

/** The fixer turns the declarations of the files it is given into `let`, and then does `more`. */
function projectWith(more = '', files = {}) {
  const fixer = `const fs = require('fs');
    const fix = (file) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/^var/, 'let'));
    process.argv.slice(2).forEach(fix);
    ${more}`;
  const project = makeProject({ ...FILES, 'fixer.cjs': fixer, ...files });
  return { project, old: project.snapshot() };
}

test('the fixes are part of the write, of its diff and of its undo', () => {
  const { project, old } = projectWith();
  expect(runEdits(project, CLASSES, FIX)).toMatchObject({ status: 0, stdout: expect.stringContaining('+let a = 2;') });
  const fixed = { 'a.js': 'let a = 2;\n', [ODD_NAME]: 'let b = 2;\n', 'container.js': 'let d;\n' };
  expect(project.snapshot()).toEqual({ ...old, ...fixed });
  expect(runCli(project, ['undo']).status).toBe(0);
  expect(project.snapshot()).toEqual(old);
});

test('the files go where the command has a place for them', () => {
  const { project } = projectWith();
  runEdits(project, CLASSES, ['--write', '--fix', 'node fixer.cjs {files} && echo done']);
  expect(project.read('a.js')).toBe('let a = 2;\n');
});

test('a fixer that complains and strays into another file is reported, and undone too', () => {
  const { project, old } = projectWith("fix('other.js'); console.log('2 problems'); process.exitCode = 1;");
  const { status, stderr } = runEdits(project, CLASSES, FIX);
  expect([status, project.read('other.js')]).toEqual([0, 'let c = 1;\n']);
  expect(stderr).toMatch(/also changed other\.js[^]*exited with 1.*2 problems/);
  runCli(project, ['undo']);
  expect(project.snapshot()).toEqual(old);
});

test('the tests see the fixed files, and a class that is left out loses its fixes', () => {
  const check = "process.exit(require('fs').readFileSync('a.js', 'utf8').startsWith('let') ? 1 : 0);";
  const { project, old } = projectWith('', { 'check.cjs': check });
  expect(runEdits(project, CLASSES, [...FIX, '--test', 'node check.cjs']).status).toBe(0);
  expect(project.snapshot()).toEqual({ ...old, [ODD_NAME]: 'let b = 2;\n', 'container.js': 'let d;\n' });
  runCli(project, ['undo']);
  expect(project.snapshot()).toEqual(old);
});

test.each([
  ["fs.appendFileSync('a.js', '(')", FIX, 1, 'no longer compile after the fixer. Nothing was written'],
  ['', ['--write', '--fix', 'no-such-fixer'], 2, 'Cannot run the fixer'],
  ['', ['--write', '--fix', ' '], 2, 'needs a command'],
  ['', ['--fix', 'node fixer.cjs'], 2, 'add --write'],
])('nothing is written after %j with %j', (more, args, status, message) => {
  const { project, old } = projectWith(more);
  expect(runEdits(project, CLASSES, args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(project.snapshot()).toEqual(old);
});

describe('while the fixer runs', () => {
  async function stuck() {
    const wait = "fix('other.js'); fs.writeFileSync('.unnew/pid', String(process.pid)); setTimeout(() => {}, 60000);";
    const { project, old } = projectWith(wait);
    const run = startEdits(project, CLASSES, FIX);
    await until(() => project.exists('.unnew/pid') && project.read('.unnew/pid') !== '');
    return { project, old, ...run };
  }

  test('Ctrl-C restores every file', async () => {
    const { project, old, child, ended } = await stuck();
    child.kill('SIGINT');
    expect((await ended).status).toBe(130);
    expect(project.snapshot()).toEqual(old);
  });

  test('a kill is made good by the next run, which keeps a copy of what it finds', async () => {
    const { project, old, child, ended } = await stuck();
    child.kill('SIGKILL');
    await ended;
    process.kill(Number(project.read('.unnew/pid')));
    const [, copy] = /^a\.js had been changed.* is in (\S+)\.$/m.exec(runCli(project, ['undo']).stderr);
    expect(project.snapshot()).toEqual(old);
    expect(project.read(copy)).toBe('let a = 2;\n');
  });
});

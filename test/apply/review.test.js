const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { CodemodRun } = require('../../dist/apply/codemod-run');
const { openProject } = require('../../dist/project/open-project');
const { makeProject } = require('../support');
const { runEdits, startEdits, until } = require('./support');

const CLASSES = { A: [['x.js', 'a', 'A']], B: [['x.js', 'b', 'B']], C: [['x.js', 'c', 'C']] };

/** A codemod that appends the name of each class that `changing` lets through. */
function runOf(names, changing, onCall = () => {}) {
  const project = openProject({ cwd: makeProject({ 'x.js': '' }).root });
  return new CodemodRun(project, (leftOut) => {
    onCall();
    const kept = names.filter((name) => !leftOut.has(name) && changing(name, leftOut));
    const after = kept.map((name) => `${name}\n`).join('');
    return {
      files: after ? [{ path: 'x.js', before: project.read('x.js'), after }] : [],
      classes: kept.map((name) => ({ id: name, name, file: 'x.js', files: ['x.js'], liftedSites: 1 })),
      notes: [],
    };
  });
}

describe('--interactive', () => {
  test.each([
    ['a\ns\na\n', 'AbC'],
    ['y\r\nn\r\nyes', 'AbC'],
    ['accept\nquit\naccept\n', 'Abc'],
    ['what\n\ns\nr\n', 'aBC'],
    ['a\n', 'Abc'],
    ['', 'abc'],
  ])('answers %j give %s', (input, expected) => {
    const project = makeProject({ 'x.js': 'abc' });
    expect(runEdits(project, CLASSES, ['--interactive', '--write'], { input }).status).toBe(0);
    expect(project.read('x.js')).toBe(expected);
  });

  test('shows each class on top of the accepted ones, and without --write prints their diff', () => {
    const project = makeProject({ 'x.js': 'abc\n' });
    const { stdout, stderr } = runEdits(project, CLASSES, ['--interactive'], { input: 'a\ns\na\n' });
    expect(stderr).toContain('[3/3] C (x.js)\n--- a/x.js\n+++ b/x.js\n@@ -1,1 +1,1 @@\n-Abc\n+AbC\n');
    expect(stdout).toContain('-abc\n+AbC\n');
    expect(project.read('x.js')).toBe('abc\n');
  });

  test('Ctrl-C at the prompt writes nothing', async () => {
    const project = makeProject({ 'x.js': 'abc' });
    const { child, ended, stderr } = startEdits(project, CLASSES, ['--interactive', '--write']);
    child.stdin.write('a\n');
    await until(() => stderr().includes('[2/3]'));
    child.kill('SIGINT');
    expect((await ended).status).toBe(130);
    expect([project.read('x.js'), project.exists('.unnew')]).toEqual(['abc', false]);
  });

  test('classes that only change together are one question, and none slips in unasked', async () => {
    const rules = {
      Base: (leftOut) => !leftOut.has('Sub'),
      Other: () => true,
      Sub: (leftOut) => !leftOut.has('Base'),
      Freed: (leftOut) => leftOut.has('Other'),
    };
    const run = runOf(Object.keys(rules), (name, leftOut) => rules[name](leftOut));
    const asked = [];
    const { change } = await run.review(await run.propose(), async ({ classes }) => {
      asked.push(classes.map(({ name }) => name).join('+'));
      return asked.length === 1 ? 'skip' : 'accept';
    });
    expect([asked, change.files[0].after]).toEqual([['Other', 'Base+Sub'], 'Base\nSub\n']);
  });
});

describe('--patches', () => {
  test('apply in order, one class each, and add up to the whole change', () => {
    const project = makeProject({ 'x.js': Buffer.from('abc.é\r\n', 'latin1') });
    const classes = { ...CLASSES, C: [...CLASSES.C, ['new.js', null, 'made\n']] };
    expect(runEdits(project, classes, ['--patches', 'out/series']).status).toBe(0);
    const names = fs.readdirSync(project.path('out/series'));
    expect(names).toEqual(['0001-Lift-A.patch', '0002-Lift-B.patch', '0003-Lift-C.patch']);
    const states = names.map((name) => {
      execFileSync('git', ['apply', '--whitespace=nowarn', `out/series/${name}`], { cwd: project.root });
      return project.read('x.js', 'latin1');
    });
    expect([...states, project.read('new.js')]).toEqual(['Abc.é\r\n', 'ABc.é\r\n', 'ABC.é\r\n', 'made\n']);
  });

  test('never mix with an earlier series', () => {
    const project = makeProject({ 'x.js': 'abc', 'out/0001-mine.patch': 'mine' });
    const result = runEdits(project, CLASSES, ['--patches', 'out']);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('already holds patches') });
    expect(fs.readdirSync(project.path('out'))).toEqual(['0001-mine.patch']);
  });

  test('a step that would not compile joins the next', () => {
    const project = makeProject({ 'src/x.ts': 'export const a: number = 1;\n' }, { compilerOptions: { types: [] } });
    runEdits(project, { A: [['src/x.ts', 'number', 'string']], B: [['src/x.ts', '1', "'1'"]] }, ['--patches', 'out']);
    expect(fs.readdirSync(project.path('out'))).toEqual(['0001-Lift-A-and-1-more.patch']);
  });

  test('thousands of classes are planned a bounded number of times', async () => {
    let calls = 0;
    const names = Array.from({ length: 4000 }, (_, index) => `C${index}`);
    const run = runOf(names, Boolean, () => (calls += 1));
    const patches = await run.patches((await run.propose()).change, 'Lift');
    expect(patches.map(({ bytes }) => String(bytes).match(/^\+C/gm).length)).toEqual(Array(40).fill(100));
    expect(calls).toBeLessThan(45);
  });
});

const fs = require('node:fs');
const { planOf } = require('../../dist/pipeline/plan');
const { openProject } = require('../../dist/project/open-project');
const { makeProject } = require('../support');
const { runEdits } = require('./support');

const SMALL = { strict: true, target: 'es2022', module: 'node16', lib: ['es5'], types: [], skipLibCheck: true };
const typed = (files, options) =>
  makeProject({ 'tsconfig.json': { compilerOptions: { ...SMALL, ...options } }, ...files });
const classOf = (name) => `export class ${name} {\n  size: number = 1;\n}\n`;
const good = (name, file = `${name}.ts`) => [[file, '= 1', '= 2']];
const bad = (name, file = `${name}.ts`) => [[file, '= 1', "= 'one'"]];
const retyped = (file) => [[file, 'number = 1', "string = 'one'"]];

function outcome(project, classes, args) {
  const { status, stdout, stderr } = runEdits(project, classes, args);
  const files = stdout.match(/(?<=^\+\+\+ b\/).*/gm) ?? [];
  return { status, files, leftOut: stderr.match(/(?<=^ {2})\w+(?= \()/gm) ?? [], stderr };
}

test('a class that adds an error is left out with the message, and stays out on a second run', () => {
  const project = typed({ 'A.ts': classOf('A'), 'B.ts': classOf('B') });
  const classes = { A: bad('A'), B: good('B') };
  expect(outcome(project, classes, ['--no-verify']).files).toEqual(['A.ts', 'B.ts']);
  expect(outcome(project, classes, ['--write'])).toEqual({
    status: 0,
    files: ['B.ts'],
    leftOut: ['A'],
    stderr: expect.stringContaining("A.ts:2: TS2322: Type 'string' is not assignable to type 'number'."),
  });
  expect(outcome(project, classes)).toMatchObject({ status: 0, files: [], leftOut: ['A'] });
});

test('old errors do not count when they move, but one more of the same does', () => {
  const old = "export const wrong: number = 'old';\n";
  const project = typed({ 'A.ts': classOf('A') + old, 'B.ts': classOf('B') + old, 'C.ts': classOf('C') + old });
  const classes = {
    A: [['A.ts', 'export class', '\n\n// moved down\nexport class']],
    B: bad('B'),
    C: [
      ['C.ts', old, ''],
      ['container.ts', null, old],
    ],
  };
  const result = outcome(project, classes);
  expect(result).toMatchObject({ files: ['A.ts', 'C.ts', 'container.ts'], leftOut: ['B'] });
  expect(result.stderr).toContain('B.ts:2:');
});

test('an error in an untouched file, behind a barrel, is traced to its class', () => {
  const project = typed({
    ...Object.fromEntries([...'ABCD'].map((name) => [`${name}.ts`, classOf(name)])),
    'index.ts': "import { C } from './C';\nexport const made = new C();\n",
    'use.ts': "import { made } from './index';\nexport const size: number = made.size;\n",
  });
  const classes = { A: good('A'), B: bad('B'), C: retyped('C.ts'), D: good('D') };
  expect(outcome(project, classes)).toMatchObject({ files: ['A.ts', 'D.ts'], leftOut: ['B', 'C'] });
});

test('a class is not blamed for an error that another causes in it', () => {
  const project = typed({
    'A.ts': classOf('A'),
    'B.ts': "import { A } from './A';\nexport class B {\n  id = 1;\n  size: number = new A().size;\n}\n",
  });
  expect(outcome(project, { A: retyped('A.ts'), B: good('B') })).toMatchObject({ files: ['B.ts'], leftOut: ['A'] });
});

test('scripts that share globals are checked without an import between them', () => {
  const files = { 'A.ts': 'class A {\n  size: number = 1;\n}\n', 'use.ts': 'const size: number = new A().size;\n' };
  const project = typed(files, { moduleDetection: 'legacy' });
  expect(outcome(project, { A: retyped('A.ts') })).toMatchObject({ files: [], leftOut: ['A'] });
});

test('a new file is checked, also in a new folder, and an error that no class causes exits with 1', () => {
  const project = typed({ 'A.ts': classOf('A') });
  const wiring = (value) => [
    ['A.ts', 'export class', "export { port } from './di/container';\nexport class"],
    ['di/container.ts', null, `export const port: number = ${value};\n`],
  ];
  expect(outcome(project, { '*': wiring('80') })).toMatchObject({ status: 0, files: ['A.ts', 'di/container.ts'] });
  expect(outcome(project, { A: good('A'), '*': wiring("'80'") }, ['--write'])).toMatchObject({
    status: 1,
    files: [],
    stderr: expect.stringContaining('di/container.ts:1: TS2322'),
  });
  expect(project.read('A.ts')).toBe(classOf('A'));
});

test('a package that is not installed yet is no fault, but a wrong relative import is', () => {
  const project = typed({ 'A.ts': classOf('A'), 'B.ts': classOf('B') });
  const importing = (file, from) => [[file, 'export', `import { add } from '${from}';\nadd((x) => x);\nexport`]];
  const classes = { A: importing('A.ts', 'some-container-library'), B: importing('B.ts', './nowhere') };
  expect(outcome(project, classes)).toMatchObject({ files: ['A.ts'], leftOut: ['B'] });
});

test.each([
  ['a relative path', '../core/src/A'],
  ['its package name', 'core'],
])('a project that references an unbuilt one by %s sees the change', (_, specifier) => {
  const compilerOptions = { ...SMALL, composite: true, outDir: 'dist' };
  const project = makeProject({
    'package.json': { private: true, workspaces: ['core', 'app'] },
    'tsconfig.json': { files: [], references: [{ path: 'core' }, { path: 'app' }] },
    'core/package.json': { name: 'core', main: 'dist/A.js', types: 'dist/A.d.ts' },
    'core/tsconfig.json': { compilerOptions: { ...compilerOptions, rootDir: 'src' }, include: ['src'] },
    'core/src/A.ts': classOf('A'),
    'core/src/B.ts': classOf('B'),
    'app/package.json': { name: 'app' },
    'app/tsconfig.json': { compilerOptions, references: [{ path: '../core' }] },
    'app/use.ts': `import { A } from '${specifier}';\nexport const size: number = new A().size;\n`,
  });
  fs.mkdirSync(project.path('node_modules'));
  fs.symlinkSync('../core', project.path('node_modules/core'));
  expect(outcome(project, { A: retyped('core/src/A.ts'), B: good('B', 'core/src/B.ts') })).toMatchObject({
    files: ['core/src/B.ts'],
    stderr: expect.stringContaining('app/use.ts:2: TS2322'),
  });
});

test.each([
  [true, ['A']],
  [false, []],
])('JavaScript with checkJs %s', (checkJs, leftOut) => {
  const source = 'class A {\n  /** @type {number} */\n  size = 1;\n}\nmodule.exports = A;\n';
  const project = typed({ 'A.js': source }, { allowJs: true, checkJs, noEmit: true });
  expect(outcome(project, { A: bad('A', 'A.js') })).toMatchObject({ status: 0, leftOut });
});

test.each([
  ['5.4.0', []],
  ['6.0.0', ['A']],
])("the defaults are those of the project's TypeScript %s", (version, leftOut) => {
  const files = { 'A.ts': classOf('A'), 'node_modules/typescript/package.json': { version } };
  const project = typed(files, { strict: undefined });
  expect(outcome(project, { A: [['A.ts', '= 1', '= null']] })).toMatchObject({ status: 0, leftOut });
});

test('neither the compiler nor Prettier is loaded for plain JavaScript', () => {
  const project = makeProject({
    'A.js': 'a = 1;\n',
    'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  });
  const { stderr } = runEdits(project, { A: good('A', 'A.js') }, [], { env: { NODE_OPTIONS: '-r ./spy.cjs' } });
  expect(stderr).toContain('codemod-run.js');
  expect(stderr).not.toMatch(/node_modules.(typescript|ts-morph|prettier)/);
});

test('in plain JavaScript a class whose rewrite does not parse is left out', () => {
  const project = makeProject({ 'x.js': 'a();\nb();\n' });
  const { status, stderr } = runEdits(project, { A: [['x.js', 'a()', 'a(1)']], B: [['x.js', 'b()', 'b(,)']] }, [
    '--write',
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/B \(x\.js\)\n +x\.js:2: does not parse: Unexpected token/),
  ]);
  expect(project.read('x.js')).toBe('a(1);\nb();\n');
});

describe('the work of a run', () => {
  /** Each class has one edit. Wiring, where `wiring` has an edit for a class, appends that to wired.ts. */
  function codemodOf(project, edits, wiring = {}) {
    return (unwired) => (leftOut) => {
      const names = Object.keys(edits).filter((name) => !leftOut.has(name));
      const fileOf = (path, edit) => ({ path, before: project.read(path), after: edit(project.read(path).text) });
      const files = names.map((name) => fileOf(`${name}.ts`, (text) => text.replace('= 1', edits[name])));
      const wired = names.filter((name) => wiring[name] && !unwired.includes(name)).map((name) => wiring[name]);
      if (wired.length > 0) files.push(fileOf('wired.ts', (text) => text + wired.join('')));
      const classes = names.map((name) => ({
        id: name,
        name,
        file: `${name}.ts`,
        files: [`${name}.ts`],
        liftedSites: 1,
      }));
      return { files, classes, notes: [] };
    };
  }
  const users = Array.from({ length: 20 }, (_, n) => [
    `use${n}.ts`,
    "export { A } from './A';\nexport { B } from './B';\n",
  ]);
  const FILES = {
    ...Object.fromEntries([...'ABC'].map((name) => [`${name}.ts`, classOf(name)])),
    ...Object.fromEntries(users),
    'unrelated.ts': 'export {};\n',
    'wired.ts': "import { B } from './B';\n",
  };

  test('a class at fault costs one more plan, and the files that import it are checked once', async () => {
    const project = openProject({ cwd: typed(FILES).root });
    const codemod = jest.fn(codemodOf(project, { A: "= 'one'", B: '= 2' })([]));
    let checked = 0;
    const onProgress = (done, total) => (checked += Number(done < total));
    const { leftOut } = await planOf(project, codemod, { onProgress });
    expect([leftOut.map(({ name }) => name), codemod.mock.calls.length]).toEqual([['A'], 2]);
    expect(checked).toBeGreaterThan(users.length);
    expect(checked).toBeLessThan(users.length + 10);
  });

  test('a class whose wiring alone is at fault keeps its lift', async () => {
    const project = openProject({ cwd: typed(FILES).root });
    const edits = { A: "= 'one'", B: '= 2', C: '= 3' };
    const liftAndWire = codemodOf(project, edits, { B: 'new B(1);\n' });
    const { files, leftOut, notes } = await planOf(project, { lift: codemodOf(project, edits)([]), liftAndWire });
    expect([files.map(({ path }) => path), leftOut.map(({ name }) => name)]).toEqual([['B.ts', 'C.ts'], ['A']]);
    expect(notes).toEqual([
      expect.stringMatching(/^B is not wired, because that would not compile: wired.ts:2: TS2554/),
    ]);
  });

  test('a signal stops the check between two files', async () => {
    const project = openProject({ cwd: typed(FILES).root });
    const controller = new AbortController();
    const seen = [];
    const onProgress = (done, total) => {
      if (done < total) seen.push(done);
      if (done === 2) setImmediate(() => controller.abort(new Error('enough')));
    };
    const planning = planOf(project, codemodOf(project, { A: '= 2' })([]), { onProgress, signal: controller.signal });
    await expect(planning).rejects.toThrow('enough');
    expect(seen).toEqual([0, 1, 2]);
  });
});

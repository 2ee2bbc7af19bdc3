const { makeProject, runProgram, runScript } = require('.');

test('runs CommonJS and ES modules', () => {
  expect(runProgram(makeProject({ 'main.js': 'console.log(typeof require);' }))).toBe('function\n');
  expect(runProgram(makeProject({ 'main.js': 'console.log(typeof require);' }, { type: 'module' }))).toBe(
    'undefined\n',
  );
});

test('compiles TypeScript and leaves no output behind', () => {
  const project = makeProject({ 'src/main.ts': 'export const n: number = process.argv.length; console.log(n);' });
  expect(runProgram(project)).toBe('2\n');
  expect(runScript(project, "require('./dist/main')")).toBe('1\n');
  expect(Object.keys(project.snapshot())).toEqual(['package.json', 'src/main.ts', 'tsconfig.json']);
});

test('a type error or a crash fails the test', () => {
  expect(() => runProgram(makeProject({ 'src/main.ts': 'export function f(x) {}' }))).toThrow(/TS7006/);
  expect(() => runProgram(makeProject({ 'main.js': 'throw new Error("boom");' }))).toThrow(/boom/);
});

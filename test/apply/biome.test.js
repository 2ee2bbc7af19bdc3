const { makeProject } = require('../support');
const { runEdits } = require('./support');

const CONFIG = { javascript: { formatter: { quoteStyle: 'single' } }, linter: { enabled: false } };
const CLASSES = {
  A: [
    ['src/a.js', "'a'", '"a",   "✔"'],
    ['src/container.js', null, 'function f() { return "x" }'],
  ],
};

function written(files, classes = CLASSES) {
  const project = makeProject({ 'src/a.js': "call('a');\n", 'biome.json': CONFIG, ...files });
  const { status, stderr } = runEdits(project, classes, ['--write']);
  expect(status).toBe(0);
  return { project, stderr, text: project.read('src/a.js') };
}

test('formatted files stay formatted, and new ones join them', () => {
  const { project, text, stderr } = written({});
  expect([text, project.read('src/container.js')]).toEqual(["call('a', '✔');\n", "function f() {\n\treturn 'x';\n}\n"]);
  expect(stderr).not.toMatch(/biome/i);
});

test.each([
  ['was not formatted', { 'src/a.js': "call( 'a');\n" }, 'call( "a",   "✔");\n'],
  ['is ignored', { 'biome.json': { ...CONFIG, files: { includes: ['**', '!src'] } } }, 'call("a",   "✔");\n'],
])('a file that %s is left as edited', (_, files, expected) => expect(written(files).text).toBe(expected));

test('where Biome only lints, Prettier formats', () => {
  const files = { 'biome.json': { formatter: { enabled: false } }, '.prettierrc': { singleQuote: true } };
  expect(written(files).project.read('src/container.js')).toBe("function f() {\n  return 'x';\n}\n");
});

test('imports are never sorted, and the summary says what would sort them', () => {
  const files = { 'src/a.js': "import { z } from './z';\n\nz();\n" };
  const { text, stderr } = written(files, { A: [['src/a.js', '\n\nz()', "\nimport { b } from './b';\n\nz(b)"]] });
  expect(text).toBe("import { z } from './z';\nimport { b } from './b';\n\nz(b);\n");
  expect(stderr).toContain('--fix "npx biome check --write"');
});

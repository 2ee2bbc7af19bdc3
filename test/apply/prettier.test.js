const { makeProject } = require('../support');
const { runEdits } = require('./support');

const FORMATTED = "call('a')\n";
const CLASSES = { A: [['src/a.js', "'a'", '"a",   "b"']] };
const AS_EDITED = 'call("a",   "b")\n';
const REFORMATTED = "call('a', 'b')\n";
const STYLE = { singleQuote: true, semi: false };
const LEAVES_MARK = "require('fs').writeFileSync('ran', '');";

function written(files, classes = CLASSES) {
  const project = makeProject({ 'src/a.js': FORMATTED, ...files });
  const { status, stderr } = runEdits(project, classes, ['--write']);
  expect([status, project.exists('ran')]).toEqual([0, false]);
  return { project, stderr, text: project.read('src/a.js') };
}

test.each([
  ['JSON', { '.prettierrc': STYLE }],
  ['YAML', { '.prettierrc': '# ours\nsingleQuote: true\nsemi: false\n' }],
  ['TOML', { '.prettierrc.toml': 'singleQuote = true\nsemi = false\n' }],
  ['package.json', { 'package.json': { prettier: STYLE } }],
  ['package.yaml', { 'package.yaml': 'name: app\nprettier:\n  singleQuote: true\n  semi: false\n' }],
  ['behind a package.yaml without the key', { 'src/package.yaml': 'name: app\n', '.prettierrc': STYLE }],
  ['JSON5', { '.prettierrc.json5': '// ours\n{ singleQuote: true, semi: false }' }],
  ['a file that YAML names', { '.prettierrc.yml': './style.json\n', 'style.json': STYLE }],
  [
    'a module that extends another',
    {
      '.prettierrc.cjs': "module.exports = { ...require('./base.json'), semi: false };",
      'base.json': { singleQuote: true },
    },
  ],
  ['a nested folder', { '.prettierrc': {}, 'src/.prettierrc.json': STYLE }],
  ['overrides', { '.prettierrc': { overrides: [{ files: '*.js', options: STYLE }] } }],
  ['a shared JSON file', { '.prettierrc': '"./style.json"', 'style.json': STYLE }],
  [
    'a module of literals',
    { 'prettier.config.mjs': `const config = ${JSON.stringify(STYLE)}; export default config;` },
  ],
  ['a config with plugins', { '.prettierrc': { ...STYLE, plugins: ['./plugin.cjs'] }, 'plugin.cjs': LEAVES_MARK }],
])('a formatted file stays formatted, with options from %s', (_, files) => {
  expect(written(files).text).toBe(REFORMATTED);
});

test.each([
  ['was not formatted', { '.prettierrc': STYLE, 'src/a.js': `${FORMATTED}\n\n` }, `${AS_EDITED}\n\n`],
  ['is ignored', { '.prettierrc': STYLE, '.prettierignore': 'src\n' }, AS_EDITED],
  ['is in a project without Prettier', {}, AS_EDITED],
])('a file that %s is left as edited', (_, files, expected) => {
  expect(written(files).text).toBe(expected);
});

test.each([
  ['.prettierrc.js', `${LEAVES_MARK} module.exports = {};`],
  ['.prettierrc.js', 'module.exports = { semi: process.env.CI ? true : false };'],
  ['.prettierrc', '"./shared.cjs"'],
  ['.prettierrc.yaml', '---\n./shared.cjs\n'],
])('%s that needs code is not run, and the summary says so', (name, config) => {
  const { text, stderr } = written({ [name]: config, 'shared.cjs': `${LEAVES_MARK} module.exports = {};` });
  expect(text).toBe(AS_EDITED);
  expect(stderr).toContain(`${name} cannot be read without running code`);
});

test('a new file is formatted, with .editorconfig counted', () => {
  const files = { '.prettierrc': STYLE, '.editorconfig': '[*]\nindent_style = tab\n' };
  const { project } = written(files, { A: [['container.js', null, 'function f() { return "x"; }']] });
  expect(project.read('container.js')).toBe("function f() {\n\treturn 'x'\n}\n");
});

test("the project's own Prettier is preferred, and ours stands in if it does not load", () => {
  const installed = (code) => ({
    '.prettierrc': STYLE,
    'node_modules/prettier/package.json': { version: '2.8.8' },
    'node_modules/prettier/index.js': code,
  });
  const theirs = "exports.version = '2.8.8'; exports.format = (text) => text.replace(/, +/, ',');";
  expect(written(installed(theirs)).text).toBe('call("a","b")\n');
  expect(written(installed('throw new Error()')).text).toBe(REFORMATTED);
});

test('in a file with a few stray lines, only the change is formatted', () => {
  const rest = `${'other()\n'.repeat(12)}stray( 1 )\n`;
  expect(written({ '.prettierrc': STYLE, 'src/a.js': FORMATTED + rest }).text).toBe(REFORMATTED + rest);
});

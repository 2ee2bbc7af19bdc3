const { execFileSync } = require('node:child_process');
const fc = require('fast-check');
const { applyPatch } = require('diff');
const { renderDiff } = require('../../dist/apply/diff/unified-diff');
const { terminalDiff } = require('../../dist/cli/codemod/terminal-diff');
const { makeProject } = require('../support');
const { runEdits } = require('./support');

const TEXT = '// café\nconst a = 1;\n\n\n\n\n\n\n\nconst z = 2;\n';
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const SAVED_AS = {
  'plain.js': (text) => Buffer.from(text),
  'mark.js': (text) => Buffer.from(`\uFEFF${text}`),
  'crlf.js': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'mixed.js': (text) => Buffer.from(text.replace('\n', '\r\n').replace('\n\n\n', '\n\r\r\n')),
  'latin1.js': (text) => Buffer.from(text, 'latin1'),
  'unterminated.js': (text) => Buffer.from(text.trimEnd()),
  'utf16le.js': utf16,
  'utf16be.js': (text) => utf16(text.replaceAll('\n', '\r\n')).swap16(),
  'my files/é 日本.js': (text) => Buffer.from(text),
  'quote"and\ttab.js': (text) => Buffer.from(text),
};
const saved = (text) => Object.fromEntries(Object.entries(SAVED_AS).map(([name, save]) => [name, save(text)]));
const gitApply = (cwd, input) => execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd, input });
const changeOf = (text, after) => [{ path: 'a.js', before: { text, encoding: 'utf8', bom: false }, after }];

test('the diff and --write give the same bytes, in the encoding each file had', () => {
  const edits = Object.keys(SAVED_AS).flatMap((name) => [
    [name, 'a = 1', 'a = "ü"'],
    [name, 'z = 2', 'z = 3'],
  ]);
  const classes = { A: [...edits, ['new folder/container.js', null, 'module.exports = "é";\n']] };
  const expected = makeProject({
    ...saved(TEXT.replace('a = 1', 'a = "ü"').replace('z = 2', 'z = 3')),
    'new folder/container.js': 'module.exports = "é";\n',
  }).snapshot('latin1');

  const patched = makeProject(saved(TEXT));
  const { stdout } = runEdits(patched, classes, [], { encoding: 'buffer' });
  expect(patched.exists('.unnew')).toBe(false);
  gitApply(patched.root, stdout);
  expect(patched.snapshot('latin1')).toEqual(expected);

  const written = makeProject(saved(TEXT));
  expect(runEdits(written, classes, ['--write'], { encoding: 'buffer' }).stdout).toEqual(stdout);
  expect(written.snapshot('latin1')).toEqual(expected);
});

test('the diff applies in a project that is a subfolder of a repository', () => {
  const repository = makeProject({ 'server/a.js': 'old\n' });
  execFileSync('git', ['init', '-q'], { cwd: repository.root });
  gitApply(repository.path('server'), renderDiff(changeOf('old\n', 'new\n')));
  expect(repository.read('server/a.js')).toBe('new\n');
});

test('any two texts give a diff that turns one into the other', () => {
  const line = fc.constantFrom('a\n', 'b\n', '\n', '}\n', '-- c\n', '@@\n', 'd');
  const text = fc.array(line, { maxLength: 40, size: 'max' }).map((lines) => lines.join(''));
  const roundTrip = (before, after) => applyPatch(before, String(renderDiff(changeOf(before, after)))) === after;
  fc.assert(fc.property(text, text, roundTrip), { seed: 1, numRuns: 500 });
});

test('a file with thousands of edits still gets the shortest diff', () => {
  const source = (parameters) =>
    Array.from({ length: 5000 }, (_, n) => `class C${n} {\n  constructor(${parameters}) {\n  }\n}\n`).join('');
  const diff = String(renderDiff(changeOf(source(''), source('a'))));
  expect([diff.match(/^- /gm).length, diff.match(/^\+ /gm).length]).toEqual([5000, 5000]);
  expect(applyPatch(source(''), diff)).toBe(source('a'));
});

test.each([[[]], [['--write']]])('text that Latin-1 cannot hold is refused with %j', (args) => {
  const project = makeProject({ 'a.js': 'a;\n', 'old.js': Buffer.from('// é\nb;\n', 'latin1') });
  const before = project.snapshot('latin1');
  const edits = [
    ['a.js', 'a', 'c'],
    ['old.js', 'b', 'π'],
  ];
  const { status, stdout, stderr } = runEdits(project, { A: edits }, args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain('old.js is saved as Latin-1, which cannot hold U+03C0 in its new line 2');
  expect(project.snapshot('latin1')).toEqual(before);
});

test('on a terminal the only escapes are our colours', () => {
  const files = changeOf('\x1b[2J\x9b\r\n', '\u202eb\rc\r\n');
  expect(terminalDiff(files, false)).toBe('--- a/a.js\n+++ b/a.js\n@@ -1,1 +1,1 @@\n-\\x1b[2J\\x9b\n+\\u202eb\\x0dc\n');
  expect(terminalDiff(files, true)).toContain('\x1b[31m-\\x1b[2J\\x9b\x1b[39m\n\x1b[32m+');
});

test('the summary goes to stderr and ends with what to do next', () => {
  const { stderr } = runEdits(makeProject({ 'a.js': 'a;\n' }), { A: [['a.js', 'a', 'b']] });
  expect(stderr).toBe(
    'The change edits 1 file: 1 dependency lifted, 1 class changed.\n' +
      'Next: nothing was written; to apply it, run: unnew lift --write\n',
  );
});

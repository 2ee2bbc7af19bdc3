const fs = require('node:fs');
const path = require('node:path');
const { openProject } = require('../../dist/project/open-project');
const { makeProject } = require('../support');
const { blank, open, pathsOf } = require('./open');

const selected = (project) => pathsOf(project, (file) => file.selected);

describe('the root', () => {
  const member = { 'packages/a/package.json': { name: 'a' }, ...blank('packages/a/a.js', 'packages/b/b.js') };

  test('is the nearest package', () => {
    expect(pathsOf(open({ 'package.json': {}, ...member }, { cwd: 'packages/a' }))).toEqual(['a.js']);
  });

  test.each([
    ['npm', { 'package.json': { workspaces: ['packages/*'] } }],
    ['yarn', { 'package.json': { workspaces: { packages: ['./packages/*/'] } } }],
    ['pnpm', { 'pnpm-workspace.yaml': "packages:\r\n  # ours\r\n  - 'packages/*'\r\ncatalog:\r\n  a: 1\r\n" }],
    ['pnpm, flow style', { 'pnpm-workspace.yaml': 'packages: [apps/*, "packages/**"]\n' }],
    ['lerna', { 'lerna.json': {} }],
  ])('is the workspace root with %s', (_, files) => {
    const project = open({ ...files, ...member }, { cwd: 'packages/a' });
    expect(pathsOf(project)).toEqual(['packages/a/a.js', 'packages/b/b.js']);
  });

  test('is not a workspace that leaves the package out', () => {
    const files = { 'package.json': { workspaces: ['packages/*', '!packages/a'] }, ...member };
    expect(pathsOf(open(files, { cwd: 'packages/a' }))).toEqual(['a.js']);
  });

  test('is not a folder whose package.json only sets the module format', () => {
    const files = { 'package.json': {}, 'src/package.json': { type: 'module' }, ...blank('src/a.js', 'b.js') };
    expect(pathsOf(open(files, { paths: ['src'] }))).toEqual(['b.js', 'src/a.js']);
  });

  test('is the folder given where there is no package', () => {
    expect(pathsOf(open(blank('app/a.js', 'other/b.js'), { paths: ['app'] }))).toEqual(['a.js']);
  });
});

describe('source files', () => {
  test('have any JavaScript or TypeScript extension, or a node shebang', () => {
    const sources = ['a.cjs', 'a.cts', 'b.mjs', 'c.mts', 'd.jsx', 'e.tsx', 'mes données/é f.js'];
    const others = blank('a.d.ts', 'b.d.mts', 'a.json', 'node_modules/x/index.js', '.next/page.js');
    const scripts = { 'bin/www': '#!/usr/bin/env node\n', 'bin/run': '#!/bin/sh\n' };
    expect(pathsOf(open({ ...blank(...sources), ...others, ...scripts }))).toEqual([...sources, 'bin/www'].sort());
  });

  test('follow nested .gitignore files, and ignored scripts may still be callers', () => {
    const project = open({
      '.gitignore': '\uFEFF*.gen.js\r\n/generated\r\nbuild\r\n',
      'src/.gitignore': '!keep.gen.js\nlocal.js\n',
      ...blank('a.gen.js', 'src/keep.gen.js', 'src/local.js', 'local.js', 'generated/x.js', 'build/y.js', 'App.vue'),
    });
    expect(pathsOf(project)).toEqual(['local.js', 'src/keep.gen.js']);
    expect(project.foreignFiles).toEqual(['App.vue', 'a.gen.js', 'generated/x.js', 'src/local.js']);
  });

  test("follow the surrounding repository's .gitignore unless it hides the project", () => {
    const files = { '.git/HEAD': '', 'app/package.json': {}, ...blank('app/a.js', 'app/b.js') };
    expect(pathsOf(open({ ...files, '.gitignore': 'app/b.js' }, { cwd: 'app' }))).toEqual(['a.js']);
    expect(pathsOf(open({ ...files, '.gitignore': 'app' }, { cwd: 'app' }))).toEqual(['a.js', 'b.js']);
  });

  test('are listed once through symbolic links, loops included', () => {
    const folder = makeProject({ 'src/a.js': '', 'main.js': '' });
    fs.symlinkSync('..', folder.path('src/up'), 'dir');
    fs.symlinkSync('self.js', folder.path('self.js'));
    fs.symlinkSync(path.join('src', 'a.js'), folder.path('alias.js'));
    const project = openProject({ cwd: folder.root });
    expect(pathsOf(project)).toEqual(['main.js', 'src/a.js']);
    expect(project.resolve('main.js', './alias', 'require')).toEqual({ kind: 'file', path: 'src/a.js' });
  });

  test('over the size limit are skipped by name', () => {
    const project = open({ 'big.js': 'let a;\n'.repeat(800_000), ...blank('a.js') });
    expect(project.skipped).toEqual([{ file: 'big.js', reason: 'larger than the limit of 5 MB' }]);
    expect(pathsOf(project)).toEqual(['a.js']);
  });

  test('are told from tests', () => {
    const tests = ['a.test.js', 'e2e/a.js', 'spec/a.js', 'src/__mocks__/a.js', 'src/a.spec.ts', 'src/a.stories.tsx'];
    const project = open(blank(...tests, 'src/contest/a.js', 'src/latest.js', 'src/openapi/spec/a.js'));
    expect(pathsOf(project, (file) => file.role === 'test')).toEqual(tests);
  });

  test('keep the bytes first read', () => {
    const project = open({ 'a.js': 'old' });
    fs.writeFileSync(path.join(project.root, 'a.js'), 'new');
    expect([project.read('a.js').text, String(project.bytesOf('a.js'))]).toEqual(['old', 'old']);
  });
});

describe('generated code', () => {
  test.each([
    ['outDir', { 'tsconfig.json': { compilerOptions: { outDir: 'emitted' } }, ...blank('emitted/a.js') }],
    ['dist', blank('dist/a.js')],
    ['a build that is published', { 'package.json': { main: 'build/x.js' }, ...blank('build/x.js') }],
    ['a lib that mirrors src', { 'package.json': { main: 'lib/a.js' }, ...blank('lib/a.js') }],
    ['what a script writes', { 'package.json': { scripts: { b: 'babel src -d lib' } }, ...blank('lib/x.js') }],
    ['coverage', blank('coverage/lcov-report/sorter.js')],
    ['a minified name', blank('src/x.min.js')],
    ['minified text', { 'src/x.js': 'function a(b){return b.c(1)};var d=a(e);'.repeat(60) }],
    ['a webpack bundle', { 'src/x.js': '/* licence */\n/******/ (() => { // webpackBootstrap\n})();\n' }],
    ['an esbuild bundle', { 'src/x.js': '// src/x.ts\nlet a;\n\n// node_modules/b/index.js\nlet b;\n' }],
    ['a file with a source map', { 'src/x.js': 'let a;\n//# sourceMappingURL=x.js.map\n' }],
  ])('is left alone: %s', (_, files) => {
    expect(pathsOf(open({ 'package.json': {}, ...blank('src/a.js'), ...files }))).toEqual(['src/a.js']);
  });

  test.each(['build/release.js', 'lib/other.js', 'src/coverage/policy.js', 'src/build/step.js'])(
    'is not assumed from a name: %s',
    (file) =>
      expect(pathsOf(open({ 'package.json': { main: 'lib/other.js' }, ...blank('src/a.js', file) }))).toContain(file),
  );

  test('is not assumed from one long line of data', () => {
    expect(pathsOf(open({ 'a.js': `exports.icon = '${'QUJD'.repeat(3000)}';\n` }))).toEqual(['a.js']);
  });

  test('is not assumed from a note on where code was copied from', () => {
    expect(pathsOf(open({ 'a.js': 'let a;\n\n// node_modules/b/index.js\nlet b;\n' }))).toEqual(['a.js']);
  });

  test('is source once the user names it', () => {
    const files = { 'package.json': {}, '.gitignore': 'dist', ...blank('src/a.js', 'dist/esm/a.js', 'dist/b.js') };
    expect(pathsOf(open(files, { paths: ['dist/esm'] }))).toEqual(['dist/esm/a.js', 'src/a.js']);
  });
});

describe('selection', () => {
  const files = { 'package.json': {}, ...blank('src/a.js', 'src/old/b.js', 'srcx/c.js', 'vendor/d.js') };

  test('narrows by path and still lists everything', () => {
    const project = open(files, { paths: ['src'] });
    expect(selected(project)).toEqual(['src/a.js', 'src/old/b.js']);
    expect(project.files).toHaveLength(4);
  });

  test('narrows by config', () => {
    const project = open({ ...files, 'unnew.config.json': { include: ['src*'], exclude: ['**/old'] } });
    expect(selected(project)).toEqual(['src/a.js', 'srcx/c.js']);
    expect(project.files).toHaveLength(4);
  });

  test('takes in vendored code only when it is named', () => {
    expect(selected(open(files))).not.toContain('vendor/d.js');
    expect(selected(open(files, { paths: ['vendor'] }))).toEqual(['vendor/d.js']);
  });

  test('sets aside benchmarks and libraries with a licence of their own', () => {
    const own = ['libs/ui/index.js', 'server/libs/own.js', 'src/benchmarks/score.js'];
    const mixed = {
      'package.json': {},
      'libs/ui/package.json': {},
      ...blank(
        ...own,
        'libs/ui/LICENSE',
        'server/libs/zip/LICENSE.md',
        'server/libs/zip/a.js',
        'bench/b.js',
        'c.bench.js',
      ),
    };
    expect(selected(open(mixed))).toEqual(own);
    expect(selected(open(mixed, { paths: ['server/libs/zip', 'bench'] }))).toEqual([
      'bench/b.js',
      'server/libs/zip/a.js',
    ]);
    expect(selected(open({ ...mixed, 'unnew.config.json': { include: ['bench/**'] } }))).toEqual(['bench/b.js']);
  });

  test('takes a folder of mostly licensed libraries for copies as a whole', () => {
    const copies = ['a', 'b', 'c'].flatMap((name) => [`libs/${name}/LICENSE`, `libs/${name}/index.js`]);
    expect(selected(open({ 'package.json': {}, ...blank('main.js', 'libs/d/index.js', ...copies) }))).toEqual([
      'main.js',
    ]);
  });
});

test('withTexts changes and adds files in memory only', () => {
  const project = open({ 'a.js': Buffer.from('// é', 'latin1') });
  const edited = project.withTexts(new Map(Object.entries({ 'a.js': '// è', 'container.js': '// new' })));
  expect(edited.read('a.js')).toEqual({ text: '// è', encoding: 'latin1', bom: false });
  expect(pathsOf(edited)).toEqual(['a.js', 'container.js']);
  expect(edited.resolve('a.js', './container', 'require')).toEqual({ kind: 'file', path: 'container.js' });
  expect([project.read('a.js').text, project.exists('container.js')]).toEqual(['// é', false]);
});

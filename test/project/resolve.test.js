const { blank, open } = require('./open');

const file = (path) => ({ kind: 'file', path });
const built = (path) => ({ ...file(path), throughBuild: true });

describe('in one package', () => {
  let project;
  beforeAll(() => {
    project = open({
      'package.json': {
        name: 'shop',
        dependencies: { common: '1' },
        exports: { './mail': './src/mail.js' },
        imports: {
          '#db/*': './src/db/*.js',
          '#pg': 'pg',
          '#env': { require: './src/env.cjs', import: './src/env.mjs' },
        },
      },
      'config/base.json': '\uFEFF{ // shared\n "compilerOptions": { "paths": { "@app/*": ["../src/*"], }, }, }',
      'tsconfig.json': { extends: './config/base.json', compilerOptions: { rootDir: 'src', outDir: 'out' } },
      'src/data.json': '{}',
      ...blank('src/a.ts', 'src/mail.ts', 'src/view.tsx', 'src/db/index.js', 'src/db/pool.ts', 'src/db.js'),
      ...blank('src/env.cjs', 'src/env.mjs', 'src/common/x.ts', 'src/browser/y.ts', 'src/types.d.ts', 'bin/run.js'),
    });
  });

  test.each([
    ['./mail', file('src/mail.ts')],
    ['./mail.js', file('src/mail.ts')],
    ['./view.js', file('src/view.tsx')],
    ['./db', file('src/db.js')],
    ['./db/', file('src/db/index.js')],
    ['./data.json', { kind: 'asset' }],
    ['./types', { kind: 'asset' }],
    ['./missing', { kind: 'unresolved' }],
    ['@app/db/pool', file('src/db/pool.ts')],
    ['#db/pool', file('src/db/pool.ts')],
    ['#env', { ...file('src/env.mjs'), others: [file('src/env.cjs')] }],
    ['#pg', { kind: 'package', name: 'pg', isStray: true }],
    ['shop/mail', file('src/mail.ts')],
    ['node:fs/promises', { kind: 'builtin', name: 'fs/promises' }],
    ['@aws-sdk/client-s3/x', { kind: 'package', name: '@aws-sdk/client-s3', isStray: true }],
    ['browser/y', file('src/browser/y.ts')],
    ['@/browser/y', file('src/browser/y.ts')],
    ['common/x', { kind: 'package', name: 'common' }],
    ['mail', { kind: 'package', name: 'mail', isStray: true }],
  ])('%s', (specifier, expected) => expect(project.resolve('src/a.ts', specifier, 'import')).toEqual(expected));

  test('require has conditions of its own', () => {
    expect(project.resolve('src/a.ts', '#env', 'require')).toEqual(file('src/env.cjs'));
  });

  test('build output leads back to source', () => {
    expect(project.resolve('bin/run.js', '../out/mail.js', 'require')).toEqual(built('src/mail.ts'));
  });
});

test('workspace packages resolve through main, exports and deep paths', () => {
  const project = open({
    'package.json': { workspaces: ['p/*'] },
    'p/a/package.json': { name: '@x/a', main: 'dist/index.js' },
    'p/b/package.json': { name: 'b', exports: { './*': { import: './lib/esm/*.mjs' } } },
    ...blank('p/a/src/index.ts', 'p/a/src/deep.ts', 'p/b/src/util.ts', 'main.js'),
  });
  const resolve = (specifier) => project.resolve('main.js', specifier, 'require');
  expect(resolve('@x/a')).toEqual(built('p/a/src/index.ts'));
  expect(resolve('@x/a/src/deep')).toEqual(file('p/a/src/deep.ts'));
  expect(resolve('b/util')).toEqual(built('p/b/src/util.ts'));
});

test.each([
  ['a base that is not installed', (options) => ({ extends: '@none/base', compilerOptions: options })],
  ['UTF-16', (options) => Buffer.from(`\uFEFF${JSON.stringify({ compilerOptions: options })}`, 'utf16le')],
])('a tsconfig with %s still counts', (_, save) => {
  const project = open({ 'tsconfig.json': save({ baseUrl: 'lib' }), ...blank('a.ts', 'lib/mail.ts') });
  expect(project.resolve('a.ts', 'mail', 'import')).toEqual(file('lib/mail.ts'));
});

test('settings come from the referenced config that includes the file', () => {
  const project = open({
    'package.json': { type: 'module' },
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { include: ['src'], compilerOptions: { target: 'es2020', erasableSyntaxOnly: true } },
    ...blank('src/a.ts', 'src/b.cjs'),
  });
  expect(project.settingsOf('src/a.ts')).toMatchObject({
    tsconfig: 'tsconfig.app.json',
    moduleFormat: 'esm',
    typeChecked: true,
    parameterProperties: false,
    defineFields: false,
    keepsImports: false,
  });
  const script = { moduleFormat: 'commonjs', typeChecked: false, defineFields: true, keepsImports: true };
  expect(project.settingsOf('src/b.cjs')).toMatchObject(script);
});

test('JavaScript is type-checked under checkJs', () => {
  const project = open({ 'jsconfig.json': { compilerOptions: { checkJs: true } }, ...blank('a.js') });
  expect(project.settingsOf('a.js')).toMatchObject({ typeChecked: true, tsconfig: 'jsconfig.json' });
});

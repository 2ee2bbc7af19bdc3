const { blank, open } = require('./open');

const FILES = {
  ...blank('src/main.ts', 'src/worker.js', 'src/setup.js', 'src/index.js', 'test/run.js'),
  'run.sh': '#!/bin/sh\n# node src/setup.js\nDIR=$(dirname "$0")\nexec node "$DIR/src/worker.js" "$@"\n',
  'ecosystem.config.js': "module.exports = { apps: [{ script: './src/worker.js' }] };",
  'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'out' } },
};
const withManifest = (manifest, more, options) => open({ ...FILES, 'package.json': manifest, ...more }, options);

test.each([
  ['node src/worker', ['src/worker.js']],
  ['NODE_ENV=production node --enable-source-maps -r ./src/setup.js out/main.js --port 80', ['src/main.ts']],
  ['cross-env A=1 ts-node --project tsconfig.json src/main.ts', ['src/main.ts']],
  ['tsc && tsx watch src/main.ts', ['src/main.ts']],
  ['nodemon --watch src --exec "ts-node src/main.ts"', ['src/main.ts']],
  ['nodemon -w src src/worker.js', ['src/worker.js']],
  ["concurrently 'node src/worker.js' 'tsx src/main.ts'", ['src/main.ts', 'src/worker.js']],
  ['cd src && node worker.js', ['src/worker.js']],
  ['pm2 start ecosystem.config.js', ['src/worker.js']],
  ['nest start --watch', ['src/main.ts']],
  ['./run.sh', ['src/worker.js']],
  ['bash run.sh', ['src/worker.js']],
  ['node test/run.js', []],
  ['eslint src/worker.js', []],
  ['node node_modules/tool/cli.js src/worker.js', []],
])('the start script %s', (start, expected) => {
  expect(withManifest({ scripts: { start } }).entryPoints).toEqual(expected);
});

test('tooling scripts start nothing', () => {
  const scripts = { 'build:css': 'node src/setup.js', pretest: 'node src/setup.js', queue: 'node src/worker.js' };
  expect(withManifest({ scripts }).entryPoints).toEqual(['src/worker.js']);
});

test('bin may be built, a shell script, or have no extension', () => {
  const bin = { a: 'out/main.js', b: 'run.sh', c: './tool' };
  const project = withManifest({ bin }, { tool: '#!/usr/bin/env node\n' });
  expect(project.entryPoints).toEqual(['src/main.ts', 'src/worker.js', 'tool']);
});

test('a Procfile and a Dockerfile start programs', () => {
  const launchers = { Procfile: 'jobs: node src/worker.js\n', Dockerfile: 'FROM node\nCMD ["node", "out/main.js"]\n' };
  expect(withManifest({}, launchers).entryPoints).toEqual(['src/main.ts', 'src/worker.js']);
});

test('--entry replaces the config, which replaces detection', () => {
  const more = { 'unnew.config.json': { entries: ['src/setup.js'] } };
  expect(withManifest({ bin: 'out/main.js' }, more).entryPoints).toEqual(['src/setup.js']);
  expect(withManifest({}, more, { cwd: 'src', entries: ['worker.js'] }).entryPoints).toEqual(['src/worker.js']);
  expect(() => withManifest({}, {}, { entries: ['nope.js'] })).toThrow('entry point nope.js is not a source file');
});

describe('main', () => {
  const main = 'src/index.js';
  test.each([
    ['of a private package is an entry point', { name: 'a', private: true, main }, {}, [main], []],
    ['of a library is public', { name: 'a', main }, {}, [], [main]],
    ['that a script starts is not public', { name: 'a', main, scripts: { start: 'node .' } }, {}, [main], []],
    ['that exports nothing is an entry point', { name: 'a', main }, { [main]: 'run();' }, [main], []],
    ['can be both', { name: 'a', main, files: ['src'], bin: main }, {}, [main], [main]],
  ])('%s', (_, manifest, more, entryPoints, publicFiles) => {
    expect(withManifest(manifest, more)).toMatchObject({ entryPoints, publicFiles });
  });
});

test('wildcard exports are followed through build output', () => {
  const manifest = { name: 'a', exports: { './jobs/*': './out/jobs/*.js' } };
  const project = withManifest(manifest, blank('src/jobs/a.ts', 'src/jobs/deep/b.ts'));
  expect(project.publicFiles).toEqual(['src/jobs/a.ts', 'src/jobs/deep/b.ts']);
});

test('a published bundle with no known source makes every file public', () => {
  const project = open({ 'package.json': { name: 'a', main: 'dist/a.umd.js' }, ...blank('src/x.js', 'src/y.js') });
  expect(project.publicFiles).toEqual(['src/x.js', 'src/y.js']);
});

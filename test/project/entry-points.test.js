const { blank, open } = require('./open');

const FILES = {
  ...blank('src/main.ts', 'src/worker.js', 'src/setup.js', 'src/index.js', 'test/run.js'),
  'run.sh': '#!/bin/sh\n# node src/setup.js\nDIR=$(dirname "$0")\nexec node "$DIR/src/worker.js" "$@"\n',
  'apps.config.js': "module.exports = { apps: [{ script: './src/worker.js' }] };",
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
  ['pm2 start apps.config.js', ['src/worker.js']],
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

describe('frameworks', () => {
  const entriesOf = (manifest, files) => open({ 'package.json': { private: true, ...manifest }, ...files }).entryPoints;
  const SOURCES = blank('src/a.ts', 'src/b.js', 'src/other.js');
  const both = ['src/a.ts', 'src/b.js'];

  test.each([
    ['serverless.yml', 'functions:\n  a:\n    handler: src/a.run\n  b: { handler: "src/b.run", role: !Ref Role }\n'],
    [
      'serverless.ts',
      "const a = { handler: 'src/a.run' };\nexport default { functions: { a, b: { handler: `src/b.run` } } };",
    ],
    [
      'template.yaml',
      'Globals:\n  Function:\n    CodeUri: src/\nResources:\n  A:\n    Properties:\n      Handler: a.run\n  B:\n    Properties:\n      CodeUri: .\n      Handler: src/b.run\n',
    ],
    ['wrangler.toml', 'main = "src/a.ts"\n[env.jobs]\nmain = "src/b.js"\n'],
    [
      'pm2.config.js',
      "module.exports = { apps: [{ cwd: 'src', script: 'a.ts' }, { script: `${__dirname}/src/b.js` }] };",
    ],
    [
      'webpack.prod.js',
      "const src = path.resolve(__dirname, 'src');\nmodule.exports = (env) => merge(base, { entry: { a: ['core-js', path.join(src, 'a')], b: { import: './src/b.js' } } });",
    ],
    [
      'webpack.config.js',
      "const name = 'a';\nconst config = { entry: __dirname + '/src/' + name };\nif (all) config.entry = './src/b.js';",
    ],
    [
      'vite.config.ts',
      "export default defineConfig({ root: 'src', build: { ssr: 'b.js', rollupOptions: { input: fileURLToPath(new URL('./src/a.ts', import.meta.url)) } } });",
    ],
    [
      'angular.json',
      {
        projects: {
          x: {
            architect: {
              build: { options: { browser: 'src/a.ts', server: 'src/b.js' } },
              test: { options: { main: 'src/other.js' } },
            },
          },
        },
      },
    ],
    [
      'public/index.html',
      '<script src=../src/b.js?v=2></script><!-- <script src="/src/other.js"></script> --><script type="module" src="/src/a.ts"></script>',
    ],
  ])('%s names entry points', (config, text) => {
    expect(entriesOf({}, { ...SOURCES, [config]: text })).toEqual(both);
  });

  test('a damaged config names none', () => {
    const configs = {
      'serverless.yml': 'a: [',
      'wrangler.toml': '= 1',
      'webpack.config.js': 'const a = a; x({ entry: a });',
    };
    expect(entriesOf({}, { ...SOURCES, ...configs })).toEqual([]);
  });

  test('a build script names the entry points of esbuild, and is not one', () => {
    const manifest = { scripts: { watch: 'node esbuild.js' }, devDependencies: { esbuild: '*' } };
    const script = "require('esbuild').build({ entryPoints: ['src/a.ts', 'src/b*.js'] });";
    expect(entriesOf(manifest, { ...SOURCES, 'esbuild.js': script })).toEqual(both);
  });

  test("a bundler's entry is no entry point where the bundle is a library", () => {
    const files = {
      ...SOURCES,
      'rollup.config.js': "export default { input: 'src/b.js' };",
      'index.html': '<script src="src/a.ts">',
    };
    const project = open({ 'package.json': { name: 'a', main: 'src/b.js' }, ...files });
    expect(project).toMatchObject({ entryPoints: [], publicFiles: ['src/b.js'] });
  });

  test('an editor extension is not a library', () => {
    const manifest = { name: 'a', main: 'out/bundle.js', engines: { vscode: '*' } };
    const project = open({
      'package.json': manifest,
      ...SOURCES,
      'webpack.config.js': "exports.default = { entry: './src/a.ts' };",
    });
    expect(project).toMatchObject({ entryPoints: ['src/a.ts'], publicFiles: [] });
  });

  test("Electron's preload scripts are entry points", () => {
    const main =
      "const { BrowserWindow } = require('electron');\nnew BrowserWindow({ webPreferences: { preload: join(__dirname, 'b.js') } });";
    const manifest = { main: 'src/main.js', devDependencies: { electron: '*' } };
    expect(entriesOf(manifest, { ...SOURCES, 'src/main.js': main })).toEqual(['src/b.js', 'src/main.js']);
  });

  test('handlers come after the programs, and know their server', () => {
    const server = "app.register(require('@fastify/autoload'), { dir: path.join(__dirname, 'routes') });";
    const project = open({
      'package.json': { dependencies: { '@fastify/autoload': '*', next: '*' } },
      'server.js': server,
      ...blank('routes/a/index.js', 'routes/a.test.js', 'app/(shop)/route.ts', 'app/helper.ts'),
    });
    expect(project.entryPoints).toEqual(['server.js', 'app/(shop)/route.ts', 'routes/a/index.js']);
    expect(project.hosted.get('routes/a/index.js').server).toBe('server.js');
  });

  test('files in the places of a framework that is not used are not entry points', () => {
    expect(entriesOf({}, blank('app/a/route.ts', 'pages/a.js', 'src/index.js'))).toEqual([]);
  });
});

test('scripts that look after the package are not entry points, whatever they are called', () => {
  const scripts = {
    start: 'node scripts/prepare-env.js && node app.js',
    icons: 'node scripts/icons.js',
    links: 'node check-links.js',
    'sync-orders': 'node src/generate-orders.js',
  };
  const files = blank(
    'scripts/prepare-env.js',
    'scripts/icons.js',
    'check-links.js',
    'app.js',
    'src/generate-orders.js',
  );
  expect(open({ 'package.json': { scripts }, ...files }).entryPoints).toEqual(['app.js', 'src/generate-orders.js']);
});

test('an application whose main was never written is not a library', () => {
  const manifest = { name: 'a', main: 'index.js', scripts: { start: 'node src/a.js' } };
  expect(open({ 'package.json': manifest, ...blank('src/a.js') }).publicFiles).toEqual([]);
});

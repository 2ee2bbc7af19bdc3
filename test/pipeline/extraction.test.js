const fs = require('node:fs');
const path = require('node:path');
const { extractAll } = require('../../dist/pipeline/extract-all');
const { WorkerPool } = require('../../dist/pipeline/worker-pool');
const { openProject } = require('../../dist/project/open-project');
const { chain } = require('../../bench/shapes');
const { makeProject, outputOf, runCli } = require('../support');

// Padded, since a small project is never cached.
const FILES = { ...chain(300), 'padding.js': '// padding\n'.repeat(20_000), 'broken.js': 'class {' };

function setUp() {
  const project = makeProject(FILES);
  const folder = path.join(makeProject({}).root, 'cache');
  const run = (...args) => outputOf('unnew', runCli(project, args, { env: { UNNEW_CACHE_DIR: folder } }));
  const report = (...flags) => run('report', '--format', 'json', ...flags);
  return {
    project,
    folder,
    run,
    report,
    cacheFile: () =>
      path.join(
        folder,
        fs.readdirSync(folder).find((name) => name.endsWith('.facts')),
      ),
  };
}

test('output is the same with any number of workers, and with or without the cache', () => {
  const { project, folder, run, report } = setUp();
  const before = project.snapshot();
  const expected = [report('--no-cache', '--workers', '0'), run('migrate', '--no-cache', '--workers', '0')];
  expect(fs.existsSync(folder)).toBe(false);
  expect([report('--workers', '3'), run('migrate')]).toEqual(expected);
  expect(project.snapshot()).toEqual(before);
});

test('workers make the same facts as the main thread', () => {
  const project = openProject({ cwd: makeProject(chain(5)).root });
  const paths = project.files.map((file) => file.path);
  const pool = new WorkerPool(
    paths.map((file) => ({ path: file, bytes: project.bytesOf(file) })),
    2,
  );
  pool.waitForAll(60_000);
  const fromWorkers = Object.fromEntries([...pool.results()].map(([index, json]) => [paths[index], JSON.parse(json)]));
  pool.close();
  expect(fromWorkers).toEqual(Object.fromEntries(extractAll(project, paths, { cache: false, workers: 0 })));
});

test('the cache is reused until a file changes', () => {
  const { project, report, cacheFile } = setUp();
  report();
  const { ino, mtimeMs } = fs.statSync(cacheFile());
  report();
  expect(fs.statSync(cacheFile())).toMatchObject({ ino, mtimeMs });

  project.write({ 'log.js': FILES['log.js'].replace('class Log', 'class Gol').concat('export { Gol as Log };\n') });
  expect(JSON.parse(report()).sites.map((site) => site.target)).toContain('Gol');
});

test.each([
  ['cut short', (text) => text.slice(0, text.length / 2)],
  ['altered', (text) => `${text.slice(0, -100)}${text.at(-100) === 'a' ? 'b' : 'a'}${text.slice(-99)}`],
  ['from another build', (text) => text.replace(/^(unnew-cache \d+) \S+/, '$1 other')],
  ['empty', () => ''],
])('a cache that is %s is rebuilt', (_, damage) => {
  const { folder, report } = setUp();
  const expected = report();
  const files = fs.readdirSync(folder).map((name) => path.join(folder, name));
  const damaged = files.map((file) => damage(fs.readFileSync(file, 'latin1')));
  files.forEach((file, index) => fs.writeFileSync(file, damaged[index], 'latin1'));
  expect(report()).toBe(expected);
  expect(files.map((file, index) => fs.readFileSync(file, 'latin1') === damaged[index])).toEqual([false, false]);
});

test('a cache that cannot be written is no error', () => {
  const { folder, report } = setUp();
  fs.writeFileSync(folder, 'a file in the way');
  expect(report()).toBe(report('--no-cache'));
});

test('code too deep for the main thread is read on a larger stack, and deeper code is skipped', () => {
  const nested = (depth) => `module.exports = ${'[ '.repeat(depth)}${'\n]'.repeat(depth)};\n`;
  const project = makeProject({ 'deep.js': nested(2000), 'deeper.js': nested(200_000) });
  for (const workers of ['0', '2']) {
    const { stdout } = runCli(project, ['report', '--format', 'json', '--no-cache', '--workers', workers]);
    expect(JSON.parse(stdout).skipped).toMatchObject([
      { file: 'deeper.js', reason: expect.stringContaining('nested too deeply') },
    ]);
  }
});
